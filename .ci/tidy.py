"""Runs clang-tidy on the project's C++: tidy.py BUILD JOBS FILE...

A file that CMake compiles is checked with its own flags, and a header through the files that
include it. The other sources are inputs of tests, and are checked as a user of the DSL would
compile them. Some of those are ill-formed on purpose, and their own tests say which, so there only
the findings of checks count.
"""

import json
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CHECK_FINDING = re.compile(r": (warning|error): .*\[(?!clang-diagnostic-)[a-z]+-[^] ]+\]$", re.M)


def complaints(source: Path, build: Path, compiled: set[Path]) -> str:
    """What clang-tidy holds against the source; empty if it is clean."""
    command = ["clang-tidy-22", "--quiet", str(source)]
    if source in compiled:
        # The compiler that builds the file is the judge of compiler warnings.
        command += ["-p", str(build), "--extra-arg=-w"]
    else:
        # The DSL is checked through its own tests, and need not be again for each input.
        folders = [ROOT / "plugin", ROOT / "test", source.parent / "Inputs"]
        command += ["--", "-std=c++20", "-w", f"-isystem{ROOT}/dsl/include"]
        command += [f"-I{folder}" for folder in folders]
    run = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
    if run.returncode == 0:
        return ""
    if run.returncode == 1 and source not in compiled and not CHECK_FINDING.search(run.stdout):
        return ""
    return f"{source}:\n{run.stdout}{run.stderr}"


def main() -> int:
    build, jobs = Path(sys.argv[1]), int(sys.argv[2])
    database = json.loads((build / "compile_commands.json").read_text())
    compiled = {Path(entry["file"]).resolve() for entry in database}
    sources = [Path(name).resolve() for name in sys.argv[3:]]
    failures = 0
    with ThreadPoolExecutor(jobs) as pool:
        for text in pool.map(lambda source: complaints(source, build, compiled), sources):
            if text:
                failures += 1
                print(text, flush=True)
    print(f"clang-tidy: {len(sources) - failures} of {len(sources)} files are clean")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
