% How often each of some given values occurs.

graphfd:meaning(global_cardinality/2,
    "Each listed value val is taken by exactly noccurrence variables.").
graphfd:global(global_cardinality(Xs, Values),
    [Xs-collection(var-dvar), Values-collection(val-int, noccurrence-dvar)],
    [ required(Xs.var), required(Values, [val, noccurrence]), distinct(Values/val),
      Values.noccurrence in 0..size(Xs) ],
    foreach(V in Values,
        graph([Xs], self, {A} => A.var #= V.val, nvertex = V.noccurrence))).
graphfd:example(global_cardinality([1,2,1,7], {val-1,noccurrence-2 ; val-2,noccurrence-1})).
graphfd:counterexample(global_cardinality([1,2,2,7], {val-1,noccurrence-2 ; val-2,noccurrence-1})).

graphfd:meaning(global_cardinality_low_up/2,
    "Each listed value val is taken by between omin and omax variables.").
graphfd:global(global_cardinality_low_up(Xs, Values),
    [Xs-collection(var-dvar), Values-collection(val-int, omin-int, omax-int)],
    [ required(Xs.var), required(Values, [val, omin, omax]), size(Values) > 0,
      distinct(Values/val), Values.omin >= 0, Values.omax in Values.omin..size(Xs) ],
    foreach(V in Values,
        graph([Xs], self, {A} => A.var #= V.val, [nvertex >= V.omin, nvertex =< V.omax]))).
graphfd:example(global_cardinality_low_up([1,2,1], {val-1,omin-1,omax-2 ; val-2,omin-1,omax-3})).
graphfd:counterexample(
    global_cardinality_low_up([1,1,1], {val-1,omin-1,omax-2 ; val-2,omin-0,omax-3})).

graphfd:meaning(cardinality_atleast/3, "The rarest of the Values is taken by exactly N variables.").
% The rarest value is the one that most variables avoid.
graphfd:global(cardinality_atleast(N, Xs, Values),
    [N-dvar, Xs-collection(var-dvar), Values-collection(val-int)],
    [required(Xs.var), required(Values.val), distinct(Values/val), N in 0..size(Xs)],
    [Xs, Values], product,
    {A;B} => A.var #\= B.val,
    max_id = size(Xs) - N).
graphfd:example(cardinality_atleast(1, [1,2,1,7], [1,2])).
graphfd:counterexample(cardinality_atleast(2, [1,2,1,7], [1,2])).

graphfd:meaning(cardinality_atmost/3,
    "The most frequent of the Values is taken by exactly N variables.").
graphfd:global(cardinality_atmost(N, Xs, Values),
    [N-dvar, Xs-collection(var-dvar), Values-collection(val-int)],
    [required(Xs.var), required(Values.val), distinct(Values/val), N in 0..size(Xs)],
    [Xs, Values], product,
    {A;B} => A.var #= B.val,
    max_id = N).
graphfd:example(cardinality_atmost(2, [1,2,1,7], [1,2])).
graphfd:counterexample(cardinality_atmost(1, [1,2,1,7], [1,2])).
