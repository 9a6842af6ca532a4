"""Compiles C++ copies, many at a time, and runs queries on them."""

import hashlib
import json
import re
import subprocess

from driver import HERE, Driver, atoms_of, output_of

PROGRAMS_IN_A_UNIT = 64


class Engine:
    def __init__(self, compiler, include, folder, cache):
        self.compiler, self.folder, self.cache = compiler, folder, cache
        cache.mkdir(parents=True, exist_ok=True)
        version = output_of(compiler, "--version")
        headers = [HERE / "driver.hpp", *sorted(include.rglob("*.hpp"))]
        self.tools = digest([version, [path.read_text() for path in headers]])
        self.flags = ["-O0", "-w", f"-I{include}"]
        header = folder / "precompiled.hpp"
        header.write_text(f'#include "{HERE / "driver.hpp"}"\n')
        is_clang = "clang" in version
        output_of(compiler, "-std=c++20", *self.flags, *["-fpch-instantiate-templates"] * is_clang,
                  "-xc++-header", header, "-o", f"{header}.{'pch' if is_clang else 'gch'}")
        self.flags += ["-include", header]

    def run(self, jobs):
        """For each pair of a source and its queries, a line for each query or else an error."""
        paths = [self.cache / digest([self.tools, job]) for job in jobs]
        new = [(job, path) for job, path in zip(jobs, paths) if not path.exists()]
        for start in range(0, len(new), PROGRAMS_IN_A_UNIT):
            unit = new[start:start + PROGRAMS_IN_A_UNIT]
            for (_, path), result in zip(unit, self.run_unit([job for job, _ in unit])):
                path.write_text(json.dumps(result))
        return [json.loads(path.read_text()) for path in paths]

    def run_unit(self, jobs):
        try:
            driver = Driver(self.compiler, self.folder, [source for source, _ in jobs], self.flags,
                            "run_refined")
        except AssertionError as error:
            if len(jobs) == 1:
                return ["it does not compile: " + "\n".join(re.findall("error: .*", str(error)))]
            return self.run_unit(jobs[:len(jobs) // 2]) + self.run_unit(jobs[len(jobs) // 2:])
        return [answers(driver, number, queries) for number, (_, queries) in enumerate(jobs)]


def can_hold(source, query):
    """Whether a copy takes the query's values. Integers have 64 bits, and terms no floats."""
    if re.search(r"\dr\d", query) or any(
            not -2**63 <= int(each) < 2**63 for each in re.findall(r"[(,=](-?\d+)", query)):
        return False
    types = dict(re.findall(r'chr::constraint<"(\w+)", (.*)> ', source))
    doubles, others = [], []
    for goal in sorted(atoms_of(query), key=lambda goal: "=" in goal):
        variable, equals, value = goal.partition("=")
        if equals:
            (doubles if variable in doubles else others).append(value)
            continue
        name, _, arguments = goal[1:-1].partition("(")
        for declared, text in zip(types[name].split(","), atoms_of(arguments)):
            (doubles if "double" in declared else others).append(text)
    return "~" not in "".join(others)


def digest(value):
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()


def answers(driver, program, queries):
    done = subprocess.run([driver.path], capture_output=True, encoding="utf-8", timeout=600,
                          input="".join(f"{program} 0 {query}\n" for query in queries))
    lines = done.stdout.splitlines()
    if done.returncode != 0:
        return f"it stops at {queries[len(lines):][:1]}: {done.stderr}"
    return lines
