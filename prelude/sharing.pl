% The values that two collections share.
%
% Arcs lead from the first collection to the second. A variable with a partner on the other side
% is a source or a sink, and one without drops out. Each shared value makes one component.

graphfd:meaning(disjoint/2, "No value occurs in both collections.").
graphfd:global(disjoint(Xs, Ys),
    [Xs-collection(var-dvar), Ys-collection(var-dvar)],
    [required(Xs.var), required(Ys.var)],
    [Xs, Ys], product,
    {A;B} => A.var #= B.var,
    narc = 0).
graphfd:example(disjoint([1,3,3], [2,8])).
graphfd:counterexample(disjoint([1,3,3], [3,8])).

graphfd:meaning(common/4,
    "NX of the Xs take a value that occurs in Ys, and NY of the Ys one that occurs in Xs.").
graphfd:global(common(NX, NY, Xs, Ys),
    [NX-dvar, NY-dvar, Xs-collection(var-dvar), Ys-collection(var-dvar)],
    [required(Xs.var), required(Ys.var), NX in 0..size(Xs), NY in 0..size(Ys)],
    [Xs, Ys], product,
    {A;B} => A.var #= B.var,
    [nsource = NX, nsink = NY]).
graphfd:example(common(2, 1, [1,3,3], [3,8])).
graphfd:counterexample(common(1, 1, [1,3,3], [3,8])).

graphfd:meaning(common_interval/5,
    "NX of the Xs and NY of the Ys share their quotient by Width with a variable of the other collection.").
graphfd:global(common_interval(NX, NY, Xs, Ys, Width),
    [NX-dvar, NY-dvar, Xs-collection(var-dvar), Ys-collection(var-dvar), Width-int],
    [required(Xs.var), required(Ys.var), Width > 0, NX in 0..size(Xs), NY in 0..size(Ys)],
    [Xs, Ys], product,
    {A;B} => A.var // Width #= B.var // Width,
    [nsource = NX, nsink = NY]).
graphfd:example(common_interval(2, 1, [11,15,30], [19,42], 10)).
graphfd:counterexample(common_interval(0, 0, [11,15,30], [19,42], 10)).

graphfd:meaning(common_modulo/5,
    "NX of the Xs and NY of the Ys equal a variable of the other collection modulo M.").
graphfd:global(common_modulo(NX, NY, Xs, Ys, M),
    [NX-dvar, NY-dvar, Xs-collection(var-dvar), Ys-collection(var-dvar), M-int],
    [required(Xs.var), required(Ys.var), M > 0, NX in 0..size(Xs), NY in 0..size(Ys)],
    [Xs, Ys], product,
    {A;B} => A.var mod M #= B.var mod M,
    [nsource = NX, nsink = NY]).
graphfd:example(common_modulo(2, 1, [11,21,30], [1,42], 10)).
graphfd:counterexample(common_modulo(0, 0, [11,21,30], [1,42], 10)).

graphfd:meaning(common_partition/5,
    "NX of the Xs and NY of the Ys lie in the same part as a variable of the other collection.").
graphfd:global(common_partition(NX, NY, Xs, Ys, Parts),
    [ NX-dvar, NY-dvar, Xs-collection(var-dvar), Ys-collection(var-dvar),
      Part-collection(val-int), Parts-collection(p-Part) ],
    [ required(Xs.var), required(Ys.var), required(Parts.p), size(Parts) >= 2,
      required(Part.val), distinct(Part/val), size(Part) >= 1, NX in 0..size(Xs),
      NY in 0..size(Ys) ],
    [Xs, Ys], product,
    {A;B} => in_same_partition(A.var, B.var, Parts),
    [nsource = NX, nsink = NY]).
graphfd:example(common_partition(2, 1, [1,2,5], [2,9], [[1,2], [5,6]])).
graphfd:counterexample(common_partition(1, 1, [1,2,5], [2,9], [[1,2], [5,6]])).

graphfd:meaning(same/2, "The Ys are the Xs in some order.").
graphfd:global(same(Xs, Ys),
    [Xs-collection(var-dvar), Ys-collection(var-dvar)],
    [required(Xs.var), required(Ys.var), size(Xs) = size(Ys)],
    [Xs, Ys], product,
    {A;B} => A.var #= B.var,
    [for_all(cc, nsource = nsink), nsource = size(Xs), nsink = size(Ys)]).
graphfd:example(same([3,1,3], [1,3,3])).
graphfd:counterexample(same([3,1,3], [1,1,3])).

graphfd:meaning(soft_same_var/3,
    "The fewest variables to change, so that the Ys are the Xs in some order, is Cost.").
graphfd:global(soft_same_var(Cost, Xs, Ys),
    [Cost-dvar, Xs-collection(var-dvar), Ys-collection(var-dvar)],
    [required(Xs.var), required(Ys.var), size(Xs) = size(Ys), Cost in 0..size(Xs)],
    [Xs, Ys], product,
    {A;B} => A.var #= B.var,
    nsink_nsource = size(Xs) - Cost).
graphfd:example(soft_same_var(1, [3,1,3], [1,1,3])).
graphfd:counterexample(soft_same_var(0, [3,1,3], [1,1,3])).

graphfd:meaning(sort/2, "The Ys are the Xs in ascending order.").
graphfd:global(sort(Xs, Ys),
    [Xs-collection(var-dvar), Ys-collection(var-dvar)],
    [required(Xs.var), required(Ys.var), size(Xs) = size(Ys)],
    [ graph([Xs, Ys], product,
          {A;B} => A.var #= B.var,
          [for_all(cc, nsource = nsink), nsource = size(Xs), nsink = size(Ys)]),
      graph([Ys], path,
          {A;B} => A.var #=< B.var,
          narc = max(0, size(Ys) - 1)) ]).
graphfd:example(sort([3,1,3], [1,3,3])).
graphfd:counterexample(sort([3,1,3], [3,3,1])).

graphfd:meaning(used_by/2, "Each value occurs at least as often in Xs as in Ys.").
graphfd:global(used_by(Xs, Ys),
    [Xs-collection(var-dvar), Ys-collection(var-dvar)],
    [required(Xs.var), required(Ys.var), size(Xs) >= size(Ys)],
    [Xs, Ys], product,
    {A;B} => A.var #= B.var,
    [for_all(cc, nsource >= nsink), nsink = size(Ys)]).
graphfd:example(used_by([3,1,3], [3,3])).
graphfd:counterexample(used_by([3,1,3], [1,1])).

graphfd:meaning(uses/2, "Each value of Ys occurs in Xs.").
graphfd:global(uses(Xs, Ys),
    [Xs-collection(var-dvar), Ys-collection(var-dvar)],
    [required(Xs.var), required(Ys.var), size(Xs) >= min(1, size(Ys))],
    [Xs, Ys], product,
    {A;B} => A.var #= B.var,
    nsink = size(Ys)).
graphfd:example(uses([3,1], [1,1,3])).
graphfd:counterexample(uses([3,1], [1,2,3])).
