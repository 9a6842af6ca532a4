"""Arithmetic expressions, alone and in pairs that look equal."""

from .program import FLOAT, INT, NUMERIC, TERM
from .values import literal

# `{a}` and `{b}` are operands, and `{k}` is a small positive integer.
COMMON = ["({a} + {b})", "({a} - {b})", "({a} * {b})", "({a} * {k})", "-({a})", "abs({a})",
          "min({a}, {b})", "max({a}, {b})"]
INTEGRAL = ["({a} // {k})", "({a} mod {k})", "({a} // {b})", "({a} mod {b})", "({a} rem {b})",
            "({a} div {b})", "({a} mod -{k})"]
RARE = ["sign({a})", "gcd({a}, {b})", "({a} >> {k})", "({a} << {k})", "({a} /\\ {b})",
        "({a} \\/ {b})", "({a} xor {b})", "\\({a})", "({a} ** {k})", "({a} ^ {k})", "msb({a})",
        "succ({a})", "+({a})", "truncate({a})", "({a} / {k})", "max_integer"]
FLOATING = ["({a} / {b})", "({a} / {k})", "float({a})", "sqrt({a})", "truncate({a})", "round({a})",
            "integer({a})", "ceiling({a})", "floor({a})", "exp({a})", "sin({a})", "({a} ** -1)",
            "copysign(1.0, {a})", "inf", "nan", "pi"]

# Some hold of all numbers, some of integers only, and some of neither.
IDENTITIES = {
    "any": [("{a} + {b}", "{b} + {a}"), ("{a} * {b}", "{b} * {a}"), ("{a} + {a}", "2 * {a}"),
            ("{a} - {a}", "0"), ("{a} * 0", "0"), ("{a} + 0", "{a}"), ("-(-({a}))", "{a}"),
            ("({a} + {b}) + {k}", "{a} + ({b} + {k})"), ("({a} + {b}) - {b}", "{a}"),
            ("max({a}, {b})", "max({b}, {a})"), ("min({a}, {b})", "-(max(-({a}), -({b})))"),
            ("abs({a})", "max({a}, -({a}))"), ("0 - {a}", "-({a})"), ("{a} ** 2", "{a} * {a}"),
            ("{k} * ({a} + {b})", "{k} * {a} + {k} * {b}"), ("sign({a}) * abs({a})", "{a}")],
    "integers": [("{a} mod {k}", "{a} rem {k}"), ("{a} // {k}", "{a} div {k}"),
                 ("{a} >> 1", "{a} // 2"), ("{a} >> 1", "{a} div 2"), ("{a} << 1", "{a} * 2"),
                 ("({a} * {k}) // {k}", "{a}"), ("{a} /\\ 1", "{a} mod 2"), ("{a} // {a}", "1"),
                 ("{a} - {a} // {k} * {k}", "{a} rem {k}"), ("-({a}) // {k}", "-({a} // {k})"),
                 ("{a} - {a} div {b} * {b}", "{a} mod {b}"), ("succ({a})", "{a} + 1")],
    "floats": [("{a} * 0.0", "0.0"), ("{a} + 0.0", "{a}"), ("{a} * 1.0", "{a}"),
               ("{a} - {a}", "0.0"), ("{a} / 2", "{a} * 0.5"), ("float({a})", "{a} + 0.0"),
               ("truncate(float({a}))", "{a}"), ("0.1 + 0.2", "0.30000000000000004"),
               ("1 / 3.0", "0.3333333333333333"), ("-(0.0)", "0.0"), ("{a} / {a}", "1.0")],
    "division": [("4 / 2", "2"), ("4 / 2", "2.0"), ("1 / 2", "0.5"), ("2 ** -1", "0.5"),
                 ("2 ** 2", "4"), ("{a} / 1", "{a}"), ("({a} * {k}) / {k}", "{a}")],
}


def operands(scope):
    """The variables to compute with. Any term may turn out to be a number."""
    return ([each for each in scope if each.sort in NUMERIC]
            or [each for each in scope if each.sort == TERM])


def number(draft, like=None):
    """A literal, most often of the sort of the variable that it meets."""
    if like is not None and like.sort in (INT, FLOAT) and draft.chance(0.8):
        return literal(draft, like.sort)
    return literal(draft, FLOAT if draft.has_floats and draft.chance(0.6) else INT)


def leaf(draft, scope, variable=0.7):
    known = operands(scope)
    chosen = draft.choice(known) if known else None
    return chosen.name if chosen and draft.chance(variable) else number(draft, chosen)


def expression(draft, scope, depth=1):
    if depth == 0:
        return leaf(draft, scope)
    forms = draft.choices([COMMON, INTEGRAL, RARE, FLOATING],
                          [6, 0.3, 0.5, 3] if draft.has_floats else [6, 3, 1.5, 0.2])[0]
    return draft.choice(forms).format(a=expression(draft, scope, draft.randrange(depth)),
                                      b=leaf(draft, scope, 0.4), k=draft.choice("223"))


def equal_expressions(draft, scope):
    kinds = {"any": 4, "floats": 4, "division": 1} if draft.has_floats else {
        "any": 5, "integers": 4, "division": 0.5}
    kind = draft.topic if draft.topic in IDENTITIES else draft.weighted(kinds)
    parts = {"a": expression(draft, scope, int(draft.chance(0.15))),
             "b": leaf(draft, scope, 0.6), "k": draft.choice("23")}
    return [side.format(**parts) for side in draft.sample(draft.choice(IDENTITIES[kind]), 2)]
