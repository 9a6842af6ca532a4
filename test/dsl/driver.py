"""Builds driver.hpp for some programs, and compares the stores that it prints."""

import re
import subprocess
from collections import Counter
from pathlib import Path

HERE = Path(__file__).resolve().parent
INCLUDE = HERE.parents[1] / "dsl" / "include"
VARIABLE = re.compile(r"\b_\w*")


def output_of(*command, text=None, statuses=(0,)):
    done = subprocess.run(command, input=text, text=True, capture_output=True, timeout=1200)
    assert done.returncode in statuses, f"{command} ended with {done.returncode}:\n{done.stderr}"
    return done.stdout


def program_name(source):
    """It is qualified by the namespaces that are still open there."""
    program = re.search(r"chr::program (\w+)", source)
    before = source[:program.start()]
    closed = re.findall(r"^} // namespace (\w+)", before, re.M)
    spaces = [name for name in re.findall(r"^namespace (\w+)", before, re.M) if name not in closed]
    return "::".join(spaces + [program[1]])


class Driver:
    def __init__(self, compiler, folder, sources, flags=(f"-I{INCLUDE}",), entry="run"):
        """Each source defines one program. `entry` is the function of driver.hpp that runs it."""
        headers = {line for source in sources for line in re.findall("^#include <.*", source, re.M)}
        parts, programs = [f'#include "{HERE / "driver.hpp"}"', *sorted(headers)], []
        for number, source in enumerate(sources):
            parts.append(f"namespace p{number} {{\n{source}\n}}")
            programs.append(f"driver::{entry}<p{number}::{program_name(source)}>")
        parts.append(f"int main() {{ driver::serve({{{', '.join(programs)}}}); }}")
        self.path = Path(folder) / "driver"
        output_of(compiler, "-std=c++20", *flags, "-xc++", "-",
                  "-o", self.path, text="\n".join(parts))

    def run(self, program, query, seeds):
        """The output for each seed."""
        lines = "".join(f"{program} {seed} {query}\n" for seed in seeds)
        return output_of(self.path, text=lines).splitlines()


def atoms_of(store):
    atoms, depth, start = [], 0, 0
    for at, char in enumerate(store + ","):
        depth += (char == "(") - (char == ")")
        if char == "," and depth == 0:
            atoms.append(store[start:at].replace(" ", ""))
            start = at + 1
    return [atom for atom in atoms if atom != "true"]


def canonical(store):
    """The same for stores that differ only in the order of atoms and the names of variables.

    Each variable is named by where it occurs, and that a few times over.
    """
    atoms = atoms_of(store)
    names = {variable: "" for atom in atoms for variable in VARIABLE.findall(atom)}
    for _ in range(4):
        renamed = [VARIABLE.sub(lambda found: "_" + names[found[0]], atom) for atom in atoms]
        places = {variable: [] for variable in names}
        for atom, shown in zip(atoms, renamed):
            for position, variable in enumerate(VARIABLE.findall(atom)):
                places[variable].append((shown, position))
        names = {variable: str(hash(tuple(sorted(at)))) for variable, at in places.items()}
    return frozenset(Counter(renamed).items())


def results(outputs):
    """The different final states among the runs that ended."""
    return {canonical(line): line for line in outputs if line != "limit"}
