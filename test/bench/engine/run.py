#!/usr/bin/env python3
"""Runs the engine's benchmarks beside SWI-Prolog's CHR, and checks that the stores agree.

usage: run.py BUILD_DIR [NAME...]     NAME is a benchmark, 'growth' or 'compile'

The compiler is $CXX, or else g++. Times are CPU seconds, and the least of several runs.
"""

import os
import re
import resource
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
COMPILE = [os.environ.get("CXX", "g++"), "-std=c++20", "-O2", "-DNDEBUG",
           f"-I{HERE.parents[2] / 'dsl' / 'include'}"]


@dataclass(frozen=True)
class Benchmark:
    name: str
    size: int
    target: int  # Times SWI-Prolog's speed.
    growth_from: int


BENCHMARKS = [
    Benchmark("leq", 100, 50, 30),
    Benchmark("primes", 16_384, 130, 8_192),
    Benchmark("gcd", 10_000_000, 450, 10_000_000),
    Benchmark("fibonacci", 100_000, 30, 100_000),
    Benchmark("union_find", 100_000, 30, 100_000),
]


@dataclass(frozen=True)
class Run:
    seconds: float
    mebibytes: float
    store: list[str]


def best_run(command: list[str], most: int) -> Run:
    """Repeats a command up to `most` times, but starts no run once 5 s have been spent."""
    runs: list[Run] = []
    while len(runs) < most and sum(run.seconds for run in runs) < 5:
        output = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
        seconds, peak, store = output.splitlines()
        atoms = sorted(re.findall(r"\w+\([^)]*\)", store.replace(" ", "")))
        runs.append(Run(float(seconds), int(peak) / 1024, atoms))
    return min(runs, key=lambda run: run.seconds)


def run_engine(build: Path, name: str, size: int) -> Run:
    return best_run([str(build / name), str(size)], 15)


def run_prolog(name: str, size: int) -> Run:
    return best_run(["swipl", "-O", "--stack-limit=8g", "-g", f"measure({size})", "-t", "halt",
                     str(HERE / f"{name}.pl"), str(HERE / "measure.pl")], 3)


def compare(build: Path, benchmarks: list[Benchmark]) -> bool:
    print("| Benchmark | Size | Engine, ms | SWI-Prolog, ms | Ratio | Target "
          "| Engine, MiB | SWI-Prolog, MiB |\n" + "| --- " * 8 + "|")
    agree = True
    for each in benchmarks:
        # The engine runs on both sides of Prolog, so that a busy spell does not fall on it alone.
        before = run_engine(build, each.name, each.size)
        theirs = run_prolog(each.name, each.size)
        ours = min(before, run_engine(build, each.name, each.size), key=lambda run: run.seconds)
        ratio = theirs.seconds / ours.seconds
        print(f"| {each.name} | {each.size:,} | {ours.seconds * 1e3:.1f} "
              f"| {theirs.seconds * 1e3:,.0f} | {ratio:.0f} "
              f"| {each.target}{'' if ratio >= each.target else ' (missed)'} "
              f"| {ours.mebibytes:.1f} | {theirs.mebibytes:.0f} |", flush=True)
        if not ours.store or ours.store != theirs.store:
            print(f"{each.name}: the final stores differ", file=sys.stderr)
            agree = False
    return agree


def growth(build: Path) -> None:
    print("\n| Benchmark | From size | Time at ten times that | Peak MiB |\n" + "| --- " * 4 + "|")
    for each in BENCHMARKS:
        small = run_engine(build, each.name, each.growth_from)
        large = run_engine(build, each.name, 10 * each.growth_from)
        print(f"| {each.name} | {each.growth_from:,} | x {large.seconds / small.seconds:.1f} "
              f"| {small.mebibytes:.1f} to {large.mebibytes:.1f} |", flush=True)


def compile_seconds(build: Path, source: str, *flags: str) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([*COMPILE, *flags, "-c", "-xc++", "-", "-o", str(build / "timed.o")],
                   input=source, text=True, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def partial_orders(copies: int) -> str:
    """A program of renamed copies of the four rules of leq."""
    names = [f"leq{i}" for i in range(copies)]
    constraints = "".join(f'constexpr chr::constraint<"{c}", chr::term, chr::term> {c};\n'
                          for c in names)
    rules = "".join(f"""
        chr::rule("{c} duplicate").keep({c}(X, Y)).remove({c}(X, Y)),
        chr::rule("{c} reflexivity").remove({c}(X, X)),
        chr::rule("{c} antisymmetry").remove({c}(X, Y), {c}(Y, X)).then(X == Y),
        chr::rule("{c} transitivity").keep({c}(X, Y), {c}(Y, Z)).then({c}(X, Z)),"""
                    for c in names)
    return (f"#include <chr/chr.hpp>\nCHR_VARS(X, Y, Z);\n{constraints}"
            f"constexpr chr::program rules{{{rules}}};\n")


def compile_times(build: Path) -> None:
    solver = partial_orders(25) + "bool run() { return chr::solver<rules>().tell(leq0(1, 2)); }\n"
    print(f"\n| Compiling with {COMPILE[0]} | Result |\n| --- | --- |")
    print(f"| 1,000 rules, no solver | {compile_seconds(build, partial_orders(250)):.1f} s |")
    for level in ("-O0", "-O2"):
        print(f"| a solver of 100 rules, {level} "
              f"| {compile_seconds(build, solver, level):.1f} s |", flush=True)


def main() -> int:
    known = [each.name for each in BENCHMARKS] + ["growth", "compile"]
    names = sys.argv[2:] or known
    if len(sys.argv) < 2 or not set(names) <= set(known):
        print(__doc__, file=sys.stderr)
        return 2
    build = Path(sys.argv[1]).resolve() / "engine-bench"
    build.mkdir(parents=True, exist_ok=True)
    for each in BENCHMARKS:
        if each.name in names or "growth" in names:
            subprocess.run([*COMPILE, str(HERE / f"{each.name}.cpp"), "-o", str(build / each.name)],
                           check=True)
    chosen = [each for each in BENCHMARKS if each.name in names]
    agree = compare(build, chosen) if chosen else True
    if "growth" in names:
        growth(build)
    if "compile" in names:
        compile_times(build)
    return 0 if agree else 1


if __name__ == "__main__":
    sys.exit(main())
