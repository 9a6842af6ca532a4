"""The checker's machine and the compiled engine do the same, on random programs and queries.

They must agree on failure, on the number of firings, on the effects and the store in their order,
on the bindings, and on how many goals wait. A run that the machine calls endless must reach the
engine's limit.

usage: agreement.py COMPILER RUN_TOLD [FIRST_SEED [PROGRAMS]]
"""

import collections
import re
import sys
import tempfile
from pathlib import Path

from programs import PRELUDE, RandomProgram

sys.path.append(str(Path(__file__).resolve().parents[1] / "dsl"))
from driver import INCLUDE, atoms_of, output_of  # noqa: E402

QUERIES = 40
FLAGS = ["-std=c++20", "-w", f"-I{INCLUDE}"]


def normal(ending, effects, store, values, waiting):
    """One text for a result, with variables numbered as they occur."""
    text = "; ".join(", ".join(filter(None, part)) for part in (effects, store, values))
    text = re.sub(r"hue::h|\(\)|(?<=\d)\.0\b", "", text)
    names = {}
    text = re.sub(r"\b(_\w+|[TUVW])\b", lambda found: f"_{names.setdefault(found[0], len(names))}",
                  text)
    return f"{ending}; {text}; {waiting} waiting"


def engine_result(line):
    if line == "limit":
        return line
    ending, effects, store, values, waiting = (line.split(";") + ["", "0"])[:5]
    atoms = [atom for atom in atoms_of(store) if re.match(r"c\d\(", atom)]
    return normal(ending, atoms_of(effects), atoms, atoms_of(values), waiting)


def machine_result(block):
    ending, *lines = (line.strip() for line in block.splitlines()[1:])
    if "after" not in ending:
        return ending.partition(":")[0]
    parts = collections.defaultdict(list, {
        label: atoms_of(items) for label, _, items in (line.partition(": ") for line in lines)})
    return normal(ending, parts["effects"], parts["store"], parts["values"], len(parts["waiting"]))


def main(compiler, run_told, first="0", count="12"):
    programs = [RandomProgram(seed) for seed in range(int(first), int(first) + int(count))]
    queries = [[program.query() for _ in range(QUERIES)] for program in programs]
    calls = "".join(f"n{program.name}::run(); " for program in programs)
    with tempfile.TemporaryDirectory() as folder:
        source, engine = Path(folder) / "programs.cpp", Path(folder) / "engine"
        source.write_text(PRELUDE + "".join(map(RandomProgram.source, programs, queries)) +
                          f"int main() {{ {calls}}}\n")
        output_of(compiler, *FLAGS, source, "-o", engine)
        lines = output_of(engine).splitlines()
        blocks = re.findall(r"^query .*\n(?:  .*\n)+", output_of(run_told, source, *FLAGS), re.M)
    assert len(lines) == len(blocks) == len(programs) * QUERIES, (len(lines), len(blocks))

    counts = collections.Counter()
    for number, (line, block) in enumerate(zip(lines, blocks)):
        theirs, ours = engine_result(line), machine_result(block)
        if ours in ("limit", "error"):
            counts[ours] += 1
        elif theirs == ours or (theirs, ours) == ("limit", "endless"):
            counts[ours.split()[0]] += 1
        else:
            counts["differ"] += 1
            print(f"{programs[number // QUERIES].declarations()}{block.splitlines()[0]}\n"
                  f"engine:  {theirs}\nmachine: {ours}\n")
    print(f"{len(lines)} queries of {len(programs)} programs: " +
          ", ".join(f"{counts[kind]} {kind}"
                    for kind in ("ends", "fails", "endless", "limit", "error", "differ")))
    return 1 if counts["differ"] or counts["ends"] + counts["fails"] < len(lines) // 2 else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
