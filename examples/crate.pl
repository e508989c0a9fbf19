% Five parcels that fill a crate of 5 by 4 exactly. The picture shows one way.

parcel(a, 3, 2).
parcel(b, 2, 3).
parcel(c, 1, 2).
parcel(d, 2, 2).
parcel(e, 2, 1).

packing(Parcels) :-
    findall(parcel(_, Width, _, Height, Name), parcel(Name, Width, Height), Parcels),
    maplist(inside, Parcels),
    disjoint2(Parcels),
    term_variables(Parcels, Corners),
    label(Corners).

inside(parcel(X, Width, Y, Height, _)) :- X in 0..(5 - Width), Y in 0..(4 - Height).

name_at(Parcels, Column, Row, Name) :-
    member(parcel(X, Width, Y, Height, Name), Parcels),
    X =< Column, Column < X + Width, Y =< Row, Row < Y + Height.

main :-
    packing(Parcels),
    forall(between(0, 3, Row), ( forall((between(0, 4, Column), name_at(Parcels, Column, Row, Name)), write(Name)), nl )).

% graphfd examples/crate.pl -g main
%> aaabb
%> aaabb
%> cddbb
%> cddee
