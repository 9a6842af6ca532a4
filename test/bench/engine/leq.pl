% A cycle of N variables under the partial order, which makes them all equal.
:- use_module(library(chr)).
:- chr_option(debug, off).
:- chr_option(optimize, full).
:- chr_constraint leq(?any, ?any), classes(+int).

duplicate    @ leq(X, Y) \ leq(X, Y) <=> true.
reflexivity  @ leq(X, X) <=> true.
antisymmetry @ leq(X, Y), leq(Y, X) <=> X = Y.
transitivity @ leq(X, Y), leq(Y, Z) ==> leq(X, Z).

query(N) :-
    length(Vars, N), Vars = [First|_], chain(Vars, First),
    term_variables(Vars, Left), length(Left, Count), classes(Count).

chain([Last], First) :- !, leq(Last, First).
chain([A, B|Rest], First) :- leq(A, B), chain([B|Rest], First).
