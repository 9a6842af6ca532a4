"""Pastes the queries of the warnings into SWI-Prolog: two orders must give two results, and a loop
must not end. Files that SWI-Prolog cannot load or run are counted apart.

usage: witnesses.py CHRCONF (FILE | FOLDER)...
"""

import collections
import sys

from support import ask_swipl, check, need_swipl, programs_in, prolog_string


def replayed(chrconf, path):
    """For each witness of the file: what it claims, what SWI-Prolog does, and its queries."""
    program = check(chrconf, path)
    found = program["in_order"] if program else {"witnesses": [], "loops": []}
    claims = [("differ", each["queries"]) for each in found["witnesses"]
              if each["kind"] == "query-order"]
    claims += [("endless", [each["query"]]) for each in found["loops"]]
    if not claims:
        return []
    lists = ", ".join("[" + ", ".join(map(prolog_string, queries)) + "]" for _, queries in claims)
    seen = ask_swipl(f"replay({prolog_string(path)}, [{lists}])", 60) or []
    seen += ["error"] * (len(claims) - len(seen))
    return [(claim, real, queries) for (claim, queries), real in zip(claims, seen)]


def main(chrconf, *paths):
    need_swipl()
    counts = collections.Counter()
    for path in programs_in(paths):
        for claim, real, queries in replayed(chrconf, path):
            counts[claim, "confirmed" if real == claim else "not run" if real == "error"
                   else "contradicted"] += 1
            if real != claim:
                print(f"{path.name}: {real}, not {claim}: {' / '.join(queries)}")
    for (claim, how), count in sorted(counts.items()):
        print(f"{claim}: {count} {how}")
    return 0 if counts and all(how == "confirmed" for _, how in counts) else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
