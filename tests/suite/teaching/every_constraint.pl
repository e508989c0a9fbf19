% What each tool has to say about a call that holds, and about one that does not.

says(Goal, Words) :-
    with_output_to(atom(Text), Goal),
    (   sub_atom(Text, _, _, _, Words) -> true
    ;   format(user_error, "~q does not say ~q:~n~w", [Goal, Words, Text])
    ).

% Open is the call with X in place of Value, the first of its integers that may be a variable.
opened(Call, Open, X, Value) :-
    replaced(Call, Open, X, Value),
    \+ \+ catch(graph_global(Open), _, fail),
    !.

near(X, Value) :- Low is Value - 2, High is Value + 2, X in Low..High.

posted(Call, Propagator) :-
    member(Propagator, [generate_and_test, direct, compiled]),
    graph_global(Call, [propagator(Propagator)]).

each_example(Tool) :- forall(example(Call), (call(Tool, Call) -> true ; format(user_error, "~q~n", [Call]))).

shows(Call) :-
    says(graph_show(Call), 'The constraint holds.'),
    says(graph_show(Call), 'Final graph'),
    functor(Call, Name, Arity),
    format(atom(Known), "~w-~w.svg", [Name, Arity]),
    format(atom(Dot), "~w-~w.dot", [Name, Arity]),
    graph_show(Call, [file(Known), file(Dot)]),
    opened(Call, Open, X, Value),
    near(X, Value),
    says(graph_show(Open), 'The graph now'),
    atom_concat('open-', Known, File),
    graph_show(Open, [file(File)]).

traces(Call) :-
    opened(Call, Open, X, Value),
    graph_trace,
    findall(P-X, (near(X, Value), posted(Open, P), labeling([], [X])), Traced),
    graph_notrace,
    findall(P-X, (near(X, Value), posted(Open, P), labeling([], [X])), Traced),
    memberchk(direct-Value, Traced).

explains(Call) :-
    opened(Call, Open, X, Value),
    Low is Value - 2, High is Value + 2,
    forall((member(P, [generate_and_test, direct, compiled]), between(Low, High, Other)),
        (   Goal = (near(X, Value), posted(Open, P)),
            (   \+ (Goal, fd_dom(X, Domain), Other in Domain) -> Words = 'Constraint: '
            ;   Words = 'is still in the domain'
            ),
            says(graph_why(Goal, X, Other), Words) )).

explains_failures :-
    forall((counterexample(Call), member(P, [generate_and_test, direct, compiled])),
        says(graph_why(posted(Call, P)), 'fails.\nConstraint: ')).

compares(Call) :-
    says(graph_compare(Call), holds),
    opened(Call, Open, X, Value),
    near(X, Value),
    says(graph_compare(Open), 'values   5 ').

tests(Call) :-
    functor(Call, Name, Arity),
    says(graph_test(Name/Arity), agrees).

% Against a predicate that never holds, the smallest disagreement is a solution, and it can be pasted.
cross_examines(Call) :-
    functor(Call, Name, Arity),
    dynamic(never/Arity),
    with_output_to(string(Text), \+ graph_test(Name/Arity, never/Arity)),
    split_string(Text, "\n", " ", [_, Line|_]),
    term_string(Smallest, Line),
    graph_global(Smallest).
