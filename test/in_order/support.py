"""Runs chrconf and SWI-Prolog for the tests of the in_order mode."""

import json
import pathlib
import shutil
import subprocess
import sys

HERE = pathlib.Path(__file__).parent
SKIPPED = 77


def programs_in(paths):
    found = []
    for path in map(pathlib.Path, paths):
        found += sorted(path.iterdir()) if path.is_dir() else [path]
    return found


def header(path, key):
    """The values of the lines '% key: value' of a case."""
    lead = f"% {key}: "
    return [line[len(lead):] for line in path.read_text().splitlines() if line.startswith(lead)]


def check(chrconf, path):
    """The JSON report of the file's program, or None if it has none."""
    done = subprocess.run([chrconf, "--in-order", "--remarks", "--format=json", path],
                          capture_output=True, text=True, check=False)
    assert done.returncode in (0, 1, 2), f"{path}: {done.stderr}"
    programs = json.loads(done.stdout)["programs"]
    return programs[0] if programs else None


def warnings(program):
    return [found["check"] for found in program["findings"] if found["level"] != "remark"]


def need_swipl():
    if not shutil.which("swipl"):
        print("skipped: SWI-Prolog is not installed")
        sys.exit(SKIPPED)


def ask_swipl(goal, seconds):
    """The lines that a goal of oracle.pl prints after 'oracle: ', or None if it takes too long."""
    try:
        done = subprocess.run(["swipl", "-q", "-g", goal, "-t", "halt", HERE / "oracle.pl"],
                              capture_output=True, text=True, errors="replace", check=False,
                              stdin=subprocess.DEVNULL, timeout=seconds)
    except subprocess.TimeoutExpired:
        return None
    return [line[len("oracle: "):] for line in done.stdout.splitlines()
            if line.startswith("oracle: ")]


def prolog_string(text):
    return '"' + str(text).replace("\\", "\\\\").replace('"', '\\"') + '"'
