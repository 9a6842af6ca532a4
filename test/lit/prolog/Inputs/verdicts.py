"""Compares a JSON report on standard input with the headers of the programs in a folder."""

import json
import pathlib
import re
import sys


def header(text, key):
    found = re.search(rf"^% {key}: (.*)$", text, re.MULTILINE)
    return found and found.group(1)


def faults(path, program):
    text = path.read_text(encoding="utf-8")
    for key in ("verdict", "history"):
        allowed = header(text, key)
        if allowed and program[key] not in allowed.split(" or "):
            yield f"{key} is {program[key]}, not {allowed}"
    pairs = header(text, "conflicts")
    found = sorted(sorted(conflict["rules"]) for conflict in program["conflicts"])
    if pairs and found != sorted(sorted(pair.split("/")) for pair in pairs.split()):
        yield f"conflicts are {found}, not {pairs}"


report = json.load(sys.stdin)["programs"]
programs = {p["name"].split("::")[-1].removesuffix("_rules"): p for p in report}
cases = sorted(pathlib.Path(sys.argv[1]).glob("*.chr"))
wrong = [f"{case.name}: {fault}" for case in cases for fault in faults(case, programs[case.stem])]
sys.exit("\n".join(wrong) if wrong else 0 if cases else "no cases")
