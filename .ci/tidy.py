"""Runs clang-tidy on the project's C++: tidy.py BUILD JOBS FILE...

A file that CMake compiles is checked with its own flags, in its unity file if it has one, and a
header through the files that include it. The other sources are inputs of tests, and are checked as
a user of the DSL would compile them. Some of those are ill-formed on purpose, and their own tests
say which, so there only the findings of checks count.
"""

import json
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TIDY = ["clang-tidy-22", "--quiet"]
CHECK_FINDING = re.compile(r": (warning|error): .*\[(?!clang-diagnostic-)[a-z]+-[^] ]+\]$", re.M)


def compiled_sources(build: Path) -> dict[Path, Path]:
    """For each source that CMake compiles, the file that the compiler is given."""
    units = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        unit = Path(entry["file"])
        members = [str(unit)]
        if unit.parent.name == "Unity":
            members = re.findall(r'^#include "(.*)"$', unit.read_text(), re.M)
        units.update({Path(member).resolve(): unit for member in members})
    return units


def run(command: list[str]) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)


def check_compiled(unit: Path, member: Path, build: Path) -> str:
    """What clang-tidy holds against the unit; empty if it is clean."""
    # The compiler that builds the file is the judge of compiler warnings.
    command = [*TIDY, str(unit), "-p", str(build), "--extra-arg=-w"]
    if unit.resolve() != member:
        config = run([*TIDY, "--dump-config", str(member), "--"]).stdout
        # --config refuses the end marker and the Hungarian options that --dump-config writes.
        config = re.sub(r"^(\.\.\.|.*Hungarian.*)\n", "", config, flags=re.M)
        command += [f"--config={config}", "--checks=-bugprone-suspicious-include"]
    done = run(command)
    return f"{unit}:\n{done.stdout}{done.stderr}" if done.returncode != 0 else ""


def check_input(source: Path) -> str:
    """What clang-tidy holds against the input of a test; empty if it is clean."""
    # The DSL is checked through its own tests, and need not be again for each input.
    folders = [ROOT / "plugin", ROOT / "test", source.parent / "Inputs"]
    done = run([*TIDY, str(source), "--", "-std=c++20", "-w", f"-isystem{ROOT}/dsl/include",
                *(f"-I{folder}" for folder in folders)])
    if done.returncode == 0 or (done.returncode == 1 and not CHECK_FINDING.search(done.stdout)):
        return ""
    return f"{source}:\n{done.stdout}{done.stderr}"


def main() -> int:
    build, jobs = Path(sys.argv[1]), int(sys.argv[2])
    sources = [Path(name).resolve() for name in sys.argv[3:]]
    compiled = compiled_sources(build)
    units = {compiled[source]: source for source in sources if source in compiled}
    failures = 0
    with ThreadPoolExecutor(jobs) as pool:
        tasks = [pool.submit(check_compiled, unit, member, build) for unit, member in units.items()]
        tasks += [pool.submit(check_input, source) for source in sources if source not in compiled]
        for task in tasks:
            if task.result():
                failures += 1
                print(task.result(), flush=True)
    print(f"clang-tidy: {len(tasks) - failures} of {len(tasks)} translation units are clean")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
