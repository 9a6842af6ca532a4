% Loads programs and runs queries on them, for swipl.py.
%
% A request is `run(File, Queries, Watch).` or `spell(Queries).`, with each query as a string. The
% answer has a line for each query. Terms are written as test/dsl/driver.hpp writes them.

:- module(runner, [serve/0]).
:- use_module(library(chr), []).
:- use_module(library(solution_sequences)).

:- dynamic load_error/0, watching/0, noticed/1.

serve :-
    stream_property(Out, alias(user_output)),
    set_stream(Out, encoding(utf8)),
    set_stream(user_input, encoding(utf8)),
    set_prolog_flag(encoding, utf8),
    prompt(_, ''),
    open_null_stream(Null),
    set_stream(Null, alias(user_output)),
    set_output(Null),
    repeat,
    read_term(user_input, Request, [module(runner)]),
    (   Request == end_of_file
    ->  !
    ;   once(answer(Request, Lines)),
        forall(member(Line, Lines), writeln(Out, Line)),
        flush_output(Out),
        fail
    ).

answer(spell(Texts), Lines) :-
    maplist(read_query, Texts, Queries),
    maplist(spelling, Queries, Lines).
answer(run(File, Texts, Watch), Lines) :-
    maplist(read_query, Texts, Queries),
    gensym(program, Module),
    retractall(watching),
    forall(Watch == true, assertz(watching)),
    findall(Flag-Value, current_prolog_flag(Flag, Value), Flags),
    findall(op(Priority, Type, Name), current_op(Priority, Type, user:Name), Operators),
    (   load(Module, File)
    ->  maplist(outcome(Module), Queries, Outcomes)
    ;   findall(rejected-[], member(_, Queries), Outcomes)
    ),
    maplist(restore, Flags),
    maplist(restore, Operators),
    maplist(outcome_line, Outcomes, Lines).

%   Queries are read before the program is, so its flags do not change them.
read_query(Text, Goal-Names) :-
    term_string(Goal, Text, [variable_names(Unsorted), module(runner)]),
    sort(Unsorted, Names).

restore(op(Priority, Type, Name)) :-
    (   current_op(Priority, Type, user:Name)
    ->  true
    ;   op(Priority, Type, user:Name)
    ).
restore(Flag-Value) :-
    (   current_prolog_flag(Flag, Value)
    ->  true
    ;   catch(set_prolog_flag(Flag, Value), _, true)
    ).

load(Module, File) :-
    retractall(load_error),
    catch(load_files(Module:File, []), _, fail),
    \+ load_error,
    current_predicate(Module:'$enumerate_constraints'/1).

user:message_hook(_, Kind, _) :-
    (   Kind == error
    ->  assertz(load_error)
    ;   Kind == warning
    ).

% Running

%   outcome(+Module, +Query, -Outcome): a list of remarks, and the final state of each solution.
outcome(Module, Query, Remarks-States) :-
    retractall(noticed(_)),
    catch(call_with_inference_limit(findall(State, solution(Module, Query, State), Found),
                                    20000, End),
          _, End = error),
    (   End == error
    ->  Remarks = error, States = []
    ;   End == inference_limit_exceeded
    ->  Remarks = limit, States = []
    ;   findall(Remark, noticed(Remark), List),
        atomic_list_concat(List, ' ', Remarks),
        exclude(is_subsumed(Found), Found, States)
    ).

%   A solution that is an instance of another says nothing more.
is_subsumed(States, State) :-
    member(General, States),
    \+ ground(General),
    generalises(General, State),
    \+ generalises(State, General).

generalises(General, Special) :-
    copy_term(General, Pattern),
    \+ \+ ( numbervars(Special, 0, _), foldl(select, Pattern, Special, []) ).

solution(Module, Goal-Names, State) :-
    call_residue_vars(Module:Goal, Residue),
    forall(( member(Variable, Residue), awaited_by(Variable, Delayed) ), waits(Delayed)),
    store(Module, Atoms),
    maplist(arg(2), Names, Values),
    Query =.. [query, 0|Values],
    copy_term_nat([Query|Atoms], State),
    must_be(acyclic, State).

awaited_by(Variable, Delayed) :-
    frozen(Variable, Goals),
    sub_term(Goal, Goals),
    compound(Goal),
    ( Goal = when(_, Delayed) ; Goal = freeze(_, Delayed) ).

%   A goal such as `a > X` can end only in an error, which is raised here.
waits(Delayed) :-
    notice(waiting),
    catch(try_with(3, Delayed), _, try_with(-7, Delayed)).

try_with(Value, Delayed) :-
    copy_term_nat(Delayed, Goal),
    term_variables(Goal, Variables),
    maplist(=(Value), Variables),
    ignore(Goal).

%   One findall/3 would give each atom variables of its own.
store(Module, Atoms) :-
    findall(Place, call_nth(Module:'$enumerate_constraints'(_), Place), Places),
    maplist(stored(Module), Places, Atoms).

stored(Module, Place, Atom) :-
    call_nth(Module:'$enumerate_constraints'(Atom), Place).

notice(Remark) :-
    (   noticed(Remark)
    ->  true
    ;   assertz(noticed(Remark))
    ).

% Watching arithmetic, to tell whether a run kept to the assumptions of a proof

%   Goals under when/2 are expanded only if it is loaded by then.
:- user:use_module(library(when)).

user:goal_expansion(Goal, runner:watched(Name, Left, Right)) :-
    watching,
    compound(Goal),
    compound_name_arguments(Goal, Name, [Left, Right]),
    memberchk(Name, [is, <, >, =<, >=, =:=, =\=]),
    prolog_load_context(module, Module),
    sub_atom(Module, 0, _, _, program).

watched(Name, Left, Right) :-
    watch(Left),
    watch(Right),
    call(Name, Left, Right).

watch(Expression) :-
    forall(( sub_term(Part, Expression),
             catch(Value is Part, _, fail),
             remarkable(Value, Remark) ),
           notice(Remark)).

remarkable(Value, overflow) :-
    integer(Value),
    \+ between(-0x8000000000000000, 0x7fffffffffffffff, Value).
remarkable(Value, negative_zero) :-
    Value == -0.0.

% Writing

outcome_line(Remarks-States, Line) :-
    maplist(state_text, States, Texts),
    sort(Texts, Different),
    atomic_list_concat([Remarks|Different], '\t', Line).

state_text(State, Text) :-
    term_variables(State, Variables),
    foldl(name_variable, Variables, 1, _),
    msort(State, Atoms),
    with_output_to(string(Text), put_terms(result, Atoms)).

name_variable('$variable'(Name), Number, Next) :-
    atom_concat('_', Number, Name),
    Next is Number + 1.

spelling(Goal-Names, Line) :-
    maplist([Name = '$variable'(Name)]>>true, Names),
    term_variables(Goal, Anonymous),
    maplist(=('$variable'('_')), Anonymous),
    comma_list(Goal, Goals),
    with_output_to(string(Line), put_terms(query, Goals)).

put_terms(Style, [First|Rest]) :-
    put_term(Style, First),
    forall(member(Term, Rest), ( write(','), put_term(Style, Term) )).

put_term(_, '$variable'(Name)) :- !,
    write(Name).
put_term(query, Left = Right) :- !,
    put_term(query, Left), write(=), put_term(query, Right).
put_term(_, Float) :- float(Float), !,
    float_class(Float, Class),
    (   Class == nan
    ->  write('~nan')
    ;   Class == infinite
    ->  ( Float > 0 -> write('~inf') ; write('~-inf') )
    ;   format('~~~w', [Float])
    ).
put_term(_, Number) :- number(Number), !,
    write(Number).
put_term(Style, Term) :- compound(Term), !,
    compound_name_arguments(Term, Name, Arguments),
    put_term(Style, Name), write('('), put_terms(Style, Arguments), write(')').
put_term(Style, Constant) :-
    ( Style == query -> write('\'') ; true ),
    (   string(Constant)
    ->  format('"~w"', [Constant])
    ;   Constant == '[]'
    ->  write('\'[]\'')
    ;   write(Constant)
    ).
