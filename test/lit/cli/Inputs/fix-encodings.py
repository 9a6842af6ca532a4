"""Runs --fix on a Prolog file in several encodings, and with several line ends and endings.

Usage: fix-encodings.py CHRCONF FOLDER
"""

import itertools
import pathlib
import subprocess
import sys

chrconf, folder = sys.argv[1], pathlib.Path(sys.argv[2])
RULES = ":- chr_constraint clé(+,+), get(+,?).\nclé(K,V) \\ get(K,R) <=> R = V."
CONTRACT = "% chrconf: never('clé'(K, _), 'clé'(K, _))\n"
# What stands before the contract, what is added before it, and what stands after it.
ENDINGS = [("\n", "", ""), (" % où", "\n", ""), ("\n", "", "end_of_file.\nnotes\n"),
           (" /* é */ ", "\n", "end_of_file."), ("\n", "", "\x1a")]
ENCODINGS = [("utf-8", ""), ("utf-8", "\ufeff"), ("latin-1", ""), ("utf-16-le", "\ufeff"),
             ("utf-16-be", ""), ("utf-32-le", "\ufeff")]

expected = {}
for (encoding, mark), end, (before, added, after) in itertools.product(
        ENCODINGS, ["\n", "\r\n", "\r"], ENDINGS):
    def encoded(text):
        return (mark + text).replace("\n", end).encode(encoding)
    path = folder / f"variant{len(expected)}.pl"
    path.write_bytes(encoded(RULES + before + after))
    expected[path] = encoded(RULES + before + added + CONTRACT + after)

fixing = subprocess.run([chrconf, "-q", "--fix", *expected], stdout=subprocess.DEVNULL)
assert fixing.returncode == 1
for path, wanted in expected.items():
    assert path.read_bytes() == wanted, (path.read_bytes(), wanted)
assert subprocess.run([chrconf, "-q", *expected]).returncode == 0
