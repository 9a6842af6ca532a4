% Runs in SWI-Prolog the queries that run_on_machine has run, for agreement.py.
%
% It reads that program's output, and writes for each query a line with a verdict, the file, the
% query and, where they differ, both outcomes.

:- module(agreement, [serve/0]).
:- use_module(library(chr), []).
:- use_module(library(solution_sequences)).

:- dynamic loaded/2, load_error/0.

serve :-
    stream_property(Out, alias(user_output)),
    stream_property(In, alias(user_input)),
    forall(member(Stream, [In, Out]), set_stream(Stream, encoding(utf8))),
    prompt(_, ''),
    open_null_stream(Null),
    set_stream(Null, alias(user_output)),
    set_output(Null),
    open_string("", Empty),
    set_stream(Empty, alias(user_input)),
    set_input(Empty),
    repeat,
    read_term(In, Request, [module(agreement)]),
    (   Request = query(File, Goal, Variables, Outcomes)
    ->  once(verdict(File, Goal, Variables, Outcomes, Verdict, Detail)),
        \+ \+ ( numbervars(Goal-Detail, 0, _),
                format(Out, "~w\t~w\t~q\t~q~n", [Verdict, File, Goal, Detail]) ),
        flush_output(Out),
        fail
    ;   !
    ).

verdict(_, _, _, [stuck(Culprit)|_], stuck, Culprit).
verdict(_, _, _, [limit|_], limit, '').
verdict(File, Goal, Variables, [First|Others], Verdict, Detail) :-
    module_of(File, Module),
    outcome(Module, Goal, Variables, Real),
    (   agree(exactly, First, Real)
    ->  functor(Real, Ending, _), atom_concat(same_, Ending, Verdict), Detail = ''
    ;   Detail = [machine(First), real(Real)],
        difference(First, Others, Real, Found),
        excuse(Found, Module, File, Goal-Variables, [First|Others], Verdict)
    ).
verdict(_, _, _, _, rejected, '').

difference(_, _, limit, swipl_limit).
difference(First, Others, Real, choice) :-
    member(Other, [First|Others]),
    agree(loosely, Other, Real).
difference(_, Others, _, unsearched) :-
    member(Other, Others),
    memberchk(Other, [more, limit, stuck(_)]).
difference(_, _, _, different).

%   SWI-Prolog checks no mode, and checks types only when it debugs.
excuse(different, Module, _, _, [error(Atom, _)|_], declaration) :-
    functor(Atom, Name, _),
    clause(Module:'$enumerate_constraints'(Name, _), _).
excuse(Verdict, _, File, Goal-Variables, Outcomes, compiler) :-
    memberchk(Verdict, [different, unsearched]),
    plain_module_of(File, Module),
    outcome(Module, Goal, Variables, Real),
    member(Outcome, Outcomes),
    agree(loosely, Outcome, Real).
excuse(Verdict, _, _, _, _, Verdict).

agree(_, endless, limit).
agree(_, error(_, Text), error(_, Text)).
agree(How, finished(Answers, Text), finished(RealAnswers, Text)) :-
    maplist(alike(How), Answers, RealAnswers).

%   Alternative 0 also adds each constraint's atoms in SWI-Prolog's order.
alike(exactly, answer(Values, Store), answer(RealValues, RealAtoms)) :-
    Store =.. [_|Atoms],
    by_constraint(Atoms, Sorted),
    by_constraint(RealAtoms, RealSorted),
    Values-Sorted =@= RealValues-RealSorted.
alike(loosely, answer(Values, Store), answer(RealValues, RealAtoms)) :-
    Store =.. [_|Atoms],
    bag(Values, Atoms, Bag),
    bag(RealValues, RealAtoms, Bag).

by_constraint(Atoms, Sorted) :-
    map_list_to_pairs([Atom, Name/Arity]>>functor(Atom, Name, Arity), Atoms, Pairs),
    keysort(Pairs, Sorted).

%   Only the variables that the query reaches are told apart.
bag(Values, Atoms, Named-Sorted) :-
    copy_term(Values-Atoms, Named-Copies),
    numbervars(Named, 0, _),
    term_variables(Copies, Others),
    maplist(=('$VAR'('_')), Others),
    msort(Copies, Sorted).

% Loading

module_of(File, Module) :-
    (   loaded(File, Module)
    ->  true
    ;   retractall(load_error),
        gensym(program, Target),
        (   catch(call_with_inference_limit(load_files(Target:File, []), 50000000, _), _, fail),
            \+ load_error,
            absolute_file_name(File, Path),
            ( source_file_property(Path, module(Module)) -> true ; Module = Target ),
            current_predicate(Module:'$enumerate_constraints'/1)
        ->  true
        ;   Module = rejected
        ),
        assertz(loaded(File, Module))
    ),
    Module \== rejected.

%   The file without two things that make the compiler depart from the refined semantics: its
%   optimiser, and its merging of clauses, which can try a later rule before an earlier one.
plain_module_of(File, Module) :-
    file_base_name(File, Base),
    atom_concat(plain_, Base, Copy),
    read_file_to_string(File, Text, []),
    setup_call_cleanup(open(Copy, write, Out), write(Out, Text), close(Out)),
    Merge = clean_code:merge_clauses(Clauses, Merged),
    Option = chr_compiler_options:handle_option(Name, _),
    setup_call_cleanup(
        ( wrap_predicate(Merge, plain, _, Merged = Clauses),
          wrap_predicate(Option, plain, Obey, ( memberchk(Name, [debug, optimize]) -> true ; Obey )) ),
        module_of(Copy, Module),
        forall(member(Wrapped, [Merge, Option]), unwrap_predicate(Wrapped, plain))).

user:message_hook(_, Kind, _) :-
    (   Kind == error
    ->  assertz(load_error)
    ;   Kind == warning
    ).

% Running

%   Each query starts from the state in which loading left the database and the global variables.
outcome(Module, Goal, Variables, Outcome) :-
    findall(Key-Value,
            ( nb_current(Key, Value), \+ sub_atom(Key, 0, _, _, $), atomic(Value) ),
            Globals),
    with_output_to(string(Printed), snapshot(answers(Module, Goal, Variables, Ending))),
    forall(member(Key-Value, Globals), nb_setval(Key, Value)),
    without_variable_names(Printed, Text),
    (   Ending = finished(Answers) -> Outcome = finished(Answers, Text)
    ;   Ending = error(Error) -> Outcome = error(Error, Text)
    ;   Outcome = limit
    ).

answers(Module, Goal, Variables, Ending) :-
    catch(call_with_inference_limit(findall(Answer, answer(Module, Goal, Variables, Answer), Answers),
                                    1000000, End),
          Error, true),
    (   nonvar(Error) -> copy_term_nat(error(Error), Ending)
    ;   End == inference_limit_exceeded -> Ending = limit
    ;   Ending = finished(Answers)
    ).

answer(Module, Goal, Variables, Answer) :-
    call(Module:Goal),
    % One findall/3 would give each atom variables of its own.
    aggregate_all(count, Module:'$enumerate_constraints'(_), Count),
    findall(Place, between(1, Count, Place), Places),
    foldl(stored(Module), Places, [], Atoms),
    copy_term_nat(answer(Variables, Atoms), Answer).

stored(Module, Place, Newer, [Atom|Newer]) :-
    call_nth(Module:'$enumerate_constraints'(Atom), Place).

without_variable_names(Printed, Text) :-
    string_codes(Printed, Codes),
    phrase(unnamed(Plain), Codes),
    !,
    string_codes(Text, Plain).

unnamed([0'_|Rest]) --> "_", ( "G" ; "" ), digit, digit, digits, !, unnamed(Rest).
unnamed([Code|Rest]) --> [Code], !, unnamed(Rest).
unnamed([]) --> [].

digits --> ( digit -> digits ; [] ).
digit --> [Code], { code_type(Code, digit) }.
