"""The manual's code is that of docs/examples, which compiles cleanly and prints what it shows.

usage: manual.py COMPILER [CHRCONF]
"""

import re
import sys
import tempfile
from pathlib import Path

from driver import HERE, INCLUDE, output_of

ROOT = HERE.parents[1]
FLAGS = ["-std=c++20", f"-I{INCLUDE}"]


def main(compiler, chrconf=None):
    examples = {path: path.read_text() for path in sorted(ROOT.glob("docs/examples/*.cpp"))}
    printed = []
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder) / "example"
        for path in (path for path, source in examples.items() if "int main" in source):
            output_of(compiler, *FLAGS, "-Wall", "-Wextra", "-pedantic", "-Werror", path,
                      "-o", program)
            printed.append(output_of(program))
    failures = []
    for page in ("tutorial", "dsl", "engine"):
        text = (ROOT / "docs" / f"{page}.md").read_text()
        for language, block in re.findall(r"```(\w*)\n(.*?)```", text, re.DOTALL):
            among = {"cpp": examples.values(), "text": printed}.get(language, [block])
            if language == "console" and chrconf:
                command, block = block.split("\n", 1)
                among = [output_of(chrconf, "--remarks", ROOT / command.split()[-1], "--", *FLAGS,
                                   statuses=(0, 1))]
            if not any(block in each for each in among):
                failures.append(f"{page}.md shows what no example has:\n{block}")
    print(*failures, sep="\n")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
