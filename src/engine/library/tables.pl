% Constraints given by a table of tuples, or by an automaton.

%! tuples_in(Tuples, Relation): Each of the Tuples, a list of variables, equals one of the lists in Relation.
tuples_in(Tuples, Relation) :-
    must_be(list(list), Tuples, tuples_in/2),
    must_be(list(list(integer)), Relation, tuples_in/2),
    maplist(library:tuple_in(Relation), Tuples).

tuple_in(Relation, Tuple) :-
    include(library:same_length(Tuple), Relation, Rows),
    Rows \== [],
    maplist(library:items(val), Rows, Values),
    items(tuple, Values, Table),
    ( Tuple == [] -> true ; items(var, Tuple, Items), global(in_relation(Items, Table)) ).

%! table(Tuples, Relation): Like tuples_in/2. An entry of Relation may also be a finite domain, such as 1..3.
table(Tuples, Relation) :-
    must_be(list(list), Relation, table/2),
    findall(Row, library:( member(Ranges, Relation), maplist(library:value_in, Ranges, Row) ), Rows),
    tuples_in(Tuples, Rows).

value_in(Range, Value) :- ( integer(Range) -> Value = Range ; Value in Range, indomain(Value) ).

%! table(Tuples, Relation, Options): Like table/2. The Options are ignored.
table(Tuples, Relation, _) :- table(Tuples, Relation).

%! relation(X, Pairs, Y): Pairs has Value-Domain for each value that X may take, and Y then lies in that Domain.
relation(X, Pairs, Y) :- maplist(library:pair_row, Pairs, Rows), table([[X, Y]], Rows).

pair_row(Value-Range, [Value, Range]).

%! automaton(Symbols, Nodes, Arcs): Symbols lead along arc(From, Symbol, To) from a source(Node) to a sink(Node).
automaton(Symbols, Nodes, Arcs) :- automaton(_, _, Symbols, Nodes, Arcs, [], [], []).

%! automaton(Items, Template, Symbols, Nodes, Arcs, Counters, Initial, Final): Like automaton/3. arc(From, Symbol, To, Values) updates the Counters, from them and from the Template of the current item. Values may be (If -> Values ; Else).
automaton(Items, Template, Symbols, Nodes, Arcs, Counters, Initial, Final) :-
    automaton(Items, Template, Symbols, Nodes, Arcs, Counters, Initial, Final, []).

%! automaton(Items, Template, Symbols, Nodes, Arcs, Counters, Initial, Final, Options): Like automaton/8. The option counterseq(Values) gives the counters at the start and after each item.
automaton(Items, Template, Symbols, Nodes, Written, Counters, Initial, Final, Options) :-
    integers(Symbols, automaton/8),
    must_be(list(compound), Nodes, automaton/8),
    must_be(list(compound), Written, automaton/8),
    foldl(library:guarded_arcs(1), Written, Guarded, []),
    pairs_keys_values(Guarded, Guards, Arcs),
    positions(Arcs, automaton/8, Numbers),
    ( var(Items) -> Items = Symbols ; true ),
    findall(State, library:mentioned_state(Nodes, Arcs, State), Mentioned),
    sort(Mentioned, States),
    maplist(library:transition(States, Counters), Arcs, Numbers, Rows, Updates),
    foldl(library:step, Symbols, Steps, First, Last),
    state_among(source, Nodes, States, First),
    state_among(sink, Nodes, States, Last),
    tuples_in(Steps, Rows),
    cumlist(library:count_step(Template-Counters-Guards-Updates, Numbers), Items, Steps, Initial, Later),
    last([Initial|Later], Values),
    maplist(library:(#=), Final, Values),
    maplist(library:automaton_option([Initial|Later]), Options).

% A conditional arc becomes an arc for each branch, with the formula under which it may be taken.
guarded_arcs(Open, Arc, Guarded, Rest) :-
    (   Arc = arc(From, Symbol, To, Update), nonvar(Update), ( Update = (If -> Values ; Else) ; Update = (If -> Values) )
    ->  Guarded = [(Open #/\ If)-arc(From, Symbol, To, Values)|More],
        ( var(Else) -> More = Rest ; guarded_arcs(Open #/\ #\ If, arc(From, Symbol, To, Else), More, Rest) )
    ;   Guarded = [Open-Arc|Rest]
    ).

automaton_option(History, Option) :-
    ( Option = counterseq(Values) -> Values = History ; domain_error(automaton_option, Option) ).

mentioned_state(Nodes, _, State) :- member(Node, Nodes), arg(1, Node, State).
mentioned_state(_, Arcs, State) :- member(Arc, Arcs), ( arg(1, Arc, State) ; arg(3, Arc, State) ).

transition(States, Counters, Arc, Number, [Source, Symbol, Target, Number], Values) :-
    (   Arc = arc(From, Symbol, To) -> Values = Counters
    ;   Arc = arc(From, Symbol, To, Values), is_list(Values) -> true
    ;   domain_error(automaton_arc, Arc)
    ),
    once(library:nth1(Source, States, From)),
    once(library:nth1(Target, States, To)).

% A step is a row of the transition table, whose last column tells which arc it takes.
step(Symbol, [Before, Symbol, After, _], Before, After).

state_among(Role, Nodes, States, State) :-
    Node =.. [Role, Name],
    findall(Number, library:( member(Node, Nodes), nth1(Number, States, Name) ), Numbers),
    list_to_fdset(Numbers, Set),
    State in_set Set.

count_step(Pattern, Numbers, Item, [_, _, _, Arc], Before, After) :-
    '$copy_plain'(Pattern, Item-Before-Guards-Updates),
    maplist(library:arc_guard(Arc), Numbers, Guards),
    transpose(Updates, Choices),
    maplist(library:next_value(Arc), Before, Choices, After).

arc_guard(Arc, Number, Guard) :- ( Guard == 1 -> true ; Arc #= Number #=> Guard ).

% Where every arc adds a constant, a table of those prunes more than a variable for each arc.
next_value(Arc, Before, Expressions, After) :-
    (   maplist(library:increment(Before), Expressions, Amounts)
    ->  element(Arc, Amounts, Amount), After #= Before + Amount
    ;   maplist(library:(#=), Values, Expressions), element(Arc, Values, After)
    ).

increment(Before, Expression, Amount) :-
    ( Expression == Before -> Amount = 0 ; nonvar(Expression), Expression = X + Amount, X == Before, integer(Amount) ).
