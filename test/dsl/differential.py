"""The engine and SWI-Prolog leave the same store, on random terminating programs and queries.

usage: differential.py COMPILER CHRCONF [FIRST_SEED [PROGRAMS]]

The refined semantics leaves open the order of waking, and of the partners of a three-headed rule.
A query that may depend on those is compared only if shuffled runs agree among themselves.
"""

import random
import re
import sys
import tempfile
from pathlib import Path

from driver import INCLUDE, Driver, canonical, output_of, results

QUERIES = 40
LEVELS = 5


class RandomProgram:
    """It terminates: a body's atoms are of higher levels than its heads, or count down."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.has_terms = seed % 2 == 1
        self.most_heads = 3 if seed % 4 >= 2 else 2
        kinds = ["int", "chr::term"] if self.has_terms else ["int"]
        self.parameters = [["int", *self.random.choices(kinds, k=self.random.randint(0, 2))]
                           for _ in range(LEVELS)]
        self.used = set()
        rules = ",\n".join(self.rule(number) for number in range(6))
        self.source = "\n".join([
            "CHR_VARS(A, B, C, D, X, Y, Z, Fresh);",
            'constexpr chr::functor<"s", 1> s;', 'constexpr chr::functor<"nil", 0> nil;',
            *(f'constexpr chr::constraint<"c{level}", {", ".join(types)}> c{level};'
              for level, types in enumerate(self.parameters)),
            f"constexpr chr::program rules{{\n{rules}}};"])

    def chance(self, probability):
        return self.random.random() < probability

    def atom(self, level, integer, term):
        self.used.add(level)
        arguments = [integer() if kind == "int" else term() for kind in self.parameters[level]]
        return f"c{level}({', '.join(arguments)})"

    def term(self, leaves):
        shape = self.random.choice(["{}"] * 6 + ["s({})", "s({})", "nil()", "1"])
        return shape.format(self.random.choice(leaves))

    def expression(self, integers):
        shape = self.random.choice(["{}"] * 3 + [
            "{} + 1", "({} - {}) % 3", "chr::mod({} * {} - 2, 4)", "chr::max({}, {}) / 2",
            "chr::abs({} - {})", "chr::min({}, -{} + 2)"])
        return shape.format(*self.random.choices(integers, k=2))

    def condition(self, integers, terms):
        if terms and self.chance(0.3):
            operator = self.random.choice(["==", "!="])
            return f"{self.random.choice(terms)} {operator} {self.term(terms)}"
        if self.chance(0.25):
            shape = self.random.choice(["({} || {})", "!({} && {})"])
            return shape.format(self.condition(integers, []), self.condition(integers, []))
        operator = self.random.choice(["==", "!=", "<", "<=", ">="])
        return f"{self.random.choice(integers)} {operator} {self.expression(integers)}"

    def rule(self, number):
        pick = self.random.choice
        levels = [self.random.randrange(3) for _ in range(pick([1, 2, 2, self.most_heads]))]
        heads = [self.atom(level, lambda: pick("AABBCCDD1"), lambda: self.term("XYZ"))
                 for level in levels]
        integers = [name for name in "ABCD" if name in "".join(heads)]
        terms = [name for name in "XYZ" if name in "".join(heads)]
        kept = self.random.randint(0, len(heads))
        guard = [self.condition(integers, terms)] if integers and self.chance(0.6) else []
        body = [self.atom(self.random.randrange(max(levels) + 1, LEVELS),
                          lambda: self.expression(integers) if integers else "2",
                          lambda: self.term([*terms, "Fresh"]))
                for _ in range(self.random.randint(int(kept == len(heads)), 2))]
        if terms and self.chance(0.4):
            body.append(f"{pick(terms)} == {self.term([*terms, 'Fresh'])}")
        first = heads[-1][3]
        if kept == len(heads) - 1 and first in integers and self.chance(0.4):
            guard.append(f"{first} > 0")
            body.append(f"{heads[-1][:4]} - 1{heads[-1][4:]}")
        self.random.shuffle(body)
        parts = zip(["keep", "remove", "when", "then"], [heads[:kept], heads[kept:], guard, body])
        return f'chr::rule("r{number}")' + "".join(
            f".{name}({', '.join(items)})" for name, items in parts if items)

    def query(self):
        def integer():
            return str(self.random.randint(-1, 3))

        def term():
            return self.term("UVW").replace("()", "")

        levels = sorted(level for level in self.used if level < 3)
        goals = [self.atom(self.random.choice(levels), integer, term)
                 for _ in range(self.random.randint(2, 7))]
        if self.has_terms:
            goals.append(f"{self.random.choice('UVW')} = {term()}")
        self.random.shuffle(goals)
        return ", ".join(goals)


RUNNER = """
% Variables print by their address, so nothing may move them.
show(Query, Variables) :-
    set_prolog_flag(gc, false),
    \\+ \\+ ( call(Query)
          -> forall(find_chr_constraint(Atom), format("~w, ", [Atom])),
             Result =.. [query, 0|Variables], format("~w~n", [Result])
          ;  writeln(false) ).
"""


def run_prolog(chrconf, folder, program, queries):
    source, emitted = Path(folder) / "rules.cpp", Path(folder) / "rules.pl"
    source.write_text(f"#include <chr/chr.hpp>\n{program.source}")
    rules = output_of(chrconf, "--emit=prolog", source, "--", "-std=c++20", f"-I{INCLUDE}")
    calls = "".join(f"query :- show(({query}), [{', '.join(v for v in 'UVW' if v in query)}]).\n"
                    for query in queries)
    # The flag occurs_check would break the CHR library, whose own terms are cyclic.
    checked = re.sub(r"(\w+) = (s\(\w+\)|\w+)", r"unify_with_occurs_check(\1, \2)", rules + calls)
    emitted.write_text(f":- style_check(-singleton).\n{checked}{RUNNER}")
    return output_of("swipl", "-q", "-g", "forall(query, true)", "-t", "halt", emitted).splitlines()


def main(compiler, chrconf, first="0", count="8"):
    programs = [RandomProgram(seed) for seed in range(int(first), int(first) + int(count))]
    compared = failures = 0
    with tempfile.TemporaryDirectory() as folder:
        driver = Driver(compiler, folder, [program.source for program in programs])
        for number, program in enumerate(programs):
            expected = {}
            for query in (program.query() for _ in range(QUERIES)):
                determined = not program.has_terms and program.most_heads == 2
                outputs = driver.run(number, query, range(1 if determined else 200))
                if "limit" not in outputs and len(results(set(outputs))) == 1:
                    expected[query] = outputs[0]
            answers = run_prolog(chrconf, folder, program, expected)
            assert len(answers) == len(expected), answers
            for (query, ours), theirs in zip(expected.items(), answers):
                compared += 1
                if canonical(ours) != canonical(theirs):
                    print(f"{program.source}\nquery:  {query}\nengine: {ours}\nProlog: {theirs}\n")
                    failures += 1
    print(f"{compared} queries of {len(programs)} programs compared, {failures} differ")
    return 1 if failures or compared < len(programs) * QUERIES // 3 else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
