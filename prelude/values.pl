% How many different values there are, and how often they occur.
%
% With an arc between equal variables, the variables that take one value form one strongly
% connected component. So nscc counts the values, and a component's size counts its occurrences.

graphfd:meaning(nvalue/2, "The variables take exactly N different values.").
graphfd:global(nvalue(N, Xs),
    [N-dvar, Xs-collection(var-dvar)],
    [required(Xs.var), N in min(1, size(Xs))..size(Xs)],
    [Xs], clique,
    {A;B} => A.var #= B.var,
    nscc = N).
graphfd:example(nvalue(2, [5,8,5,5])).
graphfd:counterexample(nvalue(3, [5,8,5,5])).

graphfd:meaning(atleast_nvalue/2, "The variables take at least N different values.").
graphfd:global(atleast_nvalue(N, Xs),
    [N-dvar, Xs-collection(var-dvar)],
    [required(Xs.var), N in 0..size(Xs)],
    [Xs], clique,
    {A;B} => A.var #= B.var,
    nscc >= N).
graphfd:example(atleast_nvalue(2, [5,8,5,1])).
graphfd:counterexample(atleast_nvalue(4, [5,8,5,1])).

graphfd:meaning(atmost_nvalue/2, "The variables take at most N different values.").
graphfd:global(atmost_nvalue(N, Xs),
    [N-dvar, Xs-collection(var-dvar)],
    [required(Xs.var), N >= min(1, size(Xs))],
    [Xs], clique,
    {A;B} => A.var #= B.var,
    nscc =< N).
graphfd:example(atmost_nvalue(3, [5,8,5,5])).
graphfd:counterexample(atmost_nvalue(1, [5,8,5,5])).

graphfd:meaning(nvalues/3, "The number of different values stands in the relation Rel to Limit.").
graphfd:global(nvalues(Xs, Rel, Limit),
    [Xs-collection(var-dvar), Rel-atom, Limit-dvar],
    [required(Xs.var), Rel in [=, =\=, <, =<, >, >=]],
    [Xs], clique,
    {A;B} => A.var #= B.var,
    call(Rel, nscc, Limit)).
graphfd:example(nvalues([5,8,5,1], >, 2)).
graphfd:counterexample(nvalues([5,8,5,1], <, 3)).

graphfd:meaning(increasing_nvalue/2,
    "The variables never decrease, and take exactly N different values.").
graphfd:global(increasing_nvalue(N, Xs),
    [N-dvar, Xs-collection(var-dvar)],
    [required(Xs.var), N in min(1, size(Xs))..size(Xs), increasing(Xs)],
    [Xs], clique,
    {A;B} => A.var #= B.var,
    nscc = N).
graphfd:example(increasing_nvalue(3, [1,4,4,9])).
graphfd:counterexample(increasing_nvalue(3, [4,1,4,9])).

graphfd:meaning(all_equal/1, "All variables are equal.").
graphfd:global(all_equal(Xs),
    [Xs-collection(var-dvar)],
    [required(Xs.var), size(Xs) > 0],
    [Xs], path,
    {A;B} => A.var #= B.var,
    narc = size(Xs) - 1).
graphfd:example(all_equal([7,7,7])).
graphfd:counterexample(all_equal([7,7,2])).

graphfd:meaning(not_all_equal/1, "Some two variables differ.").
graphfd:global(not_all_equal(Xs),
    [Xs-collection(var-dvar)],
    [required(Xs.var), size(Xs) > 1],
    [Xs], clique,
    {A;B} => A.var #= B.var,
    nscc > 1).
graphfd:example(not_all_equal([7,7,2])).
graphfd:counterexample(not_all_equal([7,7,7])).

graphfd:meaning(some_equal/1, "Some two variables are equal.").
graphfd:global(some_equal(Xs),
    [Xs-collection(var-dvar)],
    [required(Xs.var), size(Xs) > 1],
    [Xs], clique(<),
    {A;B} => A.var #= B.var,
    narc > 0).
graphfd:example(some_equal([7,2,7])).
graphfd:counterexample(some_equal([7,2,3])).

graphfd:meaning(max_nvalue/2, "The most frequent value occurs N times.").
graphfd:global(max_nvalue(N, Xs),
    [N-dvar, Xs-collection(var-dvar)],
    [required(Xs.var), N in 1..size(Xs)],
    [Xs], clique,
    {A;B} => A.var #= B.var,
    max_nscc = N).
graphfd:example(max_nvalue(3, [5,8,5,5,8])).
graphfd:counterexample(max_nvalue(2, [5,8,5,5,8])).

graphfd:meaning(min_nvalue/2, "Of the values that occur, the rarest occurs N times.").
graphfd:global(min_nvalue(N, Xs),
    [N-dvar, Xs-collection(var-dvar)],
    [required(Xs.var), N in 1..size(Xs)],
    [Xs], clique,
    {A;B} => A.var #= B.var,
    min_nscc = N).
graphfd:example(min_nvalue(2, [5,8,5,5,8])).
graphfd:counterexample(min_nvalue(1, [5,8,5,5,8])).

graphfd:meaning(balance/2,
    "The most frequent value occurs Gap times more than the rarest one that occurs.").
graphfd:global(balance(Gap, Xs),
    [Gap-dvar, Xs-collection(var-dvar)],
    [required(Xs.var), Gap in 0..max(0, size(Xs) - 2)],
    [Xs], clique,
    {A;B} => A.var #= B.var,
    range_nscc = Gap).
graphfd:example(balance(1, [5,8,5,5,8])).
graphfd:counterexample(balance(0, [5,8,5,5,8])).
