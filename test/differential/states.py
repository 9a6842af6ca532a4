"""Whether two final states are the same."""

import re

from driver import atoms_of, canonical

NUMBER = re.compile(r"(?<=[(,])~?(-?\d[\d.e+-]*|-?inf|-?nan)(?=[,)])")


def solutions(states, one_zero):
    """A key for all the solutions of a query in SWI-Prolog."""
    return frozenset(canonical(re.sub(r"~-0\.0\b", "~0.0", state) if one_zero else state)
                     for state in states)


def across_languages(states, names):
    """A key for solutions in either language.

    It has the atoms of the named constraints, without the goals that wait. Floats are written as
    C++ writes them, with 17 digits.
    """
    def number(found):
        is_float = found[0].startswith("~") or not found[1].lstrip("-").isdigit()
        return f"{float(found[1]):.17g}" if is_float else found[1]

    return frozenset(
        canonical(",".join(NUMBER.sub(number, atom) for atom in atoms_of(state)
                           if re.fullmatch(r"(\w+)(\(.*\))?", atom)
                           and atom.partition("(")[0] in names))
        for state in states if state != "false")
