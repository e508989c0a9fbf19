% Ascending and descending sequences, and the least and greatest values.
%
% Where arcs lead from each variable to the greater ones, the least have rank 0, the next rank 1,
% and so on; order(Rank, Default, var) picks them. A loop keeps every vertex in the graph.

graphfd:meaning(increasing/1, "Each variable is at most the next.").
graphfd:global(increasing(Xs),
    [Xs-collection(var-dvar)],
    [required(Xs.var)],
    [Xs], path,
    {A;B} => A.var #=< B.var,
    narc = max(0, size(Xs) - 1)).
graphfd:example(increasing([1,4,4,9])).
graphfd:counterexample(increasing([1,4,3,9])).

graphfd:meaning(strictly_increasing/1, "Each variable is less than the next.").
graphfd:global(strictly_increasing(Xs),
    [Xs-collection(var-dvar)],
    [required(Xs.var)],
    [Xs], path,
    {A;B} => A.var #< B.var,
    narc = max(0, size(Xs) - 1)).
graphfd:example(strictly_increasing([1,4,5,9])).
graphfd:counterexample(strictly_increasing([1,4,4,9])).

graphfd:meaning(decreasing/1, "Each variable is at least the next.").
graphfd:global(decreasing(Xs),
    [Xs-collection(var-dvar)],
    [required(Xs.var)],
    [Xs], path,
    {A;B} => A.var #>= B.var,
    narc = max(0, size(Xs) - 1)).
graphfd:example(decreasing([9,4,4,1])).
graphfd:counterexample(decreasing([9,3,4,1])).

graphfd:meaning(strictly_decreasing/1, "Each variable is greater than the next.").
graphfd:global(strictly_decreasing(Xs),
    [Xs-collection(var-dvar)],
    [required(Xs.var)],
    [Xs], path,
    {A;B} => A.var #> B.var,
    narc = max(0, size(Xs) - 1)).
graphfd:example(strictly_decreasing([9,5,4,1])).
graphfd:counterexample(strictly_decreasing([9,4,4,1])).

graphfd:meaning(minimum/2, "Min is the least of the variables.").
graphfd:global(minimum(Min, Xs),
    [Min-dvar, Xs-collection(var-dvar)],
    [required(Xs.var), size(Xs) > 0],
    [Xs], clique,
    {A;B} => A.key #= B.key #\/ A.var #< B.var,
    order(0, maxint, var) = Min).
graphfd:example(minimum(2, [6,2,9])).
graphfd:counterexample(minimum(6, [6,2,9])).

graphfd:meaning(maximum/2, "Max is the greatest of the variables.").
graphfd:global(maximum(Max, Xs),
    [Max-dvar, Xs-collection(var-dvar)],
    [required(Xs.var), size(Xs) > 0],
    [Xs], clique,
    {A;B} => A.key #= B.key #\/ A.var #> B.var,
    order(0, minint, var) = Max).
graphfd:example(maximum(9, [6,2,9])).
graphfd:counterexample(maximum(6, [6,2,9])).

graphfd:meaning(min_n/3, "X is one of the values taken, and exactly Rank different ones are less.").
graphfd:global(min_n(X, Rank, Xs),
    [X-dvar, Rank-int, Xs-collection(var-dvar)],
    [required(Xs.var), Rank in 0..(size(Xs) - 1)],
    [Xs], clique,
    {A;B} => A.key #= B.key #\/ A.var #< B.var,
    order(Rank, maxint, var) = X).
graphfd:example(min_n(6, 1, [6,2,9,2])).
graphfd:counterexample(min_n(2, 1, [6,2,9,2])).

graphfd:meaning(max_n/3,
    "X is one of the values taken, and exactly Rank different ones are greater.").
graphfd:global(max_n(X, Rank, Xs),
    [X-dvar, Rank-int, Xs-collection(var-dvar)],
    [required(Xs.var), Rank in 0..(size(Xs) - 1)],
    [Xs], clique,
    {A;B} => A.key #= B.key #\/ A.var #> B.var,
    order(Rank, minint, var) = X).
graphfd:example(max_n(6, 1, [6,9,2,9])).
graphfd:counterexample(max_n(9, 1, [6,9,2,9])).

graphfd:meaning(min_index/2, "Index is the index of a least variable.").
graphfd:global(min_index(Index, Xs),
    [Index-dvar, Xs-collection(index-int, var-dvar)],
    [ required(Xs, [index, var]), size(Xs) > 0, Xs.index in 1..size(Xs), distinct(Xs/index),
      Index in 1..size(Xs) ],
    [Xs], clique,
    {A;B} => A.key #= B.key #\/ A.var #< B.var,
    order(0, 0, index) = Index).
graphfd:example(min_index(2, {index-1,var-6 ; index-2,var-2 ; index-3,var-9})).
graphfd:counterexample(min_index(3, {index-1,var-6 ; index-2,var-2 ; index-3,var-9})).

graphfd:meaning(max_index/2, "Index is the index of a greatest variable.").
graphfd:global(max_index(Index, Xs),
    [Index-dvar, Xs-collection(index-int, var-dvar)],
    [ required(Xs, [index, var]), size(Xs) > 0, Xs.index in 1..size(Xs), distinct(Xs/index),
      Index in 1..size(Xs) ],
    [Xs], clique,
    {A;B} => A.key #= B.key #\/ A.var #> B.var,
    order(0, 0, index) = Index).
graphfd:example(max_index(3, {index-1,var-6 ; index-2,var-2 ; index-3,var-9})).
graphfd:counterexample(max_index(2, {index-1,var-6 ; index-2,var-2 ; index-3,var-9})).

graphfd:meaning(between_min_max/2, "X lies between the least and the greatest of the variables.").
graphfd:global(between_min_max(X, Xs),
    [X-dvar, Xs-collection(var-dvar)],
    [required(Xs.var), size(Xs) > 0],
    [ graph([{var-X}, Xs], product, {A;B} => A.var #>= B.var, narc >= 1),
      graph([{var-X}, Xs], product, {A;B} => A.var #=< B.var, narc >= 1) ]).
graphfd:example(between_min_max(7, [6,2,9])).
graphfd:counterexample(between_min_max(1, [6,2,9])).
