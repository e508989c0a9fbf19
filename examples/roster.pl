% A week for four nurses, with a rule that no library has. A shift is 0 (free), 1 (day) or 2 (night).

% Work comes in blocks of some days. Two days are joined where they are neighbours and both are worked; the
% loops keep a lone working day in the graph. The blocks are then its connected components.
graphfd:global(work_blocks(Shortest, Longest, Days),
    [Shortest-int, Longest-int, Days-collection(shift-dvar)],
    [required(Days.shift), Shortest =< Longest],
    [Days], [path, loop],
    {A;B} => A.shift #> 0 #/\ B.shift #> 0,
    [min_ncc >= Shortest, max_ncc =< Longest]).

roster(Nurses) :-
    length(Nurses, 4),
    maplist(week, Nurses),
    transpose(Nurses, Days),
    maplist([Day]>>global_cardinality(Day, [0-2, 1-1, 2-1]), Days),
    lex_chain(Nurses),
    append(Days, Shifts),
    label(Shifts).

week(Shifts) :-
    length(Shifts, 7),
    Shifts ins 0..2,
    graph_global(work_blocks(2, 3, Shifts)),
    count(0, Shifts, #>=, 3),
    rested(Shifts).

% No day shift follows a night.
rested([_]).
rested([Today, Tomorrow|Later]) :- Today #= 2 #==> Tomorrow #\= 1, rested([Tomorrow|Later]).

letter(0, -).
letter(1, d).
letter(2, n).

main :- roster(Nurses), forall(member(Shifts, Nurses), (maplist(letter, Shifts, Letters), format("~s~n", [Letters]))).

% graphfd examples/roster.pl -g main
%> ----ddd
%> --dd-nn
%> dd-nn--
%> nnn----
