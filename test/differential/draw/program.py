"""A drawn program, and its text."""

import random
import re
from dataclasses import dataclass, field, replace

# What the generator means an argument for. A declaration may say less.
INT, FLOAT, NUMBER, TERM, LIST, COLOUR = "int", "float", "number", "term", "list", "colour"
NUMERIC = (INT, FLOAT, NUMBER)

TYPE_DEFINITIONS = {
    "count": "count == int",
    "colour": "colour ---> red ; green ; blue",
    "list(int)": "list(T) ---> [] ; [T | list(T)]",
}


@dataclass(frozen=True)
class Parameter:
    sort: str
    mode: str
    type: str = ""


@dataclass(frozen=True)
class Variable:
    name: str
    sort: str

    def __str__(self):
        return self.name


def call(name, arguments):
    return f"{name}({', '.join(map(str, arguments))})" if arguments else name


def conjunction(goals):
    return ", ".join(goals) or "true"


def variables_in(text):
    unquoted = re.sub(r"0'.|'[^']*'", "", text)
    return list(dict.fromkeys(re.findall(r"\b[A-Z]\d*\b", unquoted)))


@dataclass(frozen=True)
class Constraint:
    name: str
    parameters: tuple

    def __call__(self, *arguments):
        return call(self.name, arguments)


@dataclass(frozen=True)
class Rule:
    removed: list
    guard: list
    body: list
    kept: list = field(default_factory=list)

    def instance(self, variable, value):
        """The rule with a value in place of a variable."""
        return replace(self, **{
            part: [re.sub(rf"\b{variable}\b(?!')", lambda _: value, goal) for goal in goals]
            for part, goals in vars(self).items()})

    def __str__(self):
        heads = " \\ ".join(", ".join(part) for part in (self.kept, self.removed) if part)
        guard = conjunction(self.guard) + " | " if self.guard else ""
        return f"{heads} {'<=>' if self.removed else '==>'} {guard}{conjunction(self.body)}."


@dataclass
class Program:
    seed: int
    directives: list = field(default_factory=list)
    constraints: list = field(default_factory=list)
    inputs: list = field(default_factory=list)  # The constraints that queries call.
    rules: list = field(default_factory=list)
    clauses: list = field(default_factory=list)
    constants: list = field(default_factory=list)  # Pairs of a sort and a literal.
    shapes: list = field(default_factory=list)
    modes_as_options: bool = False

    def drop_unused(self):
        """Drops the predicates and constraints of goals that were drawn and not taken."""
        used = set(re.findall(r"\w+", " ".join(map(str, self.rules))))
        for clause in reversed(self.clauses):  # A predicate calls only earlier ones.
            words = re.findall(r"\w+", clause)
            used |= set(words) if words[0] in used else set()
        self.clauses = [each for each in self.clauses if re.match(r"\w+", each)[0] in used]
        self.constraints = [each for each in self.constraints if each.name in used]

    def is_optimised(self):
        text = " ".join(self.directives)
        return "optimize, off" not in text and any(
            words in text for words in ["debug, off", "optimize, full", "generate_debug_info"])

    def declarations(self):
        types = {each.type for of in self.constraints for each in of.parameters}
        lines = [f":- chr_type {text}." for name, text in TYPE_DEFINITIONS.items() if name in types]
        for each in self.constraints:
            modes = [parameter.mode + parameter.type for parameter in each.parameters]
            plain = f":- chr_constraint {each.name}/{len(modes)}."
            if set(modes) <= {"?"}:
                lines.append(plain)
            elif self.modes_as_options and set(modes) <= set("+-?"):
                lines += [plain, f":- chr_option(mode, {each(*modes)})."]
            else:
                lines.append(f":- chr_constraint {each(*modes)}.")
        return lines

    def text(self, order=None):
        """The file, with its rules in an order given by their indexes."""
        rules = [f"r{at + 1} @ {self.rules[at]}" for at in order or range(len(self.rules))]
        libraries = ["chr"] + ["clpfd"] * any(" #" in line for line in rules + self.clauses)
        return "\n".join([f":- use_module(library({name}))." for name in libraries]
                         + self.declarations() + self.directives + rules + self.clauses) + "\n"


class Dice(random.Random):
    def chance(self, probability):
        return self.random() < probability

    def weighted(self, weights):
        """A key of the dictionary."""
        return self.choices(list(weights), list(weights.values()))[0]


class Draft(Dice):
    """A program while it is drawn."""

    def __init__(self, seed):
        super().__init__(seed)
        self.program = Program(seed)
        self.has_floats = self.chance(0.3)
        self.wide_share = 0.8 if self.chance(0.17) else 0  # Of its literals.
        self.topic = None  # What a directive bears on, so that the rules are likely to use it.
        self.count = 0

    def number(self):
        self.count += 1
        return self.count

    def variable(self, sort):
        return Variable(f"V{self.number()}", sort)

    def constraint(self, name, parameters=()):
        made = Constraint(name, tuple(parameters))
        if made not in self.program.constraints:
            self.program.constraints.append(made)
        return made
