% Four neighbours live in a row. Each has one instrument and one pet. Who keeps the tortoise?

street([ada-Ada, bo-Bo, cem-Cem, dee-Dee], Tortoise) :-
    People = [Ada, Bo, Cem, Dee],
    Instruments = [Cello, Drums, Flute, Harp],
    Pets = [Cat, Dog, Parrot, Tortoise],
    Groups = [People, Instruments, Pets],
    append(Groups, Houses),
    Houses ins 1..4,
    maplist(all_different, Groups),
    Ada #= Harp,                        % Ada plays the harp.
    Drums in 1 \/ 4,                    % The drummer lives at an end,
    abs(Drums - Cat) #= 3,              % as far as can be from the cat.
    Parrot #= Flute + 1,                % The parrot lives just right of the flute,
    Parrot #= Cello,                    % with the cello.
    Bo #< Cem,                          % Bo lives somewhere left of Cem,
    Bo #= Dog,                          % and has the dog.
    Dee #= Drums #\/ Dee #= Flute,      % Dee plays the drums or the flute.
    label(Houses).

% The clues leave some things open, but not this.
main :- setof(Name, People^House^(street(People, House), member(Name-House, People)), Names), writeln(Names).

% graphfd examples/houses.pl -g main
%> [dee]
