% The greatest common divisor of 5 and N, by subtraction.
:- use_module(library(chr)).
:- chr_option(debug, off).
:- chr_option(optimize, full).
:- chr_constraint gcd(+int).

zero     @ gcd(0) <=> true.
subtract @ gcd(N) \ gcd(M) <=> N =< M | L is M - N, gcd(L).

query(N) :- gcd(5), gcd(N).
