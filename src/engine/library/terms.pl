% Inspecting and comparing terms, and arithmetic that runs both ways.

%! X \= Y: X and Y do not unify.
X \= Y :- \+ X = Y.

%! X =@= Y: X and Y are the same but for the names of their variables.
X =@= Y :-
    \+ \+ ( copy_term_nat(X, A), copy_term_nat(Y, B), term_variables(A, Vs), term_variables(B, Vs), A == B ).

%! X \=@= Y: X and Y differ by more than the names of their variables.
X \=@= Y :- \+ X =@= Y.

%! subsumes_term(General, Specific): Specific is an instance of General.
subsumes_term(General, Specific) :-
    \+ \+ ( term_variables(Specific, Before), General = Specific, term_variables(Before, After), Before == After ).

%! unify_with_occurs_check(X, Y): X and Y unify without making a term that contains itself.
unify_with_occurs_check(X, X) :- acyclic_term(X).

%! simple(X): X is not a compound term.
simple(X) :- \+ compound(X).

%! arg(N, Term, Argument): Argument is the N-th argument of Term.
arg(N, Term, Argument) :-
    ( var(N) -> functor(Term, _, Arity), between(1, Arity, N) ; true ),
    '$arg'(N, Term, Argument).

%! compound_name_arguments(Term, Name, Arguments): Term has this Name and these Arguments.
compound_name_arguments(Term, Name, Arguments) :- Term =.. [Name|Arguments].

%! numbervars(Term, Start, End): Binds the variables of Term to '$VAR'(Start) and so on, which are written A, B, C.
numbervars(Term, Start, End) :- term_variables(Term, Variables), foldl(library:number_var, Variables, Start, End).

number_var('$VAR'(N), N, Next) :- Next is N + 1.

%! succ(X, Y): Y is the natural number after X.
succ(X, Y) :-
    (   var(X)
    ->  must_be(nonneg, Y, succ/2), Y > 0, X is Y - 1
    ;   must_be(nonneg, X, succ/2), Y is X + 1
    ).

%! plus(X, Y, Sum): X + Y = Sum, where two of the three are known.
plus(X, Y, Sum) :- ( var(X) -> X is Sum - Y ; var(Y) -> Y is Sum - X ; Sum is X + Y ).

%! abs(X, Y): Y is the absolute value of X.
abs(X, Y) :- Y is abs(X).

%! divmod(X, Y, Quotient, Remainder): Quotient is X div Y, and Remainder is X mod Y.
divmod(X, Y, Quotient, Remainder) :- Quotient is X div Y, Remainder is X mod Y.
