% Models to measure with. Each prints one number; benchmarks/run times them.

count(Vars) :- aggregate_all(count, labeling([], Vars), Count), write(Count), nl.

% Costas arrays: permutations in which no two pairs at one distance differ alike.
costas(N) :-
    length(Xs, N), Xs ins 1..N,
    graph_global(alldifferent(Xs), [consistency(value)]),
    Xs = [_|Later],
    differences_differ(Xs, Later),
    count(Xs).

differences_differ(_, []).
differences_differ(Xs, [Y|Ys]) :-
    same_length([Y|Ys], Front), append(Front, _, Xs),
    maplist([A, B, D]>>(D #= B - A), Front, [Y|Ys], Differences),
    graph_global(alldifferent(Differences), [consistency(value)]),
    differences_differ(Xs, Ys).

% Round trips through N towns on a line, with no leg longer than four.
trips(N) :-
    numlist(1, N, Towns),
    maplist(leg, Towns, Next, Nodes),
    graph_global(circuit(Nodes)),
    count(Next).

leg(Town, Next, [index-Town, succ-Next]) :- Low is Town - 4, High is Town + 4, Next in Low..High.

% Binary trees on N labelled nodes.
trees(N) :-
    numlist(1, N, Labels),
    maplist([Label, Parent, [index-Label, succ-Parent]]>>true, Labels, Parents, Nodes),
    graph_global(binary_tree(1, Nodes)),
    count(Parents).

% Melodies of N notes out of five that rise five times, leap twice and use every note.
melodies(N) :-
    length(Notes, N), Notes ins 1..5,
    graph_global(change(5, Notes, <)),
    graph_global(smooth(2, 1, Notes)),
    graph_global(nvalue(5, Notes)),
    count(Notes).

% Posts one constraint on N variables, and prints the milliseconds that it took.
posting(Name, N) :-
    length(Xs, N), Xs ins 1..N,
    on_many(Name, Xs, Constraint, Options),
    statistics(runtime, [Before|_]),
    graph_global(Constraint, Options),
    statistics(runtime, [After|_]),
    Time is After - Before, write(Time), nl.

on_many(alldifferent, Xs, alldifferent(Xs), [consistency(value)]).
on_many(among, Xs, among(_, Xs, [1, 5, 9]), []).
on_many(element, Xs, element(_, Xs, _), []).
on_many(increasing, Xs, increasing(Xs), []).
