% Tasks that share a resource, and shapes that must not overlap.

%! cumulative(Tasks): Like cumulative/2, with the limit 1.
cumulative(Tasks) :- cumulative(Tasks, []).

%! cumulative(Tasks, Options): The task(Start, Duration, End, Height, Id) that run at once need at most limit(L) together.
cumulative(Tasks, Options) :-
    must_be(list, Tasks, cumulative/2),
    options(Options, [limit(_), precedences(_)], cumulative/2),
    ( memberchk(limit(Limit), Options) -> true ; Limit = 1 ),
    maplist(library:task_item, Tasks, Items),
    ( memberchk(precedences(Precedences), Options) -> maplist(library:precedence(Tasks), Precedences) ; true ),
    Limit #>= 0,
    (   Items == [] -> true
    ;   integer(Limit) -> global(cumulative(Items, Limit))
    ;   spare_capacity(Tasks, Limit, Capacity, Spare), global(cumulative([Spare|Items], Capacity))
    ).

task_item(Task, [origin-Start, duration-Duration, end-End, height-Height]) :-
    ( nonvar(Task), Task = task(Start, Duration, End, Height, _) -> true ; domain_error('task/5', Task) ),
    End #= Start + Duration.

precedence(Tasks, Later-Earlier #= Gap) :-
    memberchk(task(Start1, _, _, _, Later), Tasks),
    memberchk(task(Start2, _, _, _, Earlier), Tasks),
    Start1 - Start2 #= Gap.

% A limit that is not yet known is a fixed capacity, less one more task that runs all the time.
spare_capacity(Tasks, Limit, Capacity, [origin-First, duration-Duration, end-Last, height-Height]) :-
    maplist(library:task_bounds, Tasks, Starts, Ends, Heights),
    min_list(Starts, First),
    max_list(Ends, Last),
    Duration is Last - First,
    sum_list(Heights, Capacity),
    Height #= max(0, Capacity - Limit).

task_bounds(task(Start, _, End, Height, _), Earliest, Latest, Highest) :-
    fd_min(Start, Earliest), fd_max(End, Latest), fd_max(Height, Highest),
    (   maplist(library:integer, [Earliest, Latest, Highest]) -> true
    ;   throw(error(instantiation_error, context(cumulative/2, "with a variable as the limit, each task needs bounds")))
    ).

%! cumulatives(Tasks, Machines, Options): With bound(upper), cumulative/2 for each machine(Id, Limit), over the tasks whose last argument is Id.
cumulatives(Tasks, Machines, Options) :-
    must_be(list, Tasks, cumulatives/3),
    (   memberchk(bound(upper), Options) -> true
    ;   throw(error(domain_error(cumulatives_options, Options), context(cumulatives/3, "only bound(upper) is supported")))
    ),
    maplist(library:arg(1), Machines, Ids),
    list_to_fdset(Ids, Set),
    maplist(library:runs_on(Set), Tasks),
    maplist(library:machine_load(Tasks), Machines).

runs_on(Set, task(_, _, _, Height, Machine)) :-
    (   fd_min(Height, Least), integer(Least), Least < 0
    ->  throw(error(domain_error(not_less_than_zero, Least), context(cumulatives/3, "a negative height is not supported")))
    ;   Machine in_set Set
    ).

machine_load(Tasks, machine(Id, Limit)) :- maplist(library:share_of(Id), Tasks, Shares), cumulative(Shares, [limit(Limit)]).

share_of(Id, task(Start, Duration, End, Height, Machine), task(Start, Duration, End, Share, Machine)) :-
    Share #= Height * (Machine #= Id).

%! serialized(Starts, Durations): No two of the tasks with these Starts and Durations overlap.
serialized(Starts, Durations) :-
    integers(Starts, serialized/2),
    maplist(library:interval_item, Starts, Durations, Tasks),
    ( Tasks == [] -> true ; global(disjunctive(Tasks)) ).

interval_item(Start, Duration, [origin-Start, duration-Duration]).

%! disjoint1(Lines): No two of the Lines, each F(Start, Length), overlap.
disjoint1(Lines) :-
    must_be(list(compound), Lines, disjoint1/1),
    maplist(library:arg(1), Lines, Starts),
    maplist(library:arg(2), Lines, Lengths),
    serialized(Starts, Lengths).

%! disjoint1(Lines, Options): Like disjoint1/1. Options that tune the algorithm are ignored.
disjoint1(Lines, Options) :- options(Options, [], disjoint1/2), disjoint1(Lines).

%! disjoint2(Rectangles): No two of the Rectangles, each F(X, Width, Y, Height), overlap.
disjoint2(Rectangles) :-
    must_be(list(compound), Rectangles, disjoint2/1),
    maplist(library:rectangle_item, Rectangles, Items),
    ( Items == [] -> true ; global(diffn(Items)) ).

%! disjoint2(Rectangles, Options): Like disjoint2/1. Options that tune the algorithm are ignored.
disjoint2(Rectangles, Options) :- options(Options, [], disjoint2/2), disjoint2(Rectangles).

rectangle_item(Rectangle, [orth-[[ori-X, siz-Width, end-Right], [ori-Y, siz-Height, end-Top]]]) :-
    ( Rectangle =.. [_, X, Width, Y, Height|_] -> true ; domain_error(rectangle, Rectangle) ),
    Right #= X + Width,
    Top #= Y + Height.
