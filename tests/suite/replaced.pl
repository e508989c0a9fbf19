% replaced(Term, Open, X, Value): Open is Term with X in place of one of its integers, Value.
replaced(Value, X, X, Value) :- integer(Value).
replaced(Term, Open, X, Value) :-
    compound(Term),
    Term =.. [Name|Arguments],
    select(Argument, Arguments, Changed, Others),
    replaced(Argument, Changed, X, Value),
    Open =.. [Name|Others].
