"""Each case gets the verdict and the warnings in its header, and says what the header asks.

usage: cases.py CHRCONF FOLDER
"""

import subprocess
import sys

from support import check, header, programs_in, warnings


def complaints(chrconf, path):
    program = check(chrconf, path)
    verdict = program["in_order"]["verdict"]
    for allowed in header(path, "verdict"):
        if verdict not in allowed.split(", "):
            yield f"the verdict is {verdict}"
    [wanted] = header(path, "warnings")
    if (", ".join(warnings(program)) or "none") != wanted:
        yield f"the warnings are {warnings(program)}"

    done = subprocess.run([chrconf, "--in-order", "--remarks", path], capture_output=True,
                          text=True, check=False)
    if done.returncode != (0 if wanted == "none" else 1):
        yield f"the exit status is {done.returncode}"
    messages = "\n".join(line for line in (done.stdout + done.stderr).splitlines()
                         if line.startswith(str(path)))
    for text in header(path, "says"):
        if text not in messages:
            yield f"it does not say: {text}\n{messages}"
    for text in header(path, "never says"):
        if text in messages:
            yield f"it says: {text}\n{messages}"


def main(chrconf, folder):
    cases = programs_in([folder])
    wrong = [f"{path.name}: {text}" for path in cases for text in complaints(chrconf, path)]
    print("\n".join(wrong) or f"all {len(cases)} cases are as their headers say")
    return 1 if wrong or not cases else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
