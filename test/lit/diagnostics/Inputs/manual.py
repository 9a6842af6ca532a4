"""Checks that the manual shows real output: manual.py CHRCONF [--update] PAGE...

A code block whose first line is a comment with a file's name is that file. A console block holds
one chrconf command and all that it prints on standard output.
"""

import difflib
import re
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

SOURCE = re.compile(r"^```\w+\n((?://|%) (\w+\.\w+)\n.*?)^```", re.M | re.S)
SESSION = re.compile(r"^(```console\n\$ chrconf ([^\n]*)\n).*?^```", re.M | re.S)


def with_real_output(chrconf, text):
    with tempfile.TemporaryDirectory() as folder:
        for code, name in SOURCE.findall(text):
            Path(folder, name).write_text(code)

        def run(session):
            done = subprocess.run([chrconf, *shlex.split(session[2])], cwd=folder, text=True,
                                  capture_output=True)
            assert done.returncode in (0, 1) and done.stdout, done.stderr
            return f"{session[1]}{done.stdout}```"

        real, sessions = SESSION.subn(run, text)
    assert sessions > 0
    return real


def main():
    chrconf, *arguments = sys.argv[1:]
    stale = False
    for page in (Path(argument) for argument in arguments if argument != "--update"):
        shown = page.read_text()
        real = with_real_output(Path(chrconf).resolve(), shown)
        if "--update" in arguments:
            page.write_text(real)
        elif real != shown:
            stale = True
            sys.stdout.writelines(
                difflib.unified_diff(shown.splitlines(True), real.splitlines(True), str(page)))
    sys.exit("the manual is out of date; run this again with --update" if stale else 0)


main()
