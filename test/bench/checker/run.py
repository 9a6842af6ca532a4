"""Measures what the checker costs, and prints a Markdown table: run.py BUILD [PART...]

Each figure is a ratio of two measurements made side by side. Instructions are counted by Valgrind.
A time is the median of runs that alternate between the two commands.
"""

import json
import os
import re
import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[2]
BUILD = Path(sys.argv[1]).resolve()
CACHE = (BUILD / "CMakeCache.txt").read_text()
CLANG = shutil.which(re.search(r"^CHRCONF_CLANG:\w+=(.*)$", CACHE, re.M)[1])
COMPILE = [CLANG, "--driver-mode=g++", "-std=c++20", f"-I{ROOT}/dsl/include", "-c", "-o/dev/null"]
PLUGIN = f"-fplugin={BUILD}/lib/chrconf.so"
CASES = sorted((ROOT / "test/cases").glob("*.chr"))
RUNS = 9

CONTAINERS = "#include <string>\n#include <unordered_map>\n#include <vector>\n"
LEQ = """:- chr_constraint leq{0}/2.
duplicate{0} @ leq{0}(X,Y) \\ leq{0}(X,Y) <=> true.
reflexivity{0} @ leq{0}(X,X) <=> true.
antisymmetry{0} @ leq{0}(X,Y), leq{0}(Y,X) <=> X = Y.
transitivity{0} @ leq{0}(X,Y), leq{0}(Y,Z) ==> leq{0}(X,Z).
"""


def run(command, status=0):
    done = subprocess.run(command, capture_output=True, text=True, stdin=subprocess.DEVNULL)
    if done.returncode != status:
        sys.exit(f"status {done.returncode} from {command}\n{done.stdout}{done.stderr}")
    return done


def instructions(command):
    counter = ["valgrind", "--tool=cachegrind", "--cache-sim=no", "--cachegrind-out-file=/dev/null",
               "--trace-children=yes"]
    counts = re.findall(r"I\s+refs:\s+([\d,]+)", run(counter + command).stderr)
    return sum(int(count.replace(",", "")) for count in counts)


def cpu_seconds(command, status=0):
    def used():
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    before = used()
    run(command, status)
    return used() - before


def side_by_side(first, second):
    samples = [(first(), second()) for _ in range(RUNS)]
    return [statistics.median(side) for side in zip(*samples)]


def compare_times(first, second):
    return side_by_side(lambda: cpu_seconds(first), lambda: cpu_seconds(second))


def analysis(file, *cache):
    return json.loads(run([BUILD / "test/bench/analysis_bench", file, *cache]).stdout)


def row(measure, values, unit, target):
    scale = {"M instructions": 1e-6, "ms": 1e3, "kB": 1e-3}[unit]
    ratio = values[0] / values[1]
    print(f"| {measure} | {values[0] * scale:,.1f} / {values[1] * scale:,.1f} {unit} "
          f"| {ratio:.3f} | {target}{'' if ratio <= target else ' (missed)'} |", flush=True)


def write(path, text):
    path.write_text(text)
    return path


def plugin_cost(scratch):
    for name, text in ("an empty file", ""), ("a file with three standard headers", CONTAINERS):
        command = COMPILE + [write(scratch / "plain.cpp", text)]
        row(f"plugin over none, {name}",
            [instructions(command + [PLUGIN]), instructions(command)], "M instructions", 1.01)

    command = COMPILE + [HERE / "paper.cpp"]
    remarks = run(command + [PLUGIN, "-fplugin-arg-chrconf-remarks"]).stderr
    if remarks.count("is confluent") != 2:
        sys.exit(f"leq and the philosophers must both be proved:\n{remarks}")
    measure = "plugin over none, leq and the philosophers"
    row(measure, [instructions(command + [PLUGIN]), instructions(command)], "M instructions", 1.10)
    row(measure, compare_times(command + [PLUGIN], command), "ms", 1.10)


def header_cost(scratch):
    dsl = COMPILE + [write(scratch / "dsl.cpp", "#include <chr/chr.hpp>\n")]
    containers = COMPILE + [write(scratch / "containers.cpp", CONTAINERS)]
    measure = "`<chr/chr.hpp>` over `<vector>`, `<string>` and `<unordered_map>`"
    row(measure, [instructions(dsl), instructions(containers)], "M instructions", 1.3)
    row(measure, compare_times(dsl, containers), "ms", 1.3)


def growth(scratch):
    large, small = (write(scratch / f"leq{copies}.chr", "".join(map(LEQ.format, range(copies))))
                    for copies in (250, 25))
    results = analysis(large), analysis(small)
    if not all(result["confluent"] for result in results):
        sys.exit("the copies of leq must be proved")
    measure = "analysis of 1,000 rules over 100"
    row(f"{measure}, time",
        side_by_side(lambda: analysis(large)["seconds"], lambda: analysis(small)["seconds"]),
        "ms", 12)
    row(f"{measure}, peak heap", [result["bytes"] for result in results], "kB", 12)


def prolog_start(_scratch):
    file = next(case for case in CASES if case.name == "disjoint_sets.chr")
    load = ["swipl", "-q", "--on-error=status", "-g", "current_prolog_flag(argv,[F]),consult(F)",
            "-t", "halt", "--", file]
    row("`chrconf` on union-find over SWI-Prolog loading that file",
        side_by_side(lambda: cpu_seconds([BUILD / "bin/chrconf", file], status=1),
                     lambda: cpu_seconds(load)), "ms", 0.1)


def cache_gain(scratch):
    slowest = max(CASES, key=lambda case: analysis(case)["seconds"])
    cache = scratch / "cache"

    def first_run():
        shutil.rmtree(cache, ignore_errors=True)
        return analysis(slowest, cache)["seconds"]

    first, second = side_by_side(first_run, lambda: analysis(slowest, cache)["seconds"])
    row(f"second run with `cache-dir` over the first, `{slowest.name}`", [second, first], "ms",
        0.05)


def in_order_cost(scratch):
    command = COMPILE + [HERE / "shop.cpp"]
    remarks = run(command + [PLUGIN, "-fplugin-arg-chrconf-remarks"]).stderr
    if "deterministic" not in remarks or "warning" in remarks:
        sys.exit(f"the shop must be checked in order, and get no warning:\n{remarks}")
    cached = [PLUGIN, f"-fplugin-arg-chrconf-cache-dir={scratch}/orders"]
    run(command + cached)
    for how, flags in ("", [PLUGIN]), (", from the cache", cached):
        row(f"plugin over none, 30 rules in order with their solver{how}",
            compare_times(command + flags, command), "ms", 1.25)

    def seconds(file):
        child = subprocess.Popen([BUILD / "bin/chrconf", "--in-order", "-q", file],
                                 stdout=subprocess.DEVNULL)
        usage = os.wait4(child.pid, 0)[2]
        return usage.ru_utime + usage.ru_stime

    listed = run(["dpkg", "-L", "swi-prolog-doc"]).stdout.splitlines()
    times = {Path(file): seconds(file) for file in listed if file.endswith(".chr")}
    slowest = max(times, key=times.get)
    row(f"`--in-order` on `{slowest.name}`, slowest of {len(times)} in swi-prolog-doc, over 3 s",
        [times[slowest], 3], "ms", 1)


def hard_inputs(_scratch):
    """These targets are absolute, so the second figure is the limit itself."""
    for file in sorted((ROOT / "test/lit/limits/Inputs").glob("*.chr")):
        child = subprocess.Popen([BUILD / "bin/chrconf", "-q", file], stdout=subprocess.DEVNULL)
        usage = os.wait4(child.pid, 0)[2]
        row(f"`{file.name}`, time over 5 s", [usage.ru_utime + usage.ru_stime, 5], "ms", 1)
        row(f"`{file.name}`, memory over 1 GB", [usage.ru_maxrss * 1024, 1e9], "kB", 1)


def main():
    print(run([BUILD / "bin/chrconf", "--version"]).stdout)
    print("| Measure | Measured | Ratio | Target, at most |\n| --- | --- | --- | --- |", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        for part in (plugin_cost, header_cost, growth, prolog_start, cache_gain, in_order_cost,
                     hard_inputs):
            if part.__name__ in sys.argv[2:] or not sys.argv[2:]:
                part(Path(folder))
    print()


main()
