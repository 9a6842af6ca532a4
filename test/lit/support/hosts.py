"""Runs one C++ file through the plugin, clang-tidy and the command line, and compares them.

usage: hosts.py BUILD LLVM_BIN FILE [--OPTION[=VALUE]...] [-- FLAG...]

It prints the plugin's diagnostics, for FileCheck, and fails unless all three hosts give the same
findings, with the same notes, at the same places.
"""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

DSL = Path(__file__).resolve().parents[3] / "dsl" / "include"
DIAGNOSTIC = re.compile(r"^(?:(.+?):(\d+):(\d+): )?(warning|error|remark|note): (.*)$", re.M)
HOST_NOTE = re.compile(r"expanded from |\(skipping \d+ expansions|FIX-IT |this fix will not ")


def findings(output):
    """Each diagnostic with its notes, without what a host adds of its own."""
    groups = []
    for file, line, column, level, message in DIAGNOSTIC.findall(output):
        entry = (file and os.path.realpath(file), line, column, level, message)
        if level != "note":
            groups.append([entry])
        elif groups and not HOST_NOTE.match(message):
            groups[-1].append(entry)
    return sorted(groups)


def run(command, statuses):
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    if done.returncode not in statuses:
        sys.exit(f"status {done.returncode} from {' '.join(command)}\n{done.stdout}")
    return done.stdout


def main():
    build, llvm, file, *rest = sys.argv[1:]
    split = rest.index("--") if "--" in rest else len(rest)
    options = [option.removeprefix("--") for option in rest[:split]]
    flags = ["-std=c++20", f"-I{DSL}", *rest[split + 1:]]

    plugin = run([f"{llvm}/clang++", "-fsyntax-only", "-Wno-everything",
                  f"-fplugin={build}/lib/chrconf.so", *flags, file,
                  *(f"-fplugin-arg-chrconf-{option}" for option in options)], (0, 1))
    print(plugin, flush=True)
    expected = findings(plugin)

    pairs = (option.partition("=") for option in options)
    settings = [{"key": f"chr.{name}", "value": value if has else "true"}
                for name, has, value in pairs]
    config = json.dumps({"Checks": "-*,chr-*", "CheckOptions": settings})
    tidy = run([f"{llvm}/clang-tidy", f"--load={build}/lib/chrconf-tidy.so", "--quiet",
                f"--config={config}", "--header-filter=.*", file, "--", "-Wno-everything", *flags],
               (0, 1))

    reported = any(group[0][3] != "remark" for group in expected)
    command = run([f"{build}/bin/chrconf", file, *rest[:split], "--", *flags], (int(reported),))

    for host, output in ("clang-tidy", tidy), ("chrconf", command):
        if findings(output) != expected:
            sys.exit(f"{host} differs from the plugin:\n{output}\nThe plugin said:\n{plugin}")


main()
