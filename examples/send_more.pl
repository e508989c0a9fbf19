% SEND + MORE = MONEY, where each letter stands for a different digit.

puzzle([S,E,N,D] + [M,O,R,E] = [M,O,N,E,Y]) :-
    Letters = [S,E,N,D,M,O,R,Y],
    Letters ins 0..9,
    all_different(Letters),
    S #> 0, M #> 0,
    value([S,E,N,D], Send), value([M,O,R,E], More), value([M,O,N,E,Y], Money),
    Send + More #= Money,
    label(Letters).

value(Digits, Value) :- foldl([Digit, Before, 10*Before + Digit]>>true, Digits, 0, Value).

main :- forall(puzzle(Sum), writeln(Sum)).

% graphfd examples/send_more.pl -g main
%> [9,5,6,7]+[1,0,8,5]=[1,0,6,5,2]
