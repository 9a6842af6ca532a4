"""The README shows an example and lines of its real output: readme.py README EXAMPLE < OUTPUT"""

import re
import sys
from pathlib import Path

readme, example = (Path(name).read_text() for name in sys.argv[1:])
assert example in readme, "the README's rules are not the example's"
shown = re.search(r"```console\n\$ [^\n]*\n(.*?)```", readme, re.S)[1]
# Later versions of Clang number the lines that they quote.
output = re.sub(r"^ +\d* \| ", "", sys.stdin.read(), flags=re.M)
assert re.match(".*".join(map(re.escape, shown.split("...\n"))), output, re.S), output
