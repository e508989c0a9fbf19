% Printing the program.

%! listing: Prints the descriptions and predicates that have been loaded.
listing :- '$list_own_descriptions', '$own_predicates'(Predicates), list_predicates(Predicates).

%! listing(Name): Prints a constraint's description or a predicate's clauses, valid to load again. Name may be Name/Arity.
listing(Names) :-
    (   is_list(Names)
    ->  forall(library:member(Name, Names), library:listing(Name))
    ;   '$list_descriptions'(Names, Predicates), list_predicates(Predicates)
    ).

list_predicates([]).
list_predicates([Name/Arity|Others]) :-
    functor(Head, Name, Arity),
    ( '$predicate_kind'(Head, dynamic) -> format(':- dynamic ~q.~n~n', [Name/Arity]) ; true ),
    ( clause(Head, Body), portray_clause((Head :- Body)), fail ; nl ),
    list_predicates(Others).
