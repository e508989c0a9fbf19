% Small constraints in the catalog's notation, which between them use each of its forms.
:- multifile ctr_arguments/2, ctr_graph/7, ctr_graph/9.

ctr_date(steps, ['20200101']).
ctr_arguments(steps, ['N'-dvar, 'XS'-collection(var-dvar), 'CTR'-atom]).
ctr_restrictions(steps, [required('XS', var), 'N' < size('XS'), in_list('CTR', [<, >])]).
ctr_graph(steps, ['XS'], 2, ['PATH'>>collection(x1, x2)], ['CTR'(x1^var, x2^var), x1^var > 0], ['NARC' = 'N'],
    ['ACYCLIC', 'NO_LOOP']).
ctr_example(steps, [steps(1, [[var-1], [var-2]], <)]).
ctr_sol(steps, 2, 0, 2, 9, -).

ctr_arguments(calm, ['SEQ'-int, 'XS'-collection(var-dvar)]).
ctr_graph(calm, ['XS'], 'SEQ', ['PATH'>>window], [sum_ctr(window, >, 5)], ['NARC' = 0], []).

ctr_arguments(repeating_runs, ['N'-dvar, 'XS'-collection(var-dvar)]).
ctr_graph(repeating_runs, ['XS'], *, ['PATH_N'>>run], [#\ alldifferent(run)], ['NARC' = 'N'], []).

ctr_types(ascending_rows, ['ROW'-collection(var-dvar)]).
ctr_arguments(ascending_rows, ['ROWS'-collection(row-'ROW')]).
ctr_restrictions(ascending_rows, [size('ROW') > 1, 'ROW'^var >= 0, required('ROWS', row)]).
ctr_graph(ascending_rows, ['ROWS'^row], 2, foreach('ROWS', ['PATH'>>collection(a, b)]), [a^var > b^var], ['NARC' = 0], []).

ctr_arguments(stretches, ['XS'-collection(var-dvar), 'VALUES'-collection(val-int, runs-dvar)]).
ctr_graph(stretches, ['XS'], 2, foreach('VALUES', ['PATH'>>collection(a, b), 'LOOP'>>collection(a, b)]),
    [a^var = 'VALUES'^val, b^var = 'VALUES'^val], ['NCC' = 'VALUES'^runs], []).

ctr_arguments(pair_sum, ['SUM_OF_TWO'-dvar, 'XS'-collection(var-dvar)]).
ctr_derived_collections(pair_sum,
    [ col('WANTED'-collection(sum-dvar), [item(sum-'SUM_OF_TWO')]),
      col('PAIRS'-collection(x-dvar, y-dvar), [item(x-0, y-0), (<)-item(x-'XS'^var, y-'XS'^var)]) ]).
ctr_graph(pair_sum, ['WANTED', 'PAIRS'], 2, ['PRODUCT'>>collection(wanted, pair)], [wanted^sum = pair^x + pair^y],
    ['NARC' >= 1], []).

ctr_arguments(priced, ['COST'-dvar, 'XS'-collection(var-dvar), 'PRICES'-collection(c-int)]).
ctr_graph(priced, ['XS'], 1, ['SELF'>>collection(x)], [x^var >= 1, x^var =< size('PRICES')], ['NARC' = size('XS')], []).
ctr_graph(priced, ['XS', 'PRICES'], 2, ['PRODUCT'>>collection(x, price)], [x^var = price^key],
    ['SUM_WEIGHT_ARC'('PRICES'@(price^key)^c) = 'COST'], []).

ctr_arguments(total, ['XS'-collection(var-dvar), 'CTR'-atom, 'LIMIT'-dvar]).
ctr_graph(total, ['XS'], 1, ['SELF'>>collection(x)], ['TRUE'], ['CTR'('SUM'('XS', var), 'LIMIT')], []).

ctr_arguments(second_least, ['X'-dvar, 'XS'-collection(var-dvar)]).
ctr_graph(second_least, ['XS'], 2, ['CLIQUE'>>collection(a, b)], [a^key = b^key #\/ a^var < b^var],
    ['ORDER'(1, 'MAXINT', var) = 'X'], []).

ctr_arguments(twins, ['XS'-collection(var-dvar)]).
ctr_graph(twins, ['XS'], 2, ['CLIQUE'>>collection(a, b)], [a^var = b^var], [for_all('CC', 'NVERTEX' = 2)], ['EQUIVALENCE']).

ctr_arguments(light_bins, ['ITEMS'-collection(bin-dvar, weight-int)]).
ctr_graph(light_bins, ['ITEMS', 'ITEMS'], 2, ['PRODUCT'>>collection(a, b)], [a^bin = b^bin], [], [],
    ['SUCC'>>[source, weights-col('WEIGHTS'-collection(var-dvar), [item(var-'ITEMS'^weight)])]],
    [sum_ctr(weights, =<, 2 * source^weight)]).

ctr_arguments(reaches, ['NODES'-collection(index-int, succ-svar), 'FROM'-int, 'TO'-int]).
ctr_graph(reaches, ['NODES'], 2, ['CLIQUE'>>collection(a, b)], [b^index in_set a^succ],
    ['PATH_FROM_TO'(index, 'FROM', 'TO') = 1], []).
