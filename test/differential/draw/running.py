"""Draws Prolog programs whose results depend on how they run, with queries for them.

Most of them end: a body adds only later constraints, or its own with a smaller number.
"""

import random

VALUES = ["0", "1", "1", "2", "2", "3", "a", "b", "f(1)", "[1,2]"]
HELPERS = """
:- dynamic seen/1.
pick(1).
pick(2).
first([X|_], X) :- !.
first(X, X).
each([], _).
each([X|Xs], G) :- call(G, X), each(Xs, G).
twice(X) --> [X], ( { integer(X) } -> [] ; [X] ).
small(X) :- integer(X), X < 2.
tick(N) :- nb_getval(ticks, M), N is M + 1, nb_setval(ticks, N).
:- nb_setval(ticks, 0).
"""


class Program:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.arities = [self.random.choice([0, 1, 1, 1, 2, 2, 2])
                        for _ in range(self.random.randint(3, 5))]
        self.locals = 0
        self.known = []  # The variables of the rule that is being drawn.
        self.latest = 0  # The last of its heads' constraints.
        self.option = self.random.choice(
            [""] * 6 + ["debug, off", "optimize, full", "check_guard_bindings, off",
                        "check_guard_bindings, error"])
        self.text = self.draw_text()

    def chance(self, probability):
        return self.random.random() < probability

    def atom(self, index, argument):
        arguments = [argument() for _ in range(self.arities[index])]
        return f"c{index}({', '.join(arguments)})" if arguments else f"c{index}"

    def draw_text(self):
        lines = [":- use_module(library(chr))."]
        if self.option:
            lines.append(f":- chr_option({self.option}).")
        # Only code that is compiled for debugging checks types.
        modes = ["?"] * 12 + ([] if self.option else ["?int"])
        declared = [self.atom(index, lambda: self.random.choice(modes))
                    for index in range(len(self.arities))]
        declared = [item if "(" in item else item + "/0" for item in declared]
        self.random.shuffle(declared)
        lines.append(f":- chr_constraint {', '.join(declared)}.")
        lines += [self.rule(number) for number in range(self.random.randint(2, 6))]
        return "\n".join(lines) + HELPERS

    def rule(self, number):
        self.known = []
        indexes = [self.random.randrange(len(self.arities))
                   for _ in range(self.random.choice([1, 1, 2, 2, 2, 3]))]
        heads = [self.atom(index, self.pattern) for index in indexes]
        self.latest = max(indexes)
        if len(heads) > 1 and self.chance(0.1):
            heads[self.random.randrange(len(heads))] += " # passive"
        kept = self.random.randint(0, len(heads))
        if kept == len(heads):
            left = ", ".join(heads) + " ==>"
        else:
            left = " \\ ".join(filter(None, [", ".join(heads[:kept]), ", ".join(heads[kept:])]))
            left += " <=>"
        guard = ", ".join(self.test() for _ in range(self.random.choice([0, 0, 1, 1, 2])))
        goals = [self.goal() for _ in range(self.random.randint(0, 3))]
        if self.chance(0.7):
            shown = f"writeln(r{number}-[{', '.join(self.known[:4])}])"
            goals.insert(self.random.choice([0, len(goals)]), shown)
        return f"r{number} @ {left} {guard + ' | ' if guard else ''}{', '.join(goals) or 'true'}."

    def pattern(self):
        if self.chance(0.1):
            return self.random.choice(VALUES[:7])
        if self.known and self.chance(0.3):
            return self.random.choice(self.known)
        return f"f({self.local()})" if self.chance(0.04) else self.local()

    def local(self):
        self.locals += 1
        self.known.append(f"V{self.locals}")
        return self.known[-1]

    def value(self):
        return self.random.choice(self.known if self.known and self.chance(0.8) else VALUES)

    def any_atom(self):
        return self.atom(self.random.randrange(len(self.arities)),
                         lambda: "_" if self.chance(0.8) else self.random.choice(VALUES[:6]))

    def test(self):
        x, y = self.value(), self.value()
        return self.random.choice([
            lambda: f"var({x})",
            lambda: f"nonvar({x})",
            lambda: f"ground({x})",
            lambda: f"{x} == {y}",
            lambda: f"{x} \\== {y}",
            lambda: f"{x} \\== {y}",
            lambda: f"{x} \\= {y}",
            lambda: f"{x} = {y}",
            lambda: f"{x} @< {y}",
            lambda: f"number({x}), number({y}), {x} =< {y}",
            lambda: f"(small({x}) ; atom({y}))",
            lambda: f"member({self.local()}, [{x}, {y}]), nonvar({self.known[-1]})",
            lambda: f"first({x}, {self.local()})",
            lambda: f"\\+ find_chr_constraint({self.any_atom()})",
            lambda: f"\\+ seen({x})",
            lambda: f"catch(({self.local()} = {x}, {self.known[-1]} > 1), "
                    "error(type_error(_, _), _), fail)",
            lambda: f"write(try({x}))",
        ])()

    def call(self):
        later = range(self.latest + 1, len(self.arities))
        if not later:
            return f"print([{self.value()}])"
        return self.atom(self.random.choice(later),
                         lambda: self.local() if self.chance(0.15) else self.value())

    def goal(self, depth=0):
        if self.chance(0.4) or depth > 1:
            return self.call()
        x, y = self.value(), self.value()

        def inner():
            return self.goal(depth + 1)

        def countdown():
            index = self.random.randrange(len(self.arities))
            smaller = self.local()
            atom = self.atom(index, lambda: smaller)
            number = self.random.choice(self.known)
            return f"(integer({number}), {number} > 0 -> {smaller} is {number} - 1, {atom} ; true)"

        return self.random.choice([
            lambda: f"ignore({x} = {y})",
            lambda: f"ignore({x} = {y})",
            lambda: f"{x} = {y}",
            countdown,
            lambda: f"({inner()} ; {inner()})",
            lambda: f"({self.test()} -> {inner()} ; {inner()})",
            lambda: f"(pick({x}) *-> {inner()} ; true)",
            lambda: f"pick({self.local()})",
            lambda: f"(member({self.local()}, [{x}, {y}]), {inner()}, ! ; true)",
            lambda: f"\\+ \\+ {inner()}",
            lambda: f"forall(pick({self.local()}), {inner()})",
            lambda: f"catch(({inner()}, throw(stop)), stop, {inner()})",
            lambda: f"aggregate_all(count, current_chr_constraint({self.any_atom()}), "
                    f"{self.local()})",
            lambda: f"findall(Z, (pick(Z), {self.call()}), {self.local()})",
            lambda: f"ignore(setof(Z, (seen(Z), ground(Z)), {self.local()}))",
            lambda: f"each([{x}, {y}], writeln)",
            lambda: f"phrase(twice({x}), {self.local()})",
            lambda: f"assertz(seen({x}))",
            lambda: f"ignore(retract(seen({self.local()})))",
            lambda: f"tick({self.local()})",
            lambda: f"dif({x}, {y})",
            lambda: f"freeze({x}, {inner()})",
            lambda: f"when(ground({x}-{y}), {inner()})",
            lambda: f"format(\"~w and ~q~n\", [{x}, {y}])",
        ])()

    def query(self):
        variables = ["X", "Y", "Z"][:self.random.choice([0, 0, 1, 2, 3])]

        def argument():
            return self.random.choice(variables if variables and self.chance(0.6) else VALUES)

        goals = [self.atom(self.random.randrange(len(self.arities)), argument)
                 for _ in range(self.random.randint(2, 7))]
        for variable in variables:
            if self.chance(0.6):
                place = self.random.randint(len(goals) // 2, len(goals))
                goals.insert(place, f"{variable} = {argument()}")
        return ", ".join(goals)
