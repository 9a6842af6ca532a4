"""Parameters with their modes and types, and literals of each sort."""

from .program import COLOUR, FLOAT, INT, LIST, NUMBER, NUMERIC, TERM, Parameter

TYPES = {
    INT: {"int": 8, "": 6, "natural": 1, "dense_int": 0.3, "count": 1, "any": 0.5},
    FLOAT: {"float": 4, "": 1},
    NUMBER: {"number": 2, "": 1},
    TERM: {"": 6, "any": 1},
    LIST: {"list(int)": 1, "": 2},
    COLOUR: {"colour": 1},
}

SMALL_INTEGERS = ["0", "0", "0", "1", "1", "2", "3", "-1", "-2", "7"]
# Round the ends of 32 bits, of a float's 53, and of 64, and far beyond.
WIDE_INTEGERS = [str(n) for n in (86400000, 100000, 2**31 - 1, -2**31, 2**32, 2**53, 2**53,
                                  2**53 + 1, 2**63 - 1, -2**63, 2**63, 2**64 + 1, 10**40)]
# They fit 32 bits, and their products do not.
FACTORS = ["65536", "100000", "86400000", "2147483647", "-2147483647"]
FLOATS = ["0.0", "0.0", "1.0", "0.5", "-2.5", "2.0", "0.1", "-1.0"]
ODD_FLOATS = ["-0.0", "-0.0", "1.5NaN", "1.5NaN", "1.0Inf", "-1.0Inf", "9007199254740992.0",
              "1.0e308", "5.0e-324"]
# From here on, two integers can round to one float.
PRECISION = 2**53
ATOMS = ["a", "a", "b", "none", "[]"]
COMPOUNDS = ["f(a)", "f(1)", "g(a, b)", '"ab"', "[1, 2]"]
LISTS = ["[]", "[1]", "[1, 2]", "[2, 1]", "[0, 1, 1]"]
COLOURS = ["red", "green", "blue"]

# Spellings that are one term under some flags, and different terms under others.
SPELLINGS = {
    "escapes": [("'\\x41\\'", "'A'"), ("'\\101\\'", "'A'"), ("'a\\\\b'", "'a\\x5c\\b'")],
    "encoding": [("'é'", "'\\xe9\\'"), ("'é'", "'\\xc3\\\\xa9\\'")],
    "quotes": [('"ab"', "[97, 98]"), ('"ab"', "[a, b]"), ('"ab"', "ab"), ("`ab`", "[97, 98]"),
               ("`ab`", '"ab"')],
    "operators": [("(a - b - c)", "-(-(a, b), c)"), ("(a + b * c)", "+(a, *(b, c))")],
    "rationals": [("(1/2)", "/(1, 2)"), ("1r2", "2r4"), ("2r1", "2")],
    "plain": [("0'a", "97"), ("0x10", "16"), ("0b11", "3"), ("1_000", "1000"), ("[]", "'[]'"),
              ("1.0e1", "10.0"), ("1", "1.0"), ("0.0", "-0.0"), ("-(1)", "-1"), ("'a'", "a"),
              ("[a | []]", "[a]"), ("{a}", "{}(a)"), ("'[|]'(a, [])", "[a]")],
}


def any_sort(draft):
    if draft.has_floats:
        return draft.weighted({FLOAT: 5, NUMBER: 2, INT: 3, TERM: 1})
    return draft.weighted({INT: 6, TERM: 4, LIST: 1.5, COLOUR: 0.5})


def parameter(draft, sort, mode=None):
    modes = {"+": 4, "?": 5, "-": 0.2} if sort == TERM else {"+": 7, "?": 3, "-": 0.1}
    return Parameter(sort, mode or draft.weighted(modes), draft.weighted(TYPES[sort]))


def any_literal(dice, sort, odd=0.15):
    """`odd` is the chance of a number at the edge of its type."""
    if sort == NUMBER:
        sort = dice.choice([INT, FLOAT])
    if sort == INT:
        return dice.choice(WIDE_INTEGERS if dice.chance(odd) else SMALL_INTEGERS)
    if sort == FLOAT:
        return dice.choice(ODD_FLOATS if dice.chance(odd) else FLOATS)
    if sort == TERM:
        return dice.choice(dice.choice([ATOMS, ATOMS, SMALL_INTEGERS, COMPOUNDS]))
    return dice.choice(LISTS if sort == LIST else COLOURS)


def beyond_precision(dice, sort):
    as_float = sort == FLOAT or (sort == NUMBER and dice.chance(0.5))
    return f"{PRECISION}.0" if as_float else str(PRECISION + dice.randrange(2))


def literal(draft, sort):
    """A literal for a rule. Queries come back to it."""
    text = any_literal(draft, sort)
    if sort in NUMERIC and draft.chance(draft.wide_share):
        text = beyond_precision(draft, sort) if draft.has_floats else draft.choice(FACTORS)
    draft.program.constants.append((sort, text))
    return text


def spellings(draft):
    topic = draft.topic if draft.topic in SPELLINGS else draft.choice([*SPELLINGS, "plain"])
    pair = draft.sample(draft.choice(SPELLINGS[topic]), 2)
    draft.program.constants += [(TERM, text) for text in pair]
    return pair
