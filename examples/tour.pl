% The shortest round through six places on a street grid. Next holds the place that follows each.

places([0/0, 6/5, 4/0, 0/3, 6/1, 2/5]).

tour(Next, Length) :-
    places(Places),
    same_length(Places, Next),
    circuit(Next),
    maplist(leg(Places), Places, Next, Legs),
    sum(Legs, #=, Length),
    labeling([minimize(Length)], Next).

leg(Places, From, To, Leg) :- maplist(distance(From), Places, Distances), element(To, Distances, Leg).

distance(X1/Y1, X2/Y2, Distance) :- Distance is abs(X1 - X2) + abs(Y1 - Y2).

main :- tour(Next, Length), format("~w, length ~d~n", [Next, Length]).

% graphfd examples/tour.pl -g main
%> [3,6,5,1,2,4], length 22
