#include "prolog/solve/Library.h"

#include "prolog/read/Reader.h"

namespace chrconf::prolog {

// `'$unknown'` gives up, and `'$error'` raises an error.
static constexpr std::u32string_view PureLibraryText = UR"prolog(
not(G) :- \+ call(G).
once(G) :- call(G), !.
ignore(G) :- ( call(G) -> true ; true ).
forall(C, G) :- \+ ( call(C), \+ call(G) ).
X \= Y :- \+ X = Y.
?=(X, Y) :- ( X == Y -> true ; \+ '$unifiable'(X, Y) ).
subsumes_term(G, S) :- \+ \+ ( term_variables(S, Vs), G = S, term_variables(Vs, Ws), Vs == Ws ).
X \=@= Y :- \+ X =@= Y.
otherwise.
unproved_mode(_, _).
unify_with_occurs_check(X, X).
unifiable(X, Y, L) :- '$unifiable'(X, Y), ( var(L), X == Y -> L = [] ; '$unknown' ).

'$fd'(E, V) :- ( ground(E), '$fd_term'(E), V is E, integer(V) -> true ; '$unknown' ).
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
  '$integer'(L), ( ( H == inf ; H == infinite ) -> U = inf ; '$integer'(H), U = H ),
  ( var(X) -> L =< U, '$count'(L, U, X) ; '$integer'(X), L =< X, X =< U ).
'$integer'(X) :- ( integer(X) -> true ; '$expected'(integer, X) ).
'$count'(L, H, X) :- ( L == H -> X = L ; ( X = L ; M is L + 1, '$count'(M, H, X) ) ).
succ(X, Y) :-
  ( integer(X), X >= 0, ( var(Y) ; integer(Y), Y >= 0 ) -> Y is X + 1
  ; var(X), integer(Y), Y >= 0 -> Y > 0, X is Y - 1
  ; '$error' ).
plus(X, Y, Z) :-
  ( integer(X), integer(Y), ( var(Z) ; integer(Z) ) -> Z is X + Y
  ; var(X), integer(Y), integer(Z) -> X is Z - Y
  ; var(Y), integer(X), integer(Z) -> Y is Z - X
  ; '$unknown' ).
numlist(L, H, Xs) :- findall(X, between(L, H, X), [Y|Ys]), Xs = [Y|Ys].

'$length'([], N, N).
'$length'([_|T], K, N) :- M is K + 1, '$length'(T, M, N).
'$exactly'(N, L) :- ( N =:= 0 -> L = [] ; L = [_|T], M is N - 1, '$exactly'(M, T) ).

member(X, [X|_]).
member(X, [_|T]) :- member(X, T).
memberchk(X, L) :- ( member(X, L) -> true ; \+ '$partial'(L), '$error' ).
append([], L, L).
append([H|T], L, [H|R]) :- append(T, L, R).
append(Ls, R) :- ( Ls == [] -> R = [] ; is_list(Ls) -> Ls = [L|T], append(L, S, R), append(T, S) ; '$unknown' ).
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
permutation(L, P) :- ( L == [] -> P = [] ; is_list(L) -> P = [H|T], select(H, L, R), permutation(R, T) ; '$unknown' ).
nth0(I, L, X) :- '$nth'(0, I, L, X, _).
nth1(I, L, X) :- '$nth'(1, I, L, X, _).
nth0(I, L, X, R) :- '$nth'(0, I, L, X, R).
nth1(I, L, X, R) :- '$nth'(1, I, L, X, R).
'$nth'(B, I, L, X, R) :-
  ( var(I) -> '$search'(L, B, I, X, R)
  ; integer(I), I >= 0 -> N is I - B, N >= 0, '$exactly'(N, P), append(P, [X|T], L), append(P, T, R)
  ; '$unknown' ).
'$search'([X|T], I, I, X, T).
'$search'([H|T], K, I, X, [H|R]) :- M is K + 1, '$search'(T, M, I, X, R).
delete([], _, []).
delete([H|T], X, R) :- ( H \= X -> R = [H|S] ; R = S ), delete(T, X, S).
subtract(L, D, R) :-
  ( var(L) -> '$unknown' ; L == [] -> R = []
  ; L = [H|T], ( memberchk(H, D) -> R = S ; R = [H|S] ), subtract(T, D, S) ).
intersection(L, M, R) :-
  ( var(L) -> '$unknown' ; L == [] -> R = []
  ; L = [H|T], ( memberchk(H, M) -> R = [H|S] ; R = S ), intersection(T, M, S) ).
union(L, M, R) :- subtract(L, M, D), append(D, M, R).
subset(L, M) :- ( var(L) -> '$unknown' ; L == [] -> true ; L = [H|T], memberchk(H, M), subset(T, M) ).
list_to_set(L, S) :- ( is_list(L) -> '$distinct'(L, [], R), S = R ; '$unknown' ).
'$distinct'([], _, []).
'$distinct'([H|T], Seen, R) :- ( '$identical'(H, Seen) -> R = S ; R = [H|S] ), '$distinct'(T, [H|Seen], S).
'$identical'(X, L) :- member(Y, L), X == Y.
is_set(L) :- is_list(L), '$distinct'(L, [], S), S == L.
flatten(L, F) :- '$flatten'(L, R, []), F = R.
'$flatten'(X, R, T) :-
  ( X == [] -> R = T ; nonvar(X), X = [A|B] -> '$flatten'(A, R, S), '$flatten'(B, S, T) ; R = [X|T] ).
'$list'(L) :- ( is_list(L) -> true ; '$unknown' ).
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
keysort(L, S) :- ( is_list(L), \+ ( member(P, L), \+ subsumes_term(_-_, P) ) -> sort(1, @=<, L, S) ; '$unknown' ).
list_to_ord_set(L, S) :- sort(L, S).
'$ordered'(L) :- ( sort(L, S), S == L -> true ; '$unknown' ).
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
  '$quantified'(G, T, B, Inner), term_variables(B, Vs), term_variables(B-Inner, Ws), append(Vs, Free, Ws),
  ( Free == [] -> findall(T, call(Inner), [H|R]), L = [H|R]
  ; findall(Free-T, call(Inner), Pairs), '$share'(Pairs, _),
    keysort(Pairs, Sorted), '$group'(Sorted, Bags), member(Free-L, Bags) ).
'$share'([], _).
'$share'([K-_|T], Shared) :- term_variables(K, Vs), append(Vs, _, Shared), '$share'(T, Shared).
'$group'([], []).
'$group'([K-V|T], [K-[V|Vs]|Groups]) :- '$same_key'(K, T, Vs, Rest), '$group'(Rest, Groups).
'$same_key'(K, L, Vs, Rest) :-
  ( L = [J-V|T], J == K -> Vs = [V|Ws], '$same_key'(K, T, Ws, Rest) ; Vs = [], Rest = L ).
'$quantified'(G, B0, B, Inner) :-
  ( nonvar(G), G = V^H -> '$quantified'(H, B0-V, B, Inner) ; B = B0, Inner = G ).
aggregate_all(How, G, R) :-
  ( var(How) -> '$error'
  ; How = count -> findall(x, call(G), L), length(L, N), R = N
  ; How = sum(X) -> findall(X, call(G), L), sum_list(L, R)
  ; How = bag(X) -> findall(X, call(G), R)
  ; How = set(X) -> findall(X, call(G), L), sort(L, R)
  ; How = max(X) -> findall(X, call(G), L), '$numbers'(L), max_list(L, R)
  ; How = min(X) -> findall(X, call(G), L), '$numbers'(L), min_list(L, R)
  ; How = max(X, W) -> findall(X-W, call(G), L), '$best'(@>=, L, Y, V), R = max(Y, V)
  ; How = min(X, W) -> findall(X-W, call(G), L), '$best'(@=<, L, Y, V), R = min(Y, V)
  ; '$unknown' ).
'$numbers'(L) :- ( \+ ( member(X, L), \+ number(X) ) -> true ; '$unknown' ).
'$best'(Order, L, X, W) :-
  ( \+ ( member(K-_, L), \+ integer(K) ) -> sort(1, Order, L, [X-W|_]) ; '$unknown' ).

char_code(A, C) :- ( atom(A), atom_length(A, 1) -> atom_codes(A, [C]) ; var(A) -> atom_codes(A, [C]) ; '$unknown' ).
)prolog";

Database readLibrary(std::u32string_view Text) {
  Database Read;
  const SyntaxSettings Syntax;
  Reader Sentences(Text, Syntax);
  while (const std::optional<Sentence> S = Sentences.next()) {
    const bool HasBody = is(S->Value, ":-", 2);
    const Term Head = HasBody ? S->Value.arg(0) : S->Value;
    Read.Predicates[functorOf(Head)].push_back(
        {Head, HasBody ? S->Value.arg(1) : make("true"), S->Variables});
  }
  return Read;
}

const Database &pureLibrary() {
  static const Database Library = readLibrary(PureLibraryText);
  return Library;
}

} // namespace chrconf::prolog
