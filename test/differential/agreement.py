"""Holds the machine against SWI-Prolog: on random programs, on the goals of goals.txt, or on the
queries that the authors of the given files wrote in them.

SWI-Prolog's answers and output must be those of alternative 0, or else of some other choices.
"""

import argparse
import collections
import subprocess
import sys
import tempfile
from pathlib import Path

from draw.running import Program

HERE = Path(__file__).resolve().parent
QUERIES = 12
FILES_PER_PROCESS = 60
MEANINGS = {
    "same_finished": "the same answers and output as alternative 0",
    "same_error": "the same output as alternative 0, and an error in both",
    "same_limit": "endless on the machine, and at the limit in SWI-Prolog",
    "choice": "the answers and output of other choices",
    "unsearched": "not among the choices that were tried, and there are more",
    "compiler": "agreement only without SWI-Prolog's optimiser and its merging of clauses",
    "declaration": "a broken mode or type, which SWI-Prolog notices later or never",
    "different": "different under every choice",
    "stuck": "the machine gave up",
    "limit": "the machine reached a limit",
    "swipl_limit": "SWI-Prolog reached its limit",
    "rejected": "SWI-Prolog did not load the file, or did not survive the query",
}


def compare(options, requests, folder):
    """Yields (verdict, file, query, detail) for each query."""
    ran = subprocess.run([options.machine], input="\n".join(requests), text=True, check=True,
                         stdout=subprocess.PIPE).stdout.splitlines()
    while ran:
        try:
            printed = subprocess.run(
                [options.swipl, "-q", "-g", "serve", "-t", "halt", HERE / "agreement.pl"],
                input="\n".join(ran).encode(), stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
                cwd=folder, timeout=options.timeout, check=False).stdout
        except subprocess.TimeoutExpired as late:
            printed = late.stdout or b""
        rows = [line.split("\t") for line in printed.decode(errors="replace").splitlines()]
        rows = [row for row in rows if len(row) == 4]
        yield from rows
        ran = ran[len(rows):]
        # A file that ends the process would mostly do so for each of its queries.
        file = ran[0].partition(", ")[0] + ", " if ran else ""
        while ran and ran[0].startswith(file):
            yield "rejected", "", ran.pop(0), ""


def batches(options, folder):
    """Yields the lines for run_on_machine, for a few files at a time."""
    if options.files:
        yield from ([str(path.resolve())] for path in options.files)
        return
    if options.goals:
        path = folder / "goals.pl"
        path.write_text(":- use_module(library(chr)).\n:- chr_constraint c/1.\nc(0) <=> true.\n")
        lines = options.goals.read_text().splitlines()
        yield [f"{path}\t{line}" for line in lines if line and not line.startswith("%")]
        return
    seeds = options.seeds or range(options.first, options.first + options.count)
    for start in range(0, len(seeds), FILES_PER_PROCESS):
        requests = []
        for seed in seeds[start:start + FILES_PER_PROCESS]:
            program = Program(seed)
            path = folder / f"seed{seed}.pl"
            path.write_text(program.text)
            requests += [f"{path}\t{program.query()}" for _ in range(QUERIES)]
        yield requests


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--machine", required=True, help="the program run_on_machine")
    parser.add_argument("--swipl", default="swipl")
    parser.add_argument("--first", type=int, default=1)
    parser.add_argument("--count", type=int, default=600)
    parser.add_argument("--seeds", type=int, nargs="+")
    parser.add_argument("--goals", type=Path, help="run each line of this file as a query")
    parser.add_argument("--timeout", type=float, default=300, help="for one SWI-Prolog process")
    parser.add_argument("--show", nargs="+", default=[], choices=MEANINGS)
    parser.add_argument("files", type=Path, nargs="*", help="SWI-Prolog will load and run these")
    options = parser.parse_args()

    counts = collections.Counter()
    faults = ["different"] if options.files else ["different", "declaration"]
    if options.goals:
        faults = [verdict for verdict in MEANINGS if not verdict.startswith("same")]
    with tempfile.TemporaryDirectory() as folder:
        for requests in batches(options, Path(folder)):
            for verdict, file, query, detail in compare(options, requests, folder):
                counts[verdict] += 1
                if verdict in faults or verdict in options.show:
                    print(f"{verdict}: {Path(file).name}: {query}\n    {detail}")
                    if options.seeds and file:
                        print(Path(file).read_text())
    for verdict, meaning in MEANINGS.items():
        print(f"{counts[verdict]:7}  {meaning}")
    # A machine that gave up on most queries would agree in vain.
    agrees = 2 * counts["same_finished"] > sum(counts.values())
    return 0 if agrees and not any(counts[verdict] for verdict in faults) else 1


if __name__ == "__main__":
    sys.exit(main())
