% The global constraints of SICStus and SWI-Prolog, each as a call of the prelude's descriptions.

global(Constraint) :- '$prelude_global'(Constraint, []).

items(Attribute, Values, Items) :- maplist(library:item(Attribute), Values, Items).

item(Attribute, Value, [Attribute-Value]).

% The positions of a list's items.
positions(List, Predicate, Positions) :- must_be(list, List, Predicate), length(List, Length), numlist(1, Length, Positions).

% Any option that is neither Known nor one that tunes an algorithm could change the solutions, and is refused.
options(Options, Known, Predicate) :-
    must_be(list(callable), Options, Predicate),
    (   member(Option, Options),
        \+ memberchk(Option, [global(_), decomposition(_), synchronization(_), consistency(_), on(_)|Known])
    ->  format(string(Message), 'the option ~q is not supported', [Option]),
        throw(error(domain_error(option, Option), context(Predicate, Message)))
    ;   true
    ).

% The option consistency(Level) or on(Event), as graph_global/2 takes it.
strength(Options, Default, Predicate, [consistency(Level)]) :-
    must_be(list, Options, Predicate),
    (   ( memberchk(consistency(Given), Options) ; memberchk(on(Given), Options) ),
        memberchk(Given-Level, [value-value, local-value, val-value, bound-bounds, bounds-bounds, minmax-bounds,
                                domain-domain, global-domain, dom-domain])
    ->  true
    ;   Level = Default
    ).

%! all_different(Xs): No two of Xs are equal. It prunes when one of them is fixed.
all_different(Xs) :- different(Xs, [consistency(value)], all_different/1).

%! all_different(Xs, Options): Like all_different/1, with the option consistency(value), bound or domain.
all_different(Xs, Options) :- strength(Options, value, all_different/2, Level), different(Xs, Level, all_different/2).

%! all_distinct(Xs): No two of Xs are equal. It removes every value that has no solution.
all_distinct(Xs) :- different(Xs, [consistency(domain)], all_distinct/1).

%! all_distinct(Xs, Options): Like all_distinct/1, with the options of all_different/2.
all_distinct(Xs, Options) :- strength(Options, domain, all_distinct/2, Level), different(Xs, Level, all_distinct/2).

different(Xs, Level, Predicate) :- integers(Xs, Predicate), items(var, Xs, Items), '$prelude_global'(alldifferent(Items), Level).

% Xs is a list of integers and variables.
integers(Xs, Predicate) :- must_be(list, Xs, Predicate), maplist(library:integer_or_variable(Predicate), Xs).

integer_or_variable(Predicate, X) :- ( var(X) -> true ; must_be(integer, X, Predicate) ).

%! all_different_except_0(Xs): No two of Xs are equal, unless they are 0.
all_different_except_0(Xs) :- integers(Xs, all_different_except_0/1), items(var, Xs, Items), global(alldifferent_except_0(Items)).

%! all_distinct_except_0(Xs): The same as all_different_except_0/1.
all_distinct_except_0(Xs) :- all_different_except_0(Xs).

%! element(Index, Xs, X): X is the item of Xs at Index, counted from 1.
element(Index, Xs, X) :- integers(Xs, element/3), Xs \== [], items(value, Xs, Table), global(element(Index, Table, X)).

%! count(Value, Xs, Relation, Limit): The number of Xs that equal Value stands in Relation, such as #=, to Limit.
count(Value, Xs, Relation, Limit) :-
    integers(Xs, count/4),
    must_be_relation(Relation, count/4),
    (   integer(Value)
    ->  items(var, Xs, Items), global(among(Count, Items, [[val-Value]]))
    ;   maplist(library:equality(Value), Xs, Equalities), sum(Equalities, #=, Count)
    ),
    call(library:Relation, Count, Limit).

equality(X, Y, X #= Y).

%! global_cardinality(Xs, Counts): Counts has Value-Count for each value that Xs may take, and it occurs Count times.
global_cardinality(Xs, Counts) :- global_cardinality(Xs, Counts, []).

%! global_cardinality(Xs, Counts, Options): Like global_cardinality/2. Options: consistency(Level), cost(Cost, Matrix).
global_cardinality(Xs, Counts, Options) :-
    integers(Xs, global_cardinality/2),
    must_be(list, Counts, global_cardinality/2),
    strength(Options, domain, global_cardinality/3, Level),
    maplist(library:occurrences, Counts, Values, Numbers, Wanted),
    list_to_fdset(Values, Set),
    fdset_to_range(Set, Range),
    Xs ins Range,
    length(Xs, Length),
    Numbers ins 0..Length,
    sum(Numbers, #=, Length),
    ( Xs == [] -> true ; items(var, Xs, Items), '$prelude_global'(global_cardinality(Items, Wanted), Level) ),
    (   memberchk(cost(Cost, Matrix), Options)
    ->  maplist(library:value_cost(Values), Xs, Matrix, Costs), sum(Costs, #=, Cost)
    ;   true
    ).

occurrences(Pair, Value, Count, [val-Value, noccurrence-Count]) :-
    ( nonvar(Pair), Pair = Value-Count -> true ; must_be(pair, Pair, global_cardinality/2) ).

value_cost(Values, X, Row, Cost) :- element(Index, Values, X), element(Index, Row, Cost).

%! nvalue(Count, Xs): Xs take Count different values.
nvalue(Count, Xs) :- integers(Xs, nvalue/2), ( Xs == [] -> Count #= 0 ; items(var, Xs, Items), global(nvalue(Count, Items)) ).

%! minimum(Min, Xs): Min is the least of Xs.
minimum(Min, Xs) :- integers(Xs, minimum/2), Xs \== [], items(var, Xs, Items), global(minimum(Min, Items)).

%! maximum(Max, Xs): Max is the greatest of Xs.
maximum(Max, Xs) :- integers(Xs, maximum/2), Xs \== [], items(var, Xs, Items), global(maximum(Max, Items)).

%! circuit(Successors): Going from each position to its successor makes one round through all positions.
circuit(Successors) :-
    positions(Successors, circuit/1, Positions),
    ( Successors == [] -> true ; maplist(library:node, Positions, Successors, Nodes), global(circuit(Nodes)) ).

node(Index, Successor, [index-Index, succ-Successor]).

%! circuit(Successors, Predecessors): Like circuit/1, and Predecessors go round the other way.
circuit(Successors, Predecessors) :- circuit(Successors), assignment(Successors, Predecessors).

%! assignment(Xs, Ys): The I-th of Xs is J exactly where the J-th of Ys is I.
assignment(Xs, Ys) :-
    ( is_list(Ys) -> same_length(Ys, Xs) ; true ),
    positions(Xs, assignment/2, Positions),
    maplist(library:linked_node, Positions, Xs, Ys, Nodes),
    ( Nodes == [] -> true ; global(inverse(Nodes)) ).

linked_node(Index, X, Y, [index-Index, succ-X, pred-Y]).

%! assignment(Xs, Ys, Options): Like assignment/2. The option circuit(true) adds circuit(Xs).
assignment(Xs, Ys, Options) :- assignment(Xs, Ys), ( memberchk(circuit(true), Options) -> circuit(Xs) ; true ).

%! lex_chain(Lists): The Lists are in lexicographic order, and may be equal.
lex_chain(Lists) :- lex_chain(Lists, []).

%! lex_chain(Lists, Options): Like lex_chain/1. With op(#<) no two are equal, and with increasing each list rises.
lex_chain(Lists, Options) :-
    must_be(list(list), Lists, lex_chain/1),
    options(Options, [op(#<), op(#=<), increasing], lex_chain/2),
    ( memberchk(increasing, Options) -> maplist(library:rising, Lists) ; true ),
    maplist(library:items(var), Lists, Vectors),
    items(vec, Vectors, Items),
    (   Lists \= [_, _|_] -> true
    ;   memberchk(op(#<), Options) -> Lists \= [[]|_], global(lex_chain_less(Items))
    ;   Lists = [[]|_] -> true
    ;   global(lex_chain_lesseq(Items))
    ).

rising(Xs) :- chain(Xs, #<).

%! sorting(Xs, Places, Sorted): Sorted has Xs in rising order, and Places tells where each of Xs stands in it.
sorting(Xs, Places, Sorted) :-
    integers(Xs, sorting/3),
    same_length(Xs, Places),
    same_length(Xs, Sorted),
    all_distinct(Places),
    maplist(library:item_of(Sorted), Places, Xs),
    ( Xs == [] -> true ; items(var, Xs, Before), items(var, Sorted, After), global(sort(Before, After)) ).

item_of(Xs, Index, X) :- element(Index, Xs, X).
