% What to take on a hike: the most worth within a limit on weight. The stove is of no use without fuel.

thing(tent, 24, 9).
thing(stove, 7, 8).
thing(fuel, 9, 1).
thing(camera, 11, 5).
thing(book, 5, 2).
thing(chair, 15, 4).

pack(Limit, Taken, Worth) :-
    findall(Name-_, thing(Name, _, _), Choices),
    pairs_keys_values(Choices, Names, Flags),
    maplist(thing, Names, Weights, Worths),
    Flags ins 0..1,
    scalar_product(Weights, Flags, #=<, Limit),
    scalar_product(Worths, Flags, #=, Worth),
    memberchk(stove-Stove, Choices), memberchk(fuel-Fuel, Choices),
    Stove #==> Fuel,
    labeling([maximize(Worth)], Flags),
    findall(Name, member(Name-1, Choices), Taken).

main :- pack(52, Taken, Worth), format("~w, worth ~d~n", [Taken, Worth]).

% graphfd examples/knapsack.pl -g main
%> [tent,stove,fuel,camera], worth 23
