% Asks SWI-Prolog what queries of a CHR file give. It shares nothing with chrconf.

:- use_module(library(chr)).

say(Text) :- format(user_output, "~Noracle: ~w~n", [Text]).

user:message_hook(_, error, _) :- flag(errors, N, N + 1), fail.

% load(+File, -Module): Module is where the file's constraints and operators are. It fails for a
% file with errors, such as one in another dialect, since SWI-Prolog then runs some other program.
load(File, Module) :-
    gensym(program, Into),
    Into:use_module(library(chr/chr_runtime), [find_chr_constraint/1]),
    with_output_to(string(_), load_files(Into:File, [silent(true), encoding(utf8)])),
    flag(errors, 0, 0),
    absolute_file_name(File, Path),
    (   source_file_property(Path, module(Own)) -> Module = Own ; Module = Into ).

% result(+Module, +Goal, +Variables, -Result): the set of answers and the printed lines, with the
% variables numbered; or 'endless', or 'error'.
result(Module, Goal, Variables, Result) :-
    catch(with_output_to(string(Text),
                         call_with_inference_limit(findall(A, answer(Module, Goal, Variables, A), All),
                                                   300000, How)),
          _, How = error),
    (   How == inference_limit_exceeded -> Result = endless
    ;   How == error -> Result = error
    ;   All == [] -> Result = failure
    ;   sort(All, Answers),
        split_string(Text, "\n", "", Lines),
        msort(Lines, Printed),
        Result = Answers-Printed
    ).

answer(Module, Goal, Variables, Values-Store) :-
    call(Module:Goal),
    store(Module, Atoms),
    copy_term(Variables-Atoms, Values-Copies, _),
    numbervars(Values, 0, _),
    term_variables(Copies, Locals),
    maplist(=('_'), Locals),
    msort(Copies, Store).

% The atoms keep their variables, which findall/3 alone would copy.
store(Module, Atoms) :- collect(Module, 1, Atoms).

collect(Module, N, [Atom|Atoms]) :-
    call_nth(chr_runtime:current_chr_constraint(Module:Atom), N),
    !,
    Next is N + 1,
    collect(Module, Next, Atoms).
collect(_, _, []).

% replay(+File, +Witnesses): says of each pair of queries whether their results differ, and of each
% single query whether it ends.
replay(File, Witnesses) :-
    load(File, Module),
    forall(member(Texts, Witnesses),
           (   catch(replayed(Module, Texts, Verdict), _, Verdict = error), say(Verdict) )).

replayed(Module, Texts, Verdict) :-
    maplist(result_of_text(Module), Texts, Results),
    (   memberchk(error, Results) -> Verdict = error
    ;   memberchk(endless, Results) -> Verdict = endless
    ;   sort(Results, [_]) -> Verdict = same
    ;   Verdict = differ
    ).

result_of_text(Module, Text, Result) :-
    term_string(Goal, Text, [module(Module), variable_names(Names)]),
    msort(Names, Variables),
    result(Module, Goal, Variables, Result).

% judge(+Files, +Pool, +Facts): says of each file whether some query of up to four atoms of Pool
% is endless, or has alike orders with different results. A fact is used once in a query.
judge(Files, PoolText, FactsText) :-
    term_string(Pool, PoolText),
    term_string(Facts, FactsText),
    forall(member(File, Files), ( load(File, Module), judged(Module, Pool, Facts, V), say(V) )).

judged(Module, Pool, Facts, Verdict) :-
    between(1, 4, Length),
    length(Query, Length),
    query(Query, Pool, Facts),
    stretches(Query, Facts, Stretches),
    maplist(ascending, Stretches),
    term_variables(Query, Variables),
    findall(Result,
            ( maplist(permutation, Stretches, Parts),
              append(Parts, Order),
              result(Module, maplist(call, Order), Variables, Result) ),
            Results),
    exclude(==(error), Results, Ended),
    (   memberchk(endless, Ended) -> Verdict = endless
    ;   sort(Ended, [_, _|_]) -> Verdict = differ
    ),
    !.
judged(_, _, _, same).

is_fact(Atom, Facts) :- functor(Atom, Name, Arity), memberchk(Name/Arity, Facts).

query([], _, _).
query([Atom|Atoms], Pool, Facts) :-
    select(Pattern, Pool, Others),
    copy_term(Pattern, Atom),
    (   is_fact(Atom, Facts) -> query(Atoms, Others, Facts) ; query(Atoms, Pool, Facts) ).

% Each command is a stretch by itself.
stretches([], _, []).
stretches([Atom|Atoms], Facts, Stretches) :-
    stretches(Atoms, Facts, Later),
    (   is_fact(Atom, Facts), Later = [[Next|More]|Rest], is_fact(Next, Facts)
    ->  Stretches = [[Atom, Next|More]|Rest]
    ;   Stretches = [[Atom]|Later]
    ).

ascending(Atoms) :- msort(Atoms, Sorted), Sorted == Atoms.
