% Loading files, and the directives that stand in them.

%! consult(Files): Loads a file, or a list of files, in place of what they defined before. The file user is the keyboard.
consult(Files) :- load(Files, true).

%! .(File, Files): Written [File|Files], it loads these files.
[File|Files] :- consult([File|Files]).

%! reconsult(Files): The same as consult/1.
reconsult(Files) :- consult(Files).

%! load_files(Files, Options): The same as consult/1.
load_files(Files, _) :- consult(Files).

%! compile(Files): The same as consult/1.
compile(Files) :- consult(Files).

%! include(File): The same as consult/1.
include(File) :- consult(File).

%! ensure_loaded(Files): Loads the files that have not been loaded yet.
ensure_loaded(Files) :- load(Files, false).

%! use_module(Files): Like ensure_loaded/1. The libraries are always there, so library(Name) loads nothing.
use_module(Files) :- ensure_loaded(Files).

%! use_module(File, Imports): The same as use_module/1.
use_module(File, _) :- ensure_loaded(File).

load(Files, Again) :-
    (   is_list(Files)
    ->  forall(library:member(File, Files), library:load(File, Again))
    ;   Files == user
    ->  '$consult_user'
    ;   nonvar(Files), Files = library(Name)
    ->  ( known_library(Name) -> true ; warn('there is no library(~q); what it defines is missing', [Name]) )
    ;   format(atom(Path), '~w', [Files]), must_be(ground, Files, consult/1), '$consult'(Path, Again)
    ).

known_library(Name) :-
    memberchk(Name, [aggregate, apply, apply_macros, assoc, between, bounds, clp/clpfd, clpfd, clpz, debug, dif, error,
                     format, gensym, lists, ordsets, pairs, random, readutil, samsort, sets, solution_sequences,
                     statistics, strings, system, terms, time, timeout, when, yall]).

warn(Format, Arguments) :- format(string(Text), Format, Arguments), '$warn'(Text).

%! module(Name, Exports): Makes the file a module: its clauses keep their own predicates, whatever other files define.
module(_, Exports) :-
    partition(library:subsumes_term(op(_, _, _)), Exports, Operators, Predicates),
    forall(library:member(op(Priority, Type, Name), Operators), library:op(Priority, Type, Name)),
    '$module'(Predicates).

%! dynamic Predicates: Declares predicates, each as Name/Arity, whose clauses may be asserted and retracted.
dynamic(Predicates) :- declare(Predicates, dynamic).

%! multifile Predicates: Declares predicates to which several files add clauses.
multifile(Predicates) :- declare(Predicates, multifile).

declare(Predicates, Kind) :-
    (   nonvar(Predicates), ( Predicates = (First, Rest) ; Predicates = [First|Rest] )
    ->  declare(First, Kind), declare(Rest, Kind)
    ;   Predicates == []
    ->  true
    ;   '$declare'(Kind, Predicates)
    ).

%! discontiguous Predicates: Does nothing: a predicate's clauses may always stand apart.
discontiguous(_).

%! meta_predicate Heads: Does nothing.
meta_predicate(_).

%! volatile Predicates: Does nothing.
volatile(_).

%! nondet Predicates: Does nothing.
nondet(_).

%! style_check(Option): Does nothing.
style_check(_).

%! initialization Goal: Calls Goal once the file has loaded.
initialization(Goal) :- ( '$defer'(Goal) -> true ; Goal ).

%! initialization(Goal, When): Like initialization/1. With main as When, the program then ends.
initialization(Goal, When) :- ( When == main -> initialization(( Goal -> halt ; halt(1) )) ; initialization(Goal) ).

%! current_op(Priority, Type, Name): Name is an operator of this Priority and Type.
current_op(Priority, Type, Name) :- '$operators'(All), msort(All, Sorted), member(op(Priority, Type, Name), Sorted).

% What the loader makes of a grammar rule, or of a clause with loops.
expand_clause((Head --> Body), Expanded) :- rule_clause(Head, Body, Clause), expand_clause(Clause, Expanded).
expand_clause((Head :- Body), (Head :- Expanded)) :- expand_loops(Body, Expanded).
