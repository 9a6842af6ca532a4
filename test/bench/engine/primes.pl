% The primes up to N, by sieving.
:- use_module(library(chr)).
:- chr_option(debug, off).
:- chr_option(optimize, full).
:- chr_constraint candidate(+int), prime(+int).

stop @ candidate(1) <=> true.
next @ candidate(N) <=> prime(N), M is N - 1, candidate(M).
sift @ prime(I) \ prime(J) <=> J rem I =:= 0 | true.

query(N) :- candidate(N).
