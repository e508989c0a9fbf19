% Looking something up in a table.
%
% An arc leads from what is sought to each row, and stays where the row matches.

graphfd:meaning(element/2, "The Table has a row with the index and the value of the Item.").
graphfd:global(element(Item, Table),
    [Item-collection(index-dvar, value-dvar), Table-collection(index-int, value-int)],
    [ required(Item.index), required(Item.value), size(Item) = 1, Item.index >= 1,
      Item.index =< size(Table), required(Table.index), required(Table.value),
      distinct(Table/index), Table.index >= 1, Table.index =< size(Table) ],
    [Item, Table], product,
    {A;B} => {A}.index #= {B}.index #/\ {A}.value #= {B}.value,
    narc = 1).
graphfd:example(element({index-2,value-8}, {index-1,value-5 ; index-2,value-8})).
graphfd:counterexample(element({index-1,value-8}, {index-1,value-5 ; index-2,value-8})).

graphfd:meaning(element/3, "Value is the entry of the Table at position Index.").
graphfd:global(element(Index, Table, Value),
    [Index-dvar, Table-collection(value-dvar), Value-dvar],
    [required(Table.value), size(Table) > 0, Index in 1..size(Table)],
    [{index-Index, value-Value}, Table], product,
    {A;B} => A.index #= B.key #/\ A.value #= B.value,
    narc = 1).
graphfd:example(element(2, [5,8,3], 8)).
graphfd:counterexample(element(3, [5,8,3], 8)).

graphfd:meaning(elem/2,
    "The Table, whose values may be variables, has a row with the index and the value of the Item.").
graphfd:global(elem(Item, Table),
    [Item-collection(index-dvar, value-dvar), Table-collection(index-int, value-dvar)],
    [ required(Item, [index, value]), size(Item) = 1, Item.index in 1..size(Table),
      required(Table, [index, value]), size(Table) > 0, Table.index in 1..size(Table),
      distinct(Table/index) ],
    [Item, Table], product,
    {A;B} => A.index #= B.index #/\ A.value #= B.value,
    narc = 1).
graphfd:example(elem({index-1,value-5}, {index-2,value-8 ; index-1,value-5})).
graphfd:counterexample(elem({index-1,value-8}, {index-2,value-8 ; index-1,value-5})).

graphfd:meaning(elements/2,
    "For each of the Items, the Table has a row with its index and its value.").
graphfd:global(elements(Items, Table),
    [Items-collection(index-dvar, value-dvar), Table-collection(index-int, value-dvar)],
    [ required(Items, [index, value]), Items.index in 1..size(Table),
      required(Table, [index, value]), Table.index in 1..size(Table), distinct(Table/index) ],
    [Items, Table], product,
    {A;B} => A.index #= B.index #/\ A.value #= B.value,
    narc = size(Items)).
graphfd:example(elements({index-2,value-8 ; index-1,value-5}, {index-1,value-5 ; index-2,value-8})).
graphfd:counterexample(
    elements({index-2,value-8 ; index-1,value-8}, {index-1,value-5 ; index-2,value-8})).

graphfd:meaning(element_greatereq/2,
    "The value of the Item is at least that of the row with its index.").
graphfd:global(element_greatereq(Item, Table),
    [Item-collection(index-dvar, value-dvar), Table-collection(index-int, value-int)],
    [ required(Item, [index, value]), size(Item) = 1, Item.index in 1..size(Table),
      required(Table, [index, value]), size(Table) > 0, Table.index in 1..size(Table),
      distinct(Table/index) ],
    [Item, Table], product,
    {A;B} => A.index #= B.index #/\ A.value #>= B.value,
    narc = 1).
graphfd:example(element_greatereq({index-1,value-7}, {index-1,value-5 ; index-2,value-8})).
graphfd:counterexample(element_greatereq({index-2,value-7}, {index-1,value-5 ; index-2,value-8})).

graphfd:meaning(element_lesseq/2,
    "The value of the Item is at most that of the row with its index.").
graphfd:global(element_lesseq(Item, Table),
    [Item-collection(index-dvar, value-dvar), Table-collection(index-int, value-int)],
    [ required(Item, [index, value]), size(Item) = 1, Item.index in 1..size(Table),
      required(Table, [index, value]), size(Table) > 0, Table.index in 1..size(Table),
      distinct(Table/index) ],
    [Item, Table], product,
    {A;B} => A.index #= B.index #/\ A.value #=< B.value,
    narc = 1).
graphfd:example(element_lesseq({index-2,value-7}, {index-1,value-5 ; index-2,value-8})).
graphfd:counterexample(element_lesseq({index-1,value-7}, {index-1,value-5 ; index-2,value-8})).

graphfd:meaning(element_matrix/6, "Value is the entry of the Matrix in row I and column J.").
graphfd:global(element_matrix(Rows, Columns, I, J, Matrix, Value),
    [Rows-int, Columns-int, I-dvar, J-dvar, Matrix-collection(i-int, j-int, v-int), Value-dvar],
    [ Rows >= 1, Columns >= 1, required(Matrix, [i, j, v]), size(Matrix) = Rows * Columns,
      Matrix.i in 1..Rows, Matrix.j in 1..Columns, increasing_seq(Matrix, [i, j]), I in 1..Rows,
      J in 1..Columns ],
    [{i-I, j-J, v-Value}, Matrix], product,
    {A;B} => A.i #= B.i #/\ A.j #= B.j #/\ A.v #= B.v,
    narc = 1).
graphfd:example(
    element_matrix(2, 2, 2, 1, {i-1,j-1,v-5 ; i-1,j-2,v-8 ; i-2,j-1,v-3 ; i-2,j-2,v-0}, 3)).
graphfd:counterexample(
    element_matrix(2, 2, 1, 2, {i-1,j-1,v-5 ; i-1,j-2,v-8 ; i-2,j-1,v-3 ; i-2,j-2,v-0}, 3)).

graphfd:meaning(in_relation/2, "The variables, in their order, form one of the Tuples.").
% A selector speaks of each value, so the condition compares every position.
graphfd:global(in_relation(Xs, Tuples),
    [Xs-collection(var-dvar), Tuple-collection(val-int), Tuples-collection(tuple-Tuple)],
    [ required(Xs.var), size(Xs) >= 1, required(Tuples.tuple), required(Tuple.val),
      size(Tuple) = size(Xs) ],
    [{vars-Xs}, Tuples], product,
    {A;B} => A.vars.var #= B.tuple@(A.vars.key).val,
    narc >= 1).
graphfd:example(in_relation([2,7], [[1,7], [2,7], [2,4]])).
graphfd:counterexample(in_relation([1,4], [[1,7], [2,7], [2,4]])).

graphfd:meaning(in_interval/3, "X lies in Low..High.").
graphfd:global(in_interval(X, Low, High),
    [X-dvar, Low-int, High-int],
    [Low =< High],
    [{var-X}], self,
    {A} => A.var in Low..High,
    narc = 1).
graphfd:example(in_interval(4, 1, 6)).
graphfd:counterexample(in_interval(7, 1, 6)).

graphfd:meaning(in_same_partition/3, "X and Y lie in one and the same of the Parts.").
graphfd:global(in_same_partition(X, Y, Parts),
    [X-dvar, Y-dvar, Part-collection(val-int), Parts-collection(p-Part)],
    [required(Parts.p), size(Parts) >= 2, required(Part.val), distinct(Part/val), size(Part) >= 1],
    [{var-X ; var-Y}, Parts], product,
    {A;B} => A.var in B.p,
    [nsource = 2, nsink = 1]).
graphfd:example(in_same_partition(5, 6, [[1,2], [5,6]])).
graphfd:counterexample(in_same_partition(2, 6, [[1,2], [5,6]])).
