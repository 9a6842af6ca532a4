"""The file's own predicates, made from goals that could have stood in a rule."""

from .program import call, conjunction, variables_in


def as_predicate(draft, goals):
    """A call that does what the goals do."""
    text = conjunction(goals)
    head = call(f"own{draft.number()}", variables_in(text))
    draft.program.clauses += draft.weighted({
        (f"{head} :- {text}.",): 6,
        (f"{head} :- {text}, !.",): 1,
        (f"{head} :- fail.", f"{head} :- {text}."): 1,
        (f"{head} :- \\+ \\+ ({text}).",): 0.5,
    })
    return [head]


def as_negation(draft, goals):
    """A call that fails where the goals hold, by a cut."""
    text = conjunction(goals)
    head = call(f"own{draft.number()}", variables_in(text))
    draft.program.clauses += [f"{head} :- {text}, !, fail.", f"{head}."]
    return [head]


def table(draft, rows):
    """The name of a predicate with a fact for each row."""
    name = f"own{draft.number()}"
    draft.program.clauses += [call(name, row) + "." for row in rows]
    return name


def list_walk(draft):
    """The name of a recursive predicate that relates a list to a number."""
    name = f"own{draft.number()}"
    draft.program.clauses += draft.choice([
        [f"{name}([], 0).", f"{name}([_ | T], N) :- {name}(T, M), N is M + 1."],
        [f"{name}([X | _], X).", f"{name}([_ | T], X) :- {name}(T, X)."],
    ])
    return name
