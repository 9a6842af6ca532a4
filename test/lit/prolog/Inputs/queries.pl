% The queries of emit-prolog.cpp. Each prints its final store.
query('sum waits', (sum(X, 2, Z), out(Z), X = 1)).
query('guard waits', positive(_)).
query('guard wakes', (positive(X), X = 1)).
query('no integer', positive(a)).
query('occurs check', tie(X, X)).
query('may be equal', apart(_, 1)).
query('never equal', apart(X, box(X, 1))).
query('no binding', (unbox(_), unbox(box(_, 1)))).
query(match, unbox(box(1, 1))).
query(truncates, ratio(-7, 2)).
query('body divides by zero', ratio(1, 0)).
query('guard divides by zero', either(1, 0)).
query(wraps, before(0)).
query(functions, (year(1900), year(1996), year(2024))).
query(renamed, (length_("a", true), length_("a", false), length_("z", true))).

run :- forall(query(Name, Goal), show(Name, Goal)).

show(Name, Goal) :-
    (   call(Goal)
    ->  findall(Plain, (current_chr_constraint(C), copy_term_nat(C, Plain)), Atoms),
        msort(Atoms, Store),
        numbervars(Store, 0, _)
    ;   Store = failed
    ),
    format("~w: ~p~n", [Name, Store]).
