"""The checker's verdicts hold when the rules run in shuffled order.

usage: shuffled_cases.py COMPILER CHRCONF CASES_DIR

Of the cases without propagation, a proved one gives one result for each random query, and each
query reported for a refuted one gives two.
"""

import json
import random
import re
import sys
import tempfile
from pathlib import Path

from driver import Driver, atoms_of, output_of, results


def random_query(source, generator):
    constraints = re.findall(r'chr::constraint<\s*"(\w+)"(.*)> \w+;', source)
    functors = re.findall(r'chr::functor<"(.+)", (\d+)>', source)

    def term(depth):
        if not functors or depth == 0 or generator.random() < 0.5:
            return generator.choice(["X", "Y", "Z", "0", "1"])
        name, arity = generator.choice(functors)
        return apply(name, [term(depth - 1) for _ in range(int(arity))])

    def argument(parameter):
        if "logical" in parameter:
            return generator.choice(["M", "N", "1"])
        return term(2) if "chr::term" in parameter else str(generator.randint(-2, 6))

    def apply(name, arguments):
        return f"{name}({', '.join(arguments)})" if arguments else name

    chosen = generator.choices(constraints, k=generator.randint(1, 4))
    return ", ".join(apply(name, [argument(each) for each in parameters.split(",")[1:]])
                     for name, parameters in chosen)


def without_lists(query):
    """Writes Prolog's lists with the functors that --emit=cpp gives them."""
    def expand(found):
        items, _, rest = found[1].partition("|")
        rest = rest or "<>"
        for item in reversed(atoms_of(items) if items else []):
            rest = f"<!>({item}, {rest})"
        return rest

    while "[" in query:
        query = re.sub(r"\[([^][]*)\]", expand, query)
    return query.translate(str.maketrans("<!>", "[|]"))


def main(compiler, chrconf, cases):
    runnable = []
    for path in sorted(Path(cases).glob("*.chr")):
        source = output_of(chrconf, "--emit=cpp", path)
        text = output_of(chrconf, "--format=json", path, statuses=(0, 1))
        report = json.loads(text)["programs"][0]
        if report["history"] is None:
            runnable.append((path.stem, source, report))
    failures, counts = [], {"confluent": 0, "not-confluent": 0}
    with tempfile.TemporaryDirectory() as folder:
        driver = Driver(compiler, folder, [source for _, source, _ in runnable])
        for number, (name, source, report) in enumerate(runnable):
            if report["verdict"] == "confluent":
                generator = random.Random(name)
                for query in (random_query(source, generator) for _ in range(12)):
                    found = results(set(driver.run(number, query, range(12))))
                    counts["confluent"] += len(found)
                    if len(found) > 1:
                        failures.append(f"{name} is proved, but {query} gives {[*found.values()]}")
            for conflict in report["conflicts"]:
                query = without_lists(conflict["query"])
                found = results(set(driver.run(number, query, range(1, 200))))
                counts["not-confluent"] += 1
                if len(found) < 2:
                    failures.append(f"{name}: {conflict['query']} gives only {[*found.values()]}")
    print(*failures, f"{counts['confluent']} queries of proved programs, "
          f"{counts['not-confluent']} reported queries", sep="\n")
    return 1 if failures or counts["confluent"] < 100 or counts["not-confluent"] < 15 else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
