% Association lists, as balanced trees: t is empty, and t(Key, Value, Level, Left, Right) is a node of an AA tree.

%! empty_assoc(Assoc): Assoc has no keys.
empty_assoc(t).

%! get_assoc(Key, Assoc, Value): Assoc has Value under Key.
get_assoc(Key, t(Here, Found, _, Left, Right), Value) :-
    ( Key == Here -> Value = Found ; Key @< Here -> get_assoc(Key, Left, Value) ; get_assoc(Key, Right, Value) ).

%! put_assoc(Key, Assoc, Value, Changed): Changed is Assoc with Value under Key.
put_assoc(Key, Assoc, Value, Changed) :- inserted(Assoc, Key, Value, Tree), Changed = Tree.

inserted(t, Key, Value, t(Key, Value, 1, t, t)).
inserted(t(K, V, Level, Left, Right), Key, Value, Tree) :-
    (   Key == K -> Tree = t(K, Value, Level, Left, Right)
    ;   Key @< K -> inserted(Left, Key, Value, New), balanced(t(K, V, Level, New, Right), Tree)
    ;   inserted(Right, Key, Value, New), balanced(t(K, V, Level, Left, New), Tree)
    ).

balanced(Tree, Balanced) :- skewed(Tree, Skewed), lifted(Skewed, Balanced).

skewed(t(K, V, Level, t(LK, LV, Level, A, B), C), t(LK, LV, Level, A, t(K, V, Level, B, C))) :- !.
skewed(Tree, Tree).

lifted(t(K, V, Level, A, t(RK, RV, Level, B, C)), t(RK, RV, Above, t(K, V, Level, A, B), C)) :-
    C = t(_, _, Level, _, _), !,
    Above is Level + 1.
lifted(Tree, Tree).

%! list_to_assoc(Pairs, Assoc): Assoc has each Key-Value of Pairs.
list_to_assoc(Pairs, Assoc) :- foldl(library:put_pair, Pairs, t, Assoc).

put_pair(Key-Value, Assoc, Changed) :- inserted(Assoc, Key, Value, Changed).

%! assoc_to_list(Assoc, Pairs): Pairs has each Key-Value of Assoc, by key.
assoc_to_list(Assoc, Pairs) :- tree_pairs(Assoc, Pairs, []).

tree_pairs(t, Pairs, Pairs).
tree_pairs(t(Key, Value, _, Left, Right), Pairs, Rest) :-
    tree_pairs(Left, Pairs, [Key-Value|Middle]),
    tree_pairs(Right, Middle, Rest).

%! assoc_to_keys(Assoc, Keys): Keys are those of Assoc, in order.
assoc_to_keys(Assoc, Keys) :- assoc_to_list(Assoc, Pairs), pairs_keys(Pairs, Keys).

%! assoc_to_values(Assoc, Values): Values are those of Assoc, by key.
assoc_to_values(Assoc, Values) :- assoc_to_list(Assoc, Pairs), pairs_values(Pairs, Values).

%! gen_assoc(Key, Assoc, Value): Like get_assoc/3, for each key in turn.
gen_assoc(Key, Assoc, Value) :- assoc_to_list(Assoc, Pairs), member(Key-Value, Pairs).
