#include "prolog/solve/Catalog.h"

#include "prolog/read/Reader.h"

namespace chrconf::prolog {

bool isProtected(const Functor &F) {
  static constexpr std::string_view Standard =
      " abolish/1 acyclic_term/1 asserta/1 assertz/1 at_end_of_stream/0 at_end_of_stream/1 "
      "atom_chars/2 atom_codes/2 atom_concat/3 atom_length/2 call/4 call/5 call/6 call/7 call/8 "
      "char_code/2 char_conversion/2 clause/2 close/1 close/2 current_char_conversion/2 "
      "current_input/1 current_op/3 current_output/1 current_predicate/1 current_prolog_flag/2 "
      "discontiguous/1 dynamic/1 flush_output/0 flush_output/1 get_byte/1 get_byte/2 get_char/1 "
      "get_char/2 get_code/1 get_code/2 halt/1 initialization/1 multifile/1 nl/1 number_chars/2 "
      "number_codes/2 numbervars/3 op/3 open/3 open/4 peek_byte/1 peek_byte/2 peek_char/1 "
      "peek_char/2 peek_code/1 peek_code/2 phrase/2 phrase/3 predicate_property/2 put_byte/1 "
      "put_byte/2 put_char/1 put_char/2 put_code/1 put_code/2 read/1 read/2 read_term/2 "
      "read_term/3 retract/1 retractall/1 set_input/1 set_output/1 set_prolog_flag/2 "
      "set_stream_position/2 stream_property/2 sub_atom/5 subsumes_term/2 term_variables/2 "
      "unify_with_occurs_check/2 write/2 write_canonical/1 write_canonical/2 write_term/2 "
      "write_term/3 writeq/2 ";
  return isBasic(F) || Standard.find(" " + indicator(F) + " ") != std::string_view::npos;
}

bool isBasic(const Functor &F) {
  if (F.second > 3)
    return false;
  const Term T = make(F.first, Terms(F.second, Term::integer(0)));
  return isAnyOf(T, {"true", "fail", "false", "!", "nl", "halt", "repeat"}, 0) ||
         isAnyOf(T,
                 {"\\+", "call", "once", "var", "nonvar", "atom", "number", "atomic", "compound",
                  "integer", "float", "callable", "ground", "write", "writeq", "throw"},
                 1) ||
         isAnyOf(T, {",",   ";",   "->",   "*->",  "=",       "\\=",    "==",       "\\==", "is",
                     "<",   ">",   "=<",   ">=",   "=:=",     "=\\=",   "@<",       "@>",   "@=<",
                     "@>=", "=..", "call", "sort", "keysort", "length", "copy_term"},
                 2) ||
         isAnyOf(T, {"functor", "arg", "findall", "bagof", "setof", "catch", "compare", "call"}, 3);
}

bool isOutput(const Term &Goal) {
  // `~@` runs a goal, and a sink such as `atom(A)` binds a variable.
  if (isAnyOf(Goal, {"format"}, 2) || isAnyOf(Goal, {"format", "debug"}, 3))
    return Goal.arg(Goal.arity() - 2).name().str().find("~@") == std::string::npos &&
           (!is(Goal, "format", 3) || isAtom(Goal.arg(0)));
  return isAnyOf(Goal, {"nl", "flush_output", "ttyflush"}, 0) ||
         isAnyOf(Goal,
                 {"write", "writeln", "writeq", "print", "write_canonical", "display", "format",
                  "tab", "put_char", "put", "nl", "flush_output", "portray_clause", "writef",
                  "chr_show_store"},
                 1) ||
         isAnyOf(Goal,
                 {"write", "writeln", "writeq", "print", "write_canonical", "write_term", "tab",
                  "put_char", "print_message", "portray_clause", "writef", "printf"},
                 2) ||
         is(Goal, "write_term", 3);
}

bool isMonotonicTypeTest(const Term &Goal) {
  return isAnyOf(Goal,
                 {"nonvar", "ground", "atom", "number", "integer", "float", "atomic", "compound",
                  "callable", "is_list", "string"},
                 1);
}

bool isFiniteDomainGoal(const Term &Goal) {
  return isAnyOf(Goal, {"#=", "#\\=", "#<", "#>", "#=<", "#>="}, 2);
}

// Solutions come in SWI-Prolog's order. `error` is undefined, and so ends an evaluation.
static constexpr std::u32string_view LibraryText = UR"prolog(
not(G) :- \+ call(G).
once(G) :- call(G), !.
ignore(G) :- ( call(G) -> true ; true ).
forall(C, G) :- \+ ( call(C), \+ call(G) ).
catch(G, _, _) :- call(G).
X \= Y :- \+ X = Y.
?=(X, Y) :- ( X == Y -> true ; \+ '$unifiable'(X, Y) ).
dif(X, Y) :- X \== Y, ( '$unifiable'(X, Y) -> error ; true ).
subsumes_term(G, S) :- \+ \+ ( term_variables(S, Vs), G = S, term_variables(Vs, Ws), Vs == Ws ).
X \=@= Y :- \+ X =@= Y.
otherwise.
unproved_mode(_, _).
unify_with_occurs_check(X, X).
unifiable(X, Y, L) :- '$unifiable'(X, Y), ( var(L), X == Y -> L = [] ; error ).
freeze(X, G) :- ( nonvar(X) -> call(G) ; error ).
when(C, G) :- ( nonvar(C), ( C = ground(_) ; C = nonvar(_) ), call(C) -> call(G) ; error ).

'$fd'(E, V) :- ( ground(E), '$fd_term'(E), V is E, integer(V) -> true ; error ).
'$fd_term'(E) :- integer(E), !.
'$fd_term'(E) :- E =.. [F, A], member(F, [-, abs, \, msb]), '$fd_term'(A).
'$fd_term'(E) :-
  E =.. [F, A, B], member(F, [+, -, *, //, div, mod, rem, min, max, ^, <<, >>, /\, \/, xor]),
  '$fd_term'(A), '$fd_term'(B).
'#='(X, Y) :-
  ( var(X) -> '$fd'(Y, V), X = V ; var(Y) -> '$fd'(X, V), Y = V ; '$fd'(X, A), '$fd'(Y, B), A =:= B ).
'#\\='(X, Y) :- '$fd'(X, A), '$fd'(Y, B), A =\= B.
'#<'(X, Y) :- '$fd'(X, A), '$fd'(Y, B), A < B.
'#=<'(X, Y) :- '$fd'(X, A), '$fd'(Y, B), A =< B.
'#>'(X, Y) :- '#<'(Y, X).
'#>='(X, Y) :- '#=<'(Y, X).

between(L, H, X) :-
  ( integer(L), integer(H) -> true ; error ),
  ( var(X) -> '$count'(L, H, X) ; integer(X) -> L =< X, X =< H ; error ).
'$count'(L, H, X) :- L =< H, ( X = L ; M is L + 1, '$count'(M, H, X) ).
succ(X, Y) :-
  ( integer(X), X >= 0, ( var(Y) ; integer(Y), Y >= 0 ) -> Y is X + 1
  ; var(X), integer(Y), Y >= 0 -> Y > 0, X is Y - 1
  ; error ).
plus(X, Y, Z) :-
  ( integer(X), integer(Y), ( var(Z) ; integer(Z) ) -> Z is X + Y
  ; var(X), integer(Y), integer(Z) -> X is Z - Y
  ; var(Y), integer(X), integer(Z) -> Y is Z - X
  ; error ).
numlist(L, H, Xs) :- findall(X, between(L, H, X), [Y|Ys]), Xs = [Y|Ys].

length(L, N) :-
  ( '$partial'(L), var(N) -> '$length'(L, 0, N)
  ; '$partial'(L), integer(N), N >= 0 -> '$exactly'(N, L)
  ; error ).
'$partial'(L) :- ( var(L) -> true ; L = [_|T] -> '$partial'(T) ; L == [] ).
'$length'([], N, N).
'$length'([_|T], K, N) :- M is K + 1, '$length'(T, M, N).
'$exactly'(N, L) :- ( N =:= 0 -> L = [] ; L = [_|T], M is N - 1, '$exactly'(M, T) ).

member(X, [X|_]).
member(X, [_|T]) :- member(X, T).
memberchk(X, L) :- ( '$partial'(L) -> true ; error ), member(X, L), !.
append([], L, L).
append([H|T], L, [H|R]) :- append(T, L, R).
append(Ls, R) :- ( Ls == [] -> R = [] ; is_list(Ls) -> Ls = [L|T], append(L, S, R), append(T, S) ; error ).
prefix(P, L) :- append(P, _, L).
select(X, [X|T], T).
select(X, [H|T], [H|R]) :- select(X, T, R).
select(X, [X|T], Y, [Y|T]).
select(X, [H|T], Y, [H|R]) :- select(X, T, Y, R).
selectchk(X, L, R) :- select(X, L, S), !, R = S.
nextto(X, Y, [X,Y|_]).
nextto(X, Y, [_|T]) :- nextto(X, Y, T).
last([X], X).
last([_,H|T], X) :- last([H|T], X).
reverse(L, R) :- '$reverse'(L, [], R).
'$reverse'([], R, R).
'$reverse'([H|T], S, R) :- '$reverse'(T, [H|S], R).
same_length([], []).
same_length([_|S], [_|T]) :- same_length(S, T).
permutation(L, P) :- ( L == [] -> P = [] ; is_list(L) -> P = [H|T], select(H, L, R), permutation(R, T) ; error ).
nth0(I, L, X) :- '$nth'(0, I, L, X, _).
nth1(I, L, X) :- '$nth'(1, I, L, X, _).
nth0(I, L, X, R) :- '$nth'(0, I, L, X, R).
nth1(I, L, X, R) :- '$nth'(1, I, L, X, R).
'$nth'(B, I, L, X, R) :-
  ( var(I) -> '$search'(L, B, I, X, R)
  ; integer(I), I >= 0 -> N is I - B, N >= 0, '$exactly'(N, P), append(P, [X|T], L), append(P, T, R)
  ; error ).
'$search'([X|T], I, I, X, T).
'$search'([H|T], K, I, X, [H|R]) :- M is K + 1, '$search'(T, M, I, X, R).
delete([], _, []).
delete([H|T], X, R) :- ( H \= X -> R = [H|S] ; R = S ), delete(T, X, S).
subtract(L, D, R) :-
  ( var(L) -> error ; L == [] -> R = []
  ; L = [H|T], ( memberchk(H, D) -> R = S ; R = [H|S] ), subtract(T, D, S) ).
intersection(L, M, R) :-
  ( var(L) -> error ; L == [] -> R = []
  ; L = [H|T], ( memberchk(H, M) -> R = [H|S] ; R = S ), intersection(T, M, S) ).
union(L, M, R) :- subtract(L, M, D), append(D, M, R).
subset(L, M) :- ( var(L) -> error ; L == [] -> true ; L = [H|T], memberchk(H, M), subset(T, M) ).
list_to_set(L, S) :- ( is_list(L) -> '$distinct'(L, [], R), S = R ; error ).
'$distinct'([], _, []).
'$distinct'([H|T], Seen, R) :- ( '$identical'(H, Seen) -> R = S ; R = [H|S] ), '$distinct'(T, [H|Seen], S).
'$identical'(X, L) :- member(Y, L), X == Y.
is_set(L) :- is_list(L), '$distinct'(L, [], S), S == L.
flatten(L, F) :- '$flatten'(L, R, []), F = R.
'$flatten'(X, R, T) :-
  ( X == [] -> R = T ; nonvar(X), X = [A|B] -> '$flatten'(A, R, S), '$flatten'(B, S, T) ; R = [X|T] ).
'$list'(L) :- ( is_list(L) -> true ; error ).
sum_list(L, S) :- '$list'(L), '$sum'(L, 0, S).
sumlist(L, S) :- sum_list(L, S).
'$sum'([], S, S).
'$sum'([H|T], A, S) :- B is A + H, '$sum'(T, B, S).
max_list(L, M) :- '$list'(L), L = [H|T], '$max'(T, H, M).
'$max'([], M, M).
'$max'([H|T], A, M) :- B is max(A, H), '$max'(T, B, M).
min_list(L, M) :- '$list'(L), L = [H|T], '$min'(T, H, M).
'$min'([], M, M).
'$min'([H|T], A, M) :- B is min(A, H), '$min'(T, B, M).
max_member(M, L) :- msort(L, S), last(S, M).
min_member(M, L) :- msort(L, [M|_]).
pairs_keys_values([], [], []).
pairs_keys_values([K-V|T], [K|Ks], [V|Vs]) :- pairs_keys_values(T, Ks, Vs).
pairs_keys(P, Ks) :- pairs_keys_values(P, Ks, _).
pairs_values(P, Vs) :- pairs_keys_values(P, _, Vs).

sort(L, S) :- sort(0, @<, L, S).
msort(L, S) :- sort(0, @=<, L, S).
keysort(L, S) :- ( is_list(L), \+ ( member(P, L), \+ subsumes_term(_-_, P) ) -> sort(1, @=<, L, S) ; error ).
list_to_ord_set(L, S) :- sort(L, S).
'$ordered'(L) :- ( sort(L, S), S == L -> true ; error ).
ord_memberchk(X, L) :- '$ordered'(L), '$identical'(X, L), !.
ord_union(A, B, U) :- '$ordered'(A), '$ordered'(B), append(A, B, L), sort(L, U).
ord_add_element(A, X, U) :- ord_union(A, [X], U).
ord_subtract(A, B, D) :- '$ordered'(A), '$ordered'(B), '$distinct'(A, B, R), D = R.
ord_del_element(A, X, D) :- ord_subtract(A, [X], D).
ord_intersection(A, B, I) :- ord_subtract(A, B, D), ord_subtract(A, D, I).
ord_subset(A, B) :- ord_subtract(A, B, []).

maplist(_, []).
maplist(G, [X|Xs]) :- call(G, X), maplist(G, Xs).
maplist(_, [], []).
maplist(G, [X|Xs], [Y|Ys]) :- call(G, X, Y), maplist(G, Xs, Ys).
maplist(_, [], [], []).
maplist(G, [X|Xs], [Y|Ys], [Z|Zs]) :- call(G, X, Y, Z), maplist(G, Xs, Ys, Zs).
foldl(_, [], A, A).
foldl(G, [X|Xs], A, R) :- call(G, X, A, B), foldl(G, Xs, B, R).
partition(_, [], [], []).
partition(G, [X|Xs], I, E) :- ( call(G, X) -> I = [X|J], E = F ; I = J, E = [X|F] ), partition(G, Xs, J, F).
include(G, L, I) :- partition(G, L, I, _).
exclude(G, L, E) :- partition(G, L, _, E).
setof(T, G, S) :- bagof(T, G, L), sort(L, S).
bagof(T, G, L) :-
  '$quantified'(G, T, B, Inner), term_variables(B, Vs), term_variables(B-Inner, Ws),
  ( Vs == Ws -> findall(T, Inner, [H|R]), L = [H|R] ; error ).
'$quantified'(G, B0, B, Inner) :-
  ( nonvar(G), G = V^H -> '$quantified'(H, B0-V, B, Inner) ; B = B0, Inner = G ).
aggregate_all(How, G, R) :-
  ( How == count -> findall(x, G, L), length(L, R)
  ; nonvar(How), How = sum(X) -> findall(X, G, L), sum_list(L, R)
  ; nonvar(How), How = bag(X) -> findall(X, G, R)
  ; error ).

atom_length(A, N) :- atom_codes(A, Cs), length(Cs, N).
atom_concat(A, B, C) :- atomic_list_concat([A, B], D), ( ( var(C) ; atom(C) ) -> C = D ; error ).
char_code(A, C) :- ( atom(A), atom_length(A, 1) -> atom_codes(A, [C]) ; var(A) -> atom_codes(A, [C]) ; error ).
atom_chars(A, Chars) :-
  ( nonvar(A) -> atom_codes(A, Cs), '$chars'(Cs, L), ( var(Chars) -> Chars = L ; L == Chars -> true ; error )
  ; is_list(Chars) -> '$chars'(Cs, Chars), atom_codes(A, Cs)
  ; error ).
'$chars'([], []).
'$chars'([C|Cs], [A|As]) :- char_code(A, C), '$chars'(Cs, As).
)prolog";

const Database &library() {
  static const Database Library = [] {
    Database Read;
    const SyntaxSettings Syntax;
    Reader Sentences(LibraryText, Syntax);
    while (const std::optional<Sentence> S = Sentences.next()) {
      const bool HasBody = is(S->Value, ":-", 2);
      const Term Head = HasBody ? S->Value.arg(0) : S->Value;
      Read.Predicates[functorOf(Head)].push_back(
          {Head, HasBody ? S->Value.arg(1) : make("true"), S->Variables});
    }
    return Read;
  }();
  return Library;
}

} // namespace chrconf::prolog
