% A series that describes itself: its item at position I, counted from 0, tells how often I occurs in it.
% This one is written in the style of SICStus Prolog.

:- use_module(library(clpfd)).

magic(N, Series) :-
    Last is N - 1,
    (   for(I, 0, Last), foreach(I, Values), foreach(Count, Series), foreach(I-Count, Counts)
    do  true
    ),
    domain(Series, 0, Last),
    global_cardinality(Series, Counts),
    scalar_product(Values, Series, #=, N),      % Implied, but it prunes much sooner.
    labeling([], Series).

main :- forall((member(N, [4, 10]), magic(N, Series)), writeln(Series)).

% graphfd examples/magic_series.pl -g main
%> [1,2,1,0]
%> [2,0,2,0]
%> [6,2,1,0,0,0,1,0,0,0]
