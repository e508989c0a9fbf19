% Comparing vectors position by position.
%
% For lexicographic order, each position is a vertex and one more vertex, with index 0, is the goal.
% An arc leads on to the next position where the vectors agree, and to the goal where the position
% settles the order. The order holds if a path leads from the first position to the goal.

graphfd:meaning(lex_less/2, "Xs comes before Ys in lexicographic order.").
graphfd:global(lex_less(Xs, Ys),
    [Xs-collection(var-dvar), Ys-collection(var-dvar)],
    [required(Xs.var), required(Ys.var), size(Xs) = size(Ys)],
    [ Positions = {index-Xs.key, x-Xs.var, y-Ys.var},
      Goal = {index-0, x-0, y-0},
      graph([Positions, Goal], product(path, void),
          {A;B} => (B.index #> 0 #/\ A.x #= A.y)
               #\/ (B.index #= 0 #/\ A.x #< A.y),
          path_from_to(index, 1, 0) = 1) ]).
graphfd:example(lex_less([3,1,9], [3,2,0])).
graphfd:counterexample(lex_less([3,2,0], [3,2,0])).

graphfd:meaning(lex_lesseq/2, "Xs equals Ys or comes before it in lexicographic order.").
% Two empty vectors are equal, and have no first position for a path to start from.
graphfd:global(lex_lesseq(Xs, Ys),
    [Xs-collection(var-dvar), Ys-collection(var-dvar)],
    [required(Xs.var), required(Ys.var), size(Xs) = size(Ys)],
    [ Positions = {index-Xs.key, x-Xs.var, y-Ys.var},
      Goal = {index-0, x-0, y-0},
      graph([Positions, Goal], product(path, void),
          {A;B} => (B.index #> 0 #/\ A.x #= A.y)
               #\/ (B.index #= 0 #/\ A.x #< A.y)
               #\/ (B.index #= 0 #/\ A.index #= size(Xs) #/\ A.x #=< A.y),
          path_from_to(index, 1, 0) = min(1, size(Xs))) ]).
graphfd:example(lex_lesseq([3,2,0], [3,2,0])).
graphfd:counterexample(lex_lesseq([3,2,0], [3,1,9])).

graphfd:meaning(lex_greater/2, "Xs comes after Ys in lexicographic order.").
graphfd:global(lex_greater(Xs, Ys),
    [Xs-collection(var-dvar), Ys-collection(var-dvar)],
    [required(Xs.var), required(Ys.var), size(Xs) = size(Ys)],
    [ Positions = {index-Xs.key, x-Xs.var, y-Ys.var},
      Goal = {index-0, x-0, y-0},
      graph([Positions, Goal], product(path, void),
          {A;B} => (B.index #> 0 #/\ A.x #= A.y)
               #\/ (B.index #= 0 #/\ A.x #> A.y),
          path_from_to(index, 1, 0) = 1) ]).
graphfd:example(lex_greater([3,2,0], [3,1,9])).
graphfd:counterexample(lex_greater([3,2,0], [3,2,0])).

graphfd:meaning(lex_greatereq/2, "Xs equals Ys or comes after it in lexicographic order.").
graphfd:global(lex_greatereq(Xs, Ys),
    [Xs-collection(var-dvar), Ys-collection(var-dvar)],
    [required(Xs.var), required(Ys.var), size(Xs) = size(Ys)],
    [ Positions = {index-Xs.key, x-Xs.var, y-Ys.var},
      Goal = {index-0, x-0, y-0},
      graph([Positions, Goal], product(path, void),
          {A;B} => (B.index #> 0 #/\ A.x #= A.y)
               #\/ (B.index #= 0 #/\ A.x #> A.y)
               #\/ (B.index #= 0 #/\ A.index #= size(Xs) #/\ A.x #>= A.y),
          path_from_to(index, 1, 0) = min(1, size(Xs))) ]).
graphfd:example(lex_greatereq([3,2,0], [3,2,0])).
graphfd:counterexample(lex_greatereq([3,1,9], [3,2,0])).

graphfd:meaning(lex_chain_less/1, "Each vector comes before the next in lexicographic order.").
graphfd:global(lex_chain_less(Vectors),
    [Vector-collection(var-dvar), Vectors-collection(vec-Vector)],
    [required(Vectors.vec), same_size(Vectors, vec), required(Vector.var), size(Vector) >= 1],
    [Vectors], path,
    {A;B} => lex_less(A.vec, B.vec),
    narc = max(0, size(Vectors) - 1)).
graphfd:example(lex_chain_less([[1,8], [2,0], [2,5]])).
graphfd:counterexample(lex_chain_less([[1,8], [2,5], [2,5]])).

graphfd:meaning(lex_chain_lesseq/1,
    "Each vector equals the next or comes before it in lexicographic order.").
graphfd:global(lex_chain_lesseq(Vectors),
    [Vector-collection(var-dvar), Vectors-collection(vec-Vector)],
    [required(Vectors.vec), same_size(Vectors, vec), required(Vector.var), size(Vector) >= 1],
    [Vectors], path,
    {A;B} => lex_lesseq(A.vec, B.vec),
    narc = max(0, size(Vectors) - 1)).
graphfd:example(lex_chain_lesseq([[1,8], [2,5], [2,5]])).
graphfd:counterexample(lex_chain_lesseq([[1,8], [2,5], [2,0]])).

graphfd:meaning(lex_different/2, "The vectors differ at some position.").
graphfd:global(lex_different(Xs, Ys),
    [Xs-collection(var-dvar), Ys-collection(var-dvar)],
    [required(Xs.var), required(Ys.var), size(Xs) > 0, size(Xs) = size(Ys)],
    [Xs, Ys], product(=),
    {A;B} => A.var #\= B.var,
    narc >= 1).
graphfd:example(lex_different([3,1,9], [3,2,9])).
graphfd:counterexample(lex_different([3,1,9], [3,1,9])).

graphfd:meaning(lex_alldifferent/1, "No two vectors are equal.").
graphfd:global(lex_alldifferent(Vectors),
    [Vector-collection(var-dvar), Vectors-collection(vec-Vector)],
    [required(Vectors.vec), same_size(Vectors, vec), required(Vector.var), size(Vector) >= 1],
    [Vectors], clique(<),
    {A;B} => lex_different(A.vec, B.vec),
    narc = size(Vectors) * (size(Vectors) - 1) // 2).
graphfd:example(lex_alldifferent([[2,5], [1,8], [2,0]])).
graphfd:counterexample(lex_alldifferent([[2,5], [1,8], [2,5]])).

graphfd:meaning(differ_from_at_least_k_pos/3, "The vectors differ at K positions or more.").
graphfd:global(differ_from_at_least_k_pos(K, Xs, Ys),
    [K-int, Xs-collection(var-dvar), Ys-collection(var-dvar)],
    [required(Xs.var), required(Ys.var), size(Xs) > 0, size(Xs) = size(Ys), K in 0..size(Xs)],
    [Xs, Ys], product(=),
    {A;B} => A.var #\= B.var,
    narc >= K).
graphfd:example(differ_from_at_least_k_pos(2, [3,1,9], [3,2,0])).
graphfd:counterexample(differ_from_at_least_k_pos(2, [3,1,9], [3,2,9])).
