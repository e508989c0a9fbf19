% N queens on a board of N by N, none attacking another. The I-th variable is the row of the queen in column I.

queens(N, Rows) :-
    length(Rows, N),
    Rows ins 1..N,
    maplist(apart(Rows), [0, 1, -1]),
    labeling([ff], Rows).

% No two queens stand on one line of this slope.
apart(Rows, Slope) :-
    findall(Offset, (nth1(Column, Rows, _), Offset is Slope * Column), Offsets),
    maplist([Row, Cst, [var-Row, cst-Cst]]>>true, Rows, Offsets, Items),
    graph_global(alldifferent_cst(Items)).

main :-
    once(queens(8, Rows)), writeln(Rows),
    aggregate_all(count, queens(8, _), Count), format("~d solutions~n", [Count]).

% graphfd examples/queens.pl -g main
%> [1,5,8,6,3,7,2,4]
%> 92 solutions
