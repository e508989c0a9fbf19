% A sudoku of six by six, with boxes of two rows and three columns.

sudoku(Rows) :-
    append(Rows, Cells),
    Cells ins 1..6,
    transpose(Rows, Columns),
    phrase(bands(Rows), Boxes),
    maplist(maplist(all_distinct), [Rows, Columns, Boxes]),
    label(Cells).

bands([]) --> [].
bands([[A,B,C,D,E,F], [G,H,I,J,K,L] | Rows]) --> [[A,B,C,G,H,I], [D,E,F,J,K,L]], bands(Rows).

puzzle([[_,5,_, _,_,3],
        [3,_,_, 2,_,_],
        [_,_,4, _,1,_],
        [_,2,_, 6,_,_],
        [_,_,5, _,_,1],
        [4,_,_, _,3,_]]).

main :- puzzle(Rows), forall(sudoku(Rows), maplist(writeln, Rows)).

% graphfd examples/sudoku.pl -g main
%> [2,5,6,1,4,3]
%> [3,4,1,2,6,5]
%> [5,6,4,3,1,2]
%> [1,2,3,6,5,4]
%> [6,3,5,4,2,1]
%> [4,1,2,5,3,6]
