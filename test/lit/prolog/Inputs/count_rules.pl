% Prints how many rules SWI-Prolog's own reader finds in each file.
:- use_module(library(chr)).
:- initialization(main, main).

main(Files) :- forall(member(File, Files), count(File)).

count(File) :-
    setup_call_cleanup(open(File, read, In), rules_in(In, 0, Count), close(In)),
    format("~d~n", [Count]).

rules_in(In, Before, Count) :-
    read_term(In, Term, []),
    (   Term == end_of_file
    ->  Count = Before
    ;   ( Term = (:- op(P, T, N)) -> op(P, T, N) ; true ),
        ( member(Term, [_@_, (_ pragma _), (_<=>_), (_==>_)]) -> Now is Before + 1 ; Now = Before ),
        rules_in(In, Now, Count)
    ).
