"""Seeds faults into the quiet cases, and counts how many of the harmful ones get a warning.

A fault is harmful if SWI-Prolog finds, among the queries from the case's '% pool:' line, one that
does not end, or two alike ones with different results. At least 90% of those must get a warning.

usage: seeded_faults.py CHRCONF FOLDER
"""

import collections
import itertools
import pathlib
import re
import sys
import tempfile

from support import ask_swipl, check, header, need_swipl, programs_in, prolog_string, warnings

RULE = re.compile(r"(\w+ *@ )(.*) (<=>|==>) (?:(.*) \| )?(.*)\.$")
LOOSER = {" > ": " >= ", " < ": " =< "}


def conjuncts(text):
    return re.split(r", (?![^()]*\))", text) if text else []


def written(name, kept, removed, tests, body):
    heads = " \\ ".join(", ".join(part) for part in (kept, removed) if part)
    guard = ", ".join(tests) + " | " if tests else ""
    return f"{name}{heads} {'<=>' if removed else '==>'} {guard}{body}."


def changed_rules(line):
    """The rule with one kept head removed, or with one test dropped or loosened."""
    name, heads, arrow, guard, body = RULE.match(line).groups()
    first, _, second = heads.partition(" \\ ")
    kept, removed = (first, second) if second or arrow == "==>" else ("", first)
    kept, removed, tests = conjuncts(kept), conjuncts(removed), conjuncts(guard)
    for i, head in enumerate(kept):
        others = kept[:i] + kept[i + 1:]
        yield "keep to remove", written(name, others, [head] + removed, tests, body)
    for i, test in enumerate(tests):
        looser = [[test.replace(old, new)] for old, new in LOOSER.items() if old in test]
        for other in [[]] + looser:
            yield "loosen a guard", written(name, kept, removed, tests[:i] + other + tests[i + 1:],
                                            body)


def mutants(lines):
    rules = [i for i, line in enumerate(lines) if RULE.match(line)]
    for i, j in itertools.combinations(rules, 2):
        swapped = list(lines)
        swapped[i], swapped[j] = lines[j], lines[i]
        yield "swap two rules", swapped
    for i in rules:
        if len(rules) > 1:
            yield "drop a rule", lines[:i] + lines[i + 1:]
        for kind, rule in changed_rules(lines[i]):
            yield kind, lines[:i] + [rule] + lines[i + 1:]


def measure(chrconf, case, folder, counts):
    [pool] = header(case, "pool")
    facts = ", ".join(check(chrconf, case)["in_order"]["facts"])
    seeded = [("none", case)]
    for number, (kind, lines) in enumerate(mutants(case.read_text().splitlines())):
        seeded.append((kind, folder / f"{case.stem}_{number}.chr"))
        seeded[-1][1].write_text("\n".join(lines) + "\n")
    files = ", ".join(prolog_string(path) for _, path in seeded)
    verdicts = ask_swipl(f'judge([{files}], "[{pool}]", "[{facts}]")', 600)
    assert len(verdicts) == len(seeded) and verdicts[0] == "same", f"{case.name}: {verdicts}"

    for (kind, path), verdict in zip(seeded[1:], verdicts[1:]):
        counts[kind, "seeded"] += 1
        if verdict == "same":
            continue
        counts[kind, "harmful"] += 1
        if warnings(check(chrconf, path)):
            counts[kind, "warned"] += 1
        else:
            print(f"missed ({kind}, {verdict}):\n{path.read_text()}")


def main(chrconf, cases):
    need_swipl()
    counts = collections.Counter()
    with tempfile.TemporaryDirectory() as folder:
        for case in programs_in([cases]):
            if header(case, "pool"):
                measure(chrconf, case, pathlib.Path(folder), counts)
    columns = ("seeded", "harmful", "warned")
    kinds = sorted({kind for kind, _ in counts})
    for kind in kinds:
        print(f"{kind}: " + ", ".join(f"{counts[kind, column]} {column}" for column in columns))
    seeded, harmful, warned = (sum(counts[kind, column] for kind in kinds) for column in columns)
    print(f"in all: {seeded} seeded, {harmful} harmful, {warned} warned")
    return 0 if harmful and 10 * warned >= 9 * harmful else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
