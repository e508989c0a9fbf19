% SICStus do loops. Each becomes a recursive predicate, so only what param/N names is shared with the clause around it.

%! Iterators do Body: Repeats Body. Iterators: foreach/2, foreacharg/2,3, for/3,4, count/3, fromto/4 and param/N.
(Iterators do Body) :- call_expanded((Iterators do Body)).

call_expanded(Goal) :- expand_loops(Goal, Expanded), Expanded.

expand_loops(Goal, Expanded) :-
    (   \+ compound(Goal)
    ->  Expanded = Goal
    ;   Goal = (Iterators do Body)
    ->  loop_goal(Iterators, Body, Expanded)
    ;   functor(Goal, Name, Arity), takes_goals(Name, Arity)
    ->  Goal =.. [Name|Arguments], maplist(library:expand_loops, Arguments, Goals), Expanded =.. [Name|Goals]
    ;   Expanded = Goal
    ).

takes_goals(Name, Arity) :-
    memberchk(Name/Arity, [(',')/2, (;)/2, (->)/2, (*->)/2, (\+)/1, once/1, findall/3, forall/2, catch/3, time/1]).

loop_goal(Iterators, Body, (Setup, Start)) :-
    iterator(Iterators, Setup, First, Last, This, Step, Next),
    expand_loops(Body, Goals),
    gensym('$loop', Name),
    Start =.. [Name|First], Stop =.. [Name|Last], Head =.. [Name|This], Again =.. [Name|Next],
    assertz((Stop :- !)),
    assertz((Head :- Step, Goals, Again)).

% iterator(Spec, Setup, First, Last, This, Step, Next): the loop starts with the arguments First after Setup, and ends
% when they unify with Last. Each round takes them as This, runs Step and the body, and goes on with Next.
iterator(Spec, _, _, _, _, _, _) :- var(Spec), !, must_be(callable, Spec, do/2).
iterator((A, B), (Setup1, Setup2), First, Last, This, (Step1, Step2), Next) :- !,
    iterator(A, Setup1, First1, Last1, This1, Step1, Next1),
    iterator(B, Setup2, First2, Last2, This2, Step2, Next2),
    maplist(library:append, [First1, Last1, This1, Next1], [First2, Last2, This2, Next2], [First, Last, This, Next]).
iterator(foreach(X, List), true, [List], [[]], [[X|Xs]], true, [Xs]) :- !.
iterator(fromto(From, In, Out, To), true, [From, To], [End, End], [In, Goal], true, [Out, Goal]) :- !.
iterator(foreacharg(X, Term), Setup, First, Last, This, Step, Next) :- !,
    iterator(foreacharg(X, Term, _), Setup, First, Last, This, Step, Next).
iterator(foreacharg(X, Term, I), (functor(Term, _, Arity), Stop is Arity + 1), [1, Stop, Term], [End, End, _],
         [I, Limit, Whole], (J is I + 1, arg(I, Whole, X)), [J, Limit, Whole]) :- !.
iterator(for(I, Low, High), Setup, First, Last, This, Step, Next) :- !,
    iterator(for(I, Low, High, 1), Setup, First, Last, This, Step, Next).
iterator(for(I, Low, High, By), (From is Low, Size is By, Stop is From + Size * max(0, (High - From) div Size + 1)),
         [From, Stop, Size], [End, End, _], [I, Limit, Stride], J is I + Stride, [J, Limit, Stride]) :- !.
iterator(count(I, Low, High), From is Low - 1, [From, High], [End, End], [Before, Limit], I is Before + 1, [I, Limit]) :- !.
iterator(Spec, true, [Spec], [_], [Spec], true, [Spec]) :- functor(Spec, param, _), !.
iterator(Spec, _, _, _, _, _, _) :- throw(error(domain_error(loop_iterator, Spec), context(do/2, _))).
