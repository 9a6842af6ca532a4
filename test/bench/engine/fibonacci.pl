% Fibonacci numbers up to the N-th, bottom-up and modulo a prime, keeping the last two.
:- use_module(library(chr)).
:- chr_option(debug, off).
:- chr_option(optimize, full).
:- chr_constraint upto(+int), fib(+int, +int).

start @ upto(_) ==> fib(0, 1), fib(1, 1).
next  @ upto(Max), fib(N, B) \ fib(M, A) <=> N =:= M + 1, N < Max |
        K is N + 1, C is (A + B) rem 1000000007, fib(K, C).

query(N) :- upto(N).
