% Labeling in Prolog, for the options with which a program makes the choices itself.

label_by(Selection, Direction, Branching, Xs) :-
    include(library:var, Xs, Open),
    (   Open == [] -> true
    ;   ( Selection = variable(Selector) -> once(call(Selector, Open, X, Rest)) ; best_by(Selection, Open, X, Rest) ),
        (   Branching = value(Chooser) -> call(Chooser, X, Rest, bound, _)
        ;   '$label'(leftmost, Direction, Branching, none, [], [X], _)
        ),
        label_by(Selection, Direction, Branching, [X|Rest])
    ).

best_by(Selection, Xs, X, Rest) :-
    map_list_to_pairs(library:urgency(Selection), Xs, Pairs),
    keysort(Pairs, [_-X|_]),
    exclude(library:(==(X)), Xs, Rest).

% The variable with the least key comes next.
urgency(leftmost, _, 0).
urgency(ff, X, Size) :- fd_size(X, Size).
urgency(ffc, X, Size-Key) :- fd_size(X, Size), urgency(occurrence, X, Key).
urgency(anti_first_fail, X, Key) :- fd_size(X, Size), Key is -Size.
urgency(min, X, Min) :- fd_min(X, Min).
urgency(max, X, Key) :- fd_max(X, Max), Key is -Max.
urgency(occurrence, X, Key) :- fd_degree(X, Degree), Key is -Degree.
urgency(max_regret, X, Key) :- fd_set(X, [[Min|High]|Rest]), ( Min == High -> fdset_min(Rest, Next), Key is Min - Next ; Key = -1 ).

from_centre(Centre, X, _, Bound, Bound) :-
    fd_set(X, Set),
    centre(Centre, X, Set, Value),
    ( X = Value ; X #\= Value ).

centre(median, X, Set, Value) :- fd_size(X, Size), Skip is (Size - 1) // 2, value_after(Skip, Set, Value).
centre(middle, X, Set, Value) :-
    fd_min(X, Min), fd_max(X, Max),
    Middle is (Min + Max) div 2,
    map_list_to_pairs(library:nearest_in(Middle), Set, Pairs),
    keysort(Pairs, [(_-Value)-_|_]).

value_after(Skip, [[Low|High]|Rest], Value) :-
    ( Low + Skip =< High -> Value is Low + Skip ; Left is Skip - (High - Low + 1), value_after(Left, Rest, Value) ).

nearest_in(Target, [Low|High], Distance-Value) :- Value is max(Low, min(High, Target)), Distance is abs(Value - Target).
