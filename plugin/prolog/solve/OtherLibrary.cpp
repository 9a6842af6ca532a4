#include "prolog/solve/Library.h"

namespace chrconf::prolog {

static constexpr std::u32string_view OtherLibraryText = UR"prolog(
% Control and errors.
repeat.
repeat :- repeat.
_ ^ G :- call(G).
apply(G, Args) :- Call =.. [call, G|Args], call(Call).
findall(T, G, L, Tail) :- findall(T, call(G), Found), append(Found, Tail, L).
phrase(G, L) :- phrase(G, L, []).
phrase(G, L, Rest) :- ( '$partial'(L), '$partial'(Rest) -> '$phrase'(G, L, Rest) ; '$unknown' ).
time(G) :- call(G).
assertion(G) :- ( \+ \+ catch(G, _, fail) -> true ; '$error' ).
catch_with_backtrace(G, E, R) :- catch(G, E, R).
type_error(T, V) :- throw(error(type_error(T, V), _)).
domain_error(T, V) :- throw(error(domain_error(T, V), _)).
existence_error(T, V) :- throw(error(existence_error(T, V), _)).
instantiation_error(_) :- throw(error(instantiation_error, _)).
must_be(T, X) :-
  ( var(T) -> '$unknown'
  ; memberchk(T-Test, [integer-integer(X), atom-atom(X), atomic-atomic(X), number-number(X),
      var-var(X), nonvar-nonvar(X), ground-ground(X), list-is_list(X), callable-callable(X),
      nonneg-(integer(X), X >= 0), positive_integer-(integer(X), X > 0),
      boolean-(X == true ; X == false)]) -> ( Test -> true ; '$error' )
  ; '$unknown' ).
'>>'(Ps, B) :- '$lambda'(Ps, B, []).
'>>'(Ps, B, X) :- '$lambda'(Ps, B, [X]).
'>>'(Ps, B, X, Y) :- '$lambda'(Ps, B, [X, Y]).
'>>'(Ps, B, X, Y, Z) :- '$lambda'(Ps, B, [X, Y, Z]).
'>>'(Ps, B, X, Y, Z, W) :- '$lambda'(Ps, B, [X, Y, Z, W]).
'$lambda'(Ps0, B0, Args) :-
  copy_term_nat(Ps0-B0, Ps1-B),
  ( nonvar(Ps0), Ps0 = Free/_ -> ( nonvar(Free), Free = {_} -> Ps1 = Free/Ps ; '$unknown' ) ; Ps = Ps1 ),
  '$list'(Ps), ( append(Ps, Rest, Args) -> apply(B, Rest) ; length(Ps, N), length(Args, M), N > M, '$error' ).

% Tracing and memory, which change no result.
chr_trace.  chr_notrace.  chr_leash(_).  notrace.  nodebug.  debug.  debug(_).  nodebug(_).
debug(_, _, _).  garbage_collect.  sleep(_).  print_message(_, _).  flush_output.  ttyflush.

% Clocks, and the end of the process.
statistics(Key, Value) :-
  '$clock', ( memberchk(Key, [runtime, walltime, real_time, system_time]) -> Value = [0, 0] ; Value = 0 ).
statistics :- '$clock'.
get_time(0.0) :- '$clock'.
cputime(0.0) :- '$clock'.
halt :- '$clock'.
halt(_) :- '$clock'.

% Output.
format(Text) :- format(Text, []).
ansi_format(_, Text, Args) :- format(Text, Args).
write_term(T, Options) :-
  ( Options == [] -> write(T) ; Options == [quoted(true)] -> writeq(T) ; '$unknown' ),
  ( sub_term(S, T), nonvar(S), S = '$VAR'(_) -> '$unknown' ; true ).
put_char(C) :- ( atom(C), atom_length(C, 1) -> write(C) ; '$error' ).
put(C) :- ( integer(C) -> format('~c', [C]) ; put_char(C) ).
'$on_stream'(S, G) :- ( ( S == user_output ; S == user_error ; S == user ) -> G ; '$unknown' ).
current_output(S) :- ( var(S) -> S = user_output ; '$unknown' ).
nl(S) :- '$on_stream'(S, nl).
flush_output(S) :- '$on_stream'(S, true).
write(S, T) :- '$on_stream'(S, write(T)).
writeln(S, T) :- '$on_stream'(S, writeln(T)).
writeq(S, T) :- '$on_stream'(S, writeq(T)).
print(S, T) :- '$on_stream'(S, print(T)).
write_canonical(S, T) :- '$on_stream'(S, write_canonical(T)).
put_char(S, C) :- '$on_stream'(S, put_char(C)).
tab(S, N) :- '$on_stream'(S, tab(N)).

% The store and global variables.
current_chr_constraint(C) :-
  ( nonvar(C), C = M:D -> '$module'(M), find_chr_constraint(D) ; find_chr_constraint(C) ).
chr_show_store(M) :- '$module'(Own), ( M == Own -> true ; '$unknown' ),
  \+ ( find_chr_constraint(C), print(C), nl, fail ).
nb_getval(K, V) :- ( nb_current(K, W) -> V = W ; throw(error(existence_error(variable, K), _)) ).
b_getval(K, V) :- nb_getval(K, V).
flag(K, Old, New) :-
  ( atomic(K) -> true ; '$unknown' ), ( nb_current(flag(K), V) -> Old = V ; Old = 0 ),
  ( atom(New) -> W = New ; W is New ), nb_setval(flag(K), W).

% Terms.
nonground(T, V) :- term_variables(T, [V|_]).
compound_name_arguments(T, F, Args) :- ( ( compound(T) ; Args \== [], var(T) ) -> T =.. [F|Args] ; '$unknown' ).
compound_name_arity(T, F, N) :- ( ( compound(T) ; N \== 0, var(T) ) -> functor(T, F, N) ; '$unknown' ).
numbervars(T, From, To) :- term_variables(T, Vs), copy_term(Vs, Ws), '$number'(Ws, From, To), Vs = Ws.
'$number'([], N, N).
'$number'(['$VAR'(K)|Vs], K, N) :- M is K + 1, '$number'(Vs, M, N).
sub_term(T, T).
sub_term(S, T) :- compound(T), arg(_, T, A), sub_term(S, A).
string_to_atom(S, A) :- ( nonvar(S) -> atom_string(B, S), A = B ; atom_string(A, S) ).
concat_atom(L, A) :- atomic_list_concat(L, A).
concat_atom(L, S, A) :- atomic_list_concat(L, S, A).
abs(X, Y) :- Y is abs(X).
truncate(X, Y) :- Y is truncate(X).

% Lists, pairs and ordered sets.
maplist(_, [], [], [], []).
maplist(G, [X|Xs], [Y|Ys], [Z|Zs], [W|Ws]) :- call(G, X, Y, Z, W), maplist(G, Xs, Ys, Zs, Ws).
foldl(_, [], [], A, A).
foldl(G, [X|Xs], [Y|Ys], A, R) :- call(G, X, Y, A, B), foldl(G, Xs, Ys, B, R).
convlist(_, [], []).
convlist(G, [X|Xs], R) :- ( call(G, X, Y) -> R = [Y|Ys] ; R = Ys ), convlist(G, Xs, Ys).
proper_length(L, N) :- is_list(L), length(L, N).
clumped(L, Counts) :- '$list'(L), pairs_keys(Ps, L), '$group'(Ps, Gs), '$sizes'(Gs, Counts).
'$sizes'([], []).
'$sizes'([K-Vs|T], [K-N|R]) :- length(Vs, N), '$sizes'(T, R).
group_pairs_by_key(Ps, Groups) :- '$list'(Ps), '$group'(Ps, Found), Groups = Found.
transpose_pairs(Ps, T) :- pairs_keys_values(Ps, Ks, Vs), pairs_keys_values(Flipped, Vs, Ks), keysort(Flipped, T).
map_list_to_pairs(G, L, Ps) :- maplist(G, L, Ks), pairs_keys_values(Ps, Ks, L).
predsort(G, L, Sorted) :- '$list'(L), length(L, N), '$merge_sort'(N, G, L, _, S), !, Sorted = S.
'$merge_sort'(0, _, L, L, []) :- !.
'$merge_sort'(1, _, [X|L], L, [X]) :- !.
'$merge_sort'(N, G, L, Rest, S) :-
  Front is N // 2, Back is N - Front,
  '$merge_sort'(Front, G, L, M, A), '$merge_sort'(Back, G, M, Rest, B), '$merge'(A, B, G, S).
'$merge'([], B, _, B) :- !.
'$merge'(A, [], _, A) :- !.
'$merge'([X|A], [Y|B], G, S) :-
  call(G, O, X, Y), !,
  ( O = (<) -> S = [X|R], '$merge'(A, [Y|B], G, R)
  ; O = (=) -> '$merge'([X|A], B, G, S)
  ; O = (>), S = [Y|R], '$merge'([X|A], B, G, R) ).
is_ordset(L) :- is_list(L), sort(L, S), S == L.
ord_empty([]).
ord_insert(A, X, U) :- ord_add_element(A, X, U).
ord_union(Sets, U) :- append(Sets, L), sort(L, U).
ord_disjoint(A, B) :- ord_intersection(A, B, []).
ord_intersect(A, B) :- \+ ord_disjoint(A, B).
ord_intersect(A, B, I) :- ord_intersection(A, B, I).
ord_symdiff(A, B, D) :- ord_subtract(A, B, X), ord_subtract(B, A, Y), ord_union(X, Y, D).

memberchk_eq(X, L) :- '$list'(L), '$identical'(X, L), !.

% Association lists, which are AVL trees.
empty_assoc(t).
get_assoc(K, A, V) :- '$assoc'(A), A = t(J, W, _, L, R), compare(O, K, J),
  ( O = (=) -> V = W ; O = (<) -> get_assoc(K, L, V) ; get_assoc(K, R, V) ).
'$assoc'(A) :- ( ( A == t ; nonvar(A), A = t(_, _, _, _, _) ) -> true ; '$error' ).
put_assoc(K, A, V, B) :- '$assoc'(A), '$insert'(A, K, V, C, _), B = C.
'$insert'(t, K, V, t(K, V, -, t, t), grown).
'$insert'(t(J, W, B, L, R), K, V, T, How) :-
  compare(O, K, J),
  ( O = (=) -> T = t(J, V, B, L, R), How = same
  ; O = (<) -> '$insert'(L, K, V, M, Sub), '$balance'(Sub, <, >, t(J, W, B, M, R), T, How)
  ; '$insert'(R, K, V, M, Sub), '$balance'(Sub, >, <, t(J, W, B, L, M), T, How) ).
'$balance'(same, _, _, T, T, same).
'$balance'(grown, Side, Other, t(K, V, B, L, R), T, How) :-
  ( B = (-) -> T = t(K, V, Side, L, R), How = grown
  ; B = Other -> T = t(K, V, -, L, R), How = same
  ; once('$rotate'(t(K, V, B, L, R), T)), How = same ).
'$rotate'(t(K, V, <, t(J, W, <, A, B), C), t(J, W, -, A, t(K, V, -, B, C))).
'$rotate'(t(K, V, >, A, t(J, W, >, B, C)), t(J, W, -, t(K, V, -, A, B), C)).
'$rotate'(t(K, V, <, t(J, W, >, A, t(I, U, E, B, C)), D), t(I, U, -, t(J, W, P, A, B), t(K, V, Q, C, D))) :- '$tilt'(E, P, Q).
'$rotate'(t(K, V, >, A, t(J, W, <, t(I, U, E, B, C), D)), t(I, U, -, t(K, V, P, A, B), t(J, W, Q, C, D))) :- '$tilt'(E, P, Q).
'$tilt'(-, -, -).
'$tilt'(<, -, >).
'$tilt'(>, <, -).
assoc_to_list(A, L) :- '$assoc'(A), '$pairs'(A, L, []).
'$pairs'(t, L, L).
'$pairs'(t(K, V, _, A, B), L, Rest) :- '$pairs'(A, L, [K-V|M]), '$pairs'(B, M, Rest).
assoc_to_keys(A, Ks) :- assoc_to_list(A, L), pairs_keys(L, Ks).
assoc_to_values(A, Vs) :- assoc_to_list(A, L), pairs_values(L, Vs).

% clpq and clpr, for a comparison of two integers.
entailed(C) :-
  ( nonvar(C), C =.. [Op, A, B], integer(A), integer(B),
    memberchk(Op-Test, [(=)-(A =:= B), (=:=)-C, (=\=)-C, (<)-C, (=<)-C, (>)-C, (>=)-C]) -> Test
  ; '$unknown' ).

% SICStus and ECLiPSe. SWI-Prolog has none of these names.
on_exception(E, G, R) :- catch(G, E, R).
raise_exception(E) :- throw(E).
if(C, T, E) :- ( call(C) *-> call(T) ; call(E) ).
nonground(T) :- \+ ground(T).
simple(T) :- \+ compound(T).
nth(I, L, X) :- nth1(I, L, X).
remove_duplicates(L, S) :- list_to_set(L, S).
mod(X, Y, Z) :-
  ( integer(X), integer(Y), Y =\= 0, ( Z == 0 ; X mod Y =:= X rem Y ) -> Z is X mod Y ; '$unknown' ).
times(X, Y, Z) :- ( integer(X), integer(Y) -> Z is X * Y ; '$unknown' ).
meta(X) :- var(X), '$unknown'.
free(X) :- var(X), '$unknown'.
globalize(T) :- '$order'(T).
var_compare(O, X, Y) :- compare(O, X, Y).
setval(K, V) :- nb_setval(value(K), V).
getval(K, V) :- ( nb_current(value(K), W) -> V = W ; '$unknown' ).
incval(K) :- getval(K, N), M is N + 1, setval(K, M).
decval(K) :- getval(K, N), M is N - 1, setval(K, M).
bb_put(K, V) :- nb_setval(board(K), V).
bb_get(K, V) :- nb_current(board(K), V).
)prolog";

const Database &otherLibrary() {
  static const Database Library = readLibrary(OtherLibraryText);
  return Library;
}

} // namespace chrconf::prolog
