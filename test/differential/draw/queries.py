"""Queries that respect a program's declarations, and the assumptions of its proof."""

import re

from .program import COLOUR, FLOAT, INT, LIST, NUMBER, NUMERIC, TERM, Dice, Parameter, variables_in
from .values import any_literal, beyond_precision

INTEGER = re.compile(r"-?\d+")
FLOAT_LITERAL = re.compile(r"-?\d+\.\d[\w+-]*")
# What has a value in arithmetic, without being an integer.
EVALUABLE = re.compile(r"\d\.\d|\dr\d|[\d)] ?[+/*] ?\d|^[-/]\(|^\[\w+( \| \[\])?\]$|^'\[\|")


class Queries:
    def __init__(self, program, integers_only, negative_zero):
        self.dice = Dice(f"queries {program.seed}")
        self.program = program
        self.integers_only = integers_only
        self.negative_zero = negative_zero
        self.variables, self.is_wide = {}, False  # Both are of the query in hand.

    def own_constant(self, sort):
        """A literal of the program, or a number beside one."""
        known = [text for of, text in self.program.constants
                 if of == sort or sort == TERM or (sort in NUMERIC and of in NUMERIC)]
        if not known:
            return any_literal(self.dice, sort)
        text = self.dice.choice(known)
        whole = text.removesuffix(".0")
        if sort == TERM or not INTEGER.fullmatch(whole):
            return text
        near = int(whole) + self.dice.choice([0, 0, 1, -1])
        as_float = sort == FLOAT or (sort == NUMBER and self.dice.chance(0.5))
        return f"{near}.0" if as_float else str(near)

    def candidate(self, parameter):
        dice, sort = self.dice, parameter.sort
        if parameter.type in ("", "any") and dice.chance(0.15):
            sort = dice.choice([TERM, TERM, NUMBER])
            if dice.chance(0.1):
                return "1 + 2"
        if sort in NUMERIC and self.is_wide:
            return beyond_precision(dice, sort)
        text = self.own_constant(sort) if dice.chance(0.5) else any_literal(dice, sort, 0.25)
        return f"f({text})" if sort == TERM and dice.chance(0.25) else text

    def allows(self, parameter, text):
        if parameter.type in ("int", "count", "natural", "dense_int"):
            return INTEGER.fullmatch(text) and {
                "natural": int(text) >= 0, "dense_int": 0 <= int(text) < 100,
            }.get(parameter.type, True)
        if parameter.type == "float" and not FLOAT_LITERAL.fullmatch(text):
            return False
        if "-0.0" in text and not self.negative_zero:
            return False
        return not (self.integers_only and parameter.type in ("", "any", "number")
                    and EVALUABLE.search(text))

    def value(self, parameter):
        for _ in range(20):
            text = self.candidate(parameter)
            if self.allows(parameter, text):
                return text
        return {"float": "1.0", "list(int)": "[]", COLOUR: "red"}.get(parameter.type, "1")

    def variable(self, parameter):
        """Only parameters of one type share a variable."""
        key = (parameter.sort, parameter.type, self.dice.randrange(2))
        return self.variables.setdefault(key, (f"Q{len(self.variables)}", parameter))[0]

    def argument(self, parameter):
        if parameter.mode == "-":
            return "_"
        if parameter.mode == "+" or self.dice.chance(0.45):
            return self.value(parameter)
        if parameter.sort in (TERM, LIST) and self.dice.chance(0.15):
            part = self.variable(Parameter(INT, "?", "int" if parameter.type else ""))
            return f"f({part})" if parameter.sort == TERM else f"[{part}, 1]"
        return self.variable(parameter)

    def query(self, atoms):
        self.variables, self.is_wide = {}, self.dice.chance(0.12)
        goals, earlier = [], {}
        for _ in range(atoms):
            constraint = self.dice.choice(self.program.inputs)
            arguments = [self.argument(each) for each in constraint.parameters]
            if constraint in earlier and self.dice.chance(0.7):
                arguments[:-1] = earlier[constraint][:-1]
            earlier[constraint] = arguments
            goals.append(constraint(*arguments))
        used = variables_in(" ".join(goals))
        return goals + [f"{name} = {self.value(parameter)}"
                        for name, parameter in self.variables.values()
                        if name in used and self.dice.chance(0.7)]


def draw_queries(program, integers_only, negative_zero, count=24):
    """Different queries, each a list of goals."""
    source = Queries(program, integers_only, negative_zero)
    joins = any(len(rule.kept + rule.removed) > 1 for rule in program.rules)
    sizes = {2: 1, 3: 1} if joins else {1: 3, 2: len(program.inputs)}
    drawn = [tuple(source.query(source.dice.weighted(sizes))) for _ in range(count)]
    return [list(goals) for goals in dict.fromkeys(drawn)]


def orders(count, seed, limit):
    """Different orders of `count` things: as written, reversed, and then at random."""
    dice, written = Dice(f"orders {seed}"), tuple(range(count))
    drawn = [tuple(dice.sample(written, count)) for _ in range(2 * limit if count > 2 else 0)]
    return list(dict.fromkeys([written, written[::-1]] + drawn))[:limit]
