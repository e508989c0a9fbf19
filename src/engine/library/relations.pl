% Constraints that are a few arithmetic relations.

%! scalar_product(Weights, Xs, Relation, Total, Options): Like scalar_product/4. The Options are ignored.
scalar_product(Weights, Xs, Relation, Total, _) :- scalar_product(Weights, Xs, Relation, Total).

%! scalar_product_reif(Weights, Xs, Relation, Total, Truth): Truth is 1 exactly if scalar_product/4 holds.
scalar_product_reif(Weights, Xs, Relation, Total, Truth) :- scalar_product(Weights, Xs, Relation, Total) #<=> Truth.

%! chain(Xs, Relation): Each of Xs stands in Relation, such as #<, to the next.
chain(Xs, Relation) :-
    must_be(list, Xs, chain/2),
    must_be_relation(Relation, chain/2),
    ( Xs = [First|Rest] -> foldl(library:link(Relation), Rest, First, _) ; true ).

link(Relation, X, Before, X) :- call(library:Relation, Before, X).

must_be_relation(Relation, Predicate) :- must_be(oneof([#=, #\=, #<, #=<, #>, #>=]), Relation, Predicate).

%! zcompare(Order, X, Y): Order is <, = or >, as the integer X stands to Y.
zcompare(Order, X, Y) :-
    Sign #= sign(X - Y),
    when((nonvar(Order) ; nonvar(Sign)), library:order_sign(Order, Sign)).

order_sign(Order, Sign) :- memberchk(Order/Sign, [(<)/(-1), (=)/0, (>)/1]).

%! bool_and(Literals, Literal): Literal is 1 exactly if all Literals are. Each is a variable in 0..1, or #\ before one.
bool_and(Literals, Literal) :- foldl(library:joined(#/\), Literals, 1, All), All #<=> Literal.

%! bool_or(Literals, Literal): Literal is 1 exactly if one of the Literals is.
bool_or(Literals, Literal) :- foldl(library:joined(#\/), Literals, 0, Any), Any #<=> Literal.

joined(Connective, Literal, Before, After) :- After =.. [Connective, Before, Literal].
