:- module(own_lists, [last/2]).
last([X|_], X).
