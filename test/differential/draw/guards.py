"""Pairs of tests that look like each other's negation. Each test is a list of goals."""

from . import arithmetic, predicates
from .program import COLOUR, FLOAT, INT, LIST, NUMERIC, TERM, conjunction
from .values import literal, spellings

COMPARISONS = [("<", ">="), (">", "=<"), ("=:=", "=\\="), ("<", ">"), ("=:=", ">"), ("=:=", "<")]
OVERLAPPING = [("=<", ">="), ("=\\=", ">")]
DIFFERS = "=\\="
MIRRORED = {"<": ">", ">": "<", "=<": ">=", ">=": "=<", "=:=": "=:=", "=\\=": "=\\="}
CLPFD = {"<": "#<", ">": "#>", "=<": "#=<", ">=": "#>=", "=:=": "#=", "=\\=": "#\\="}
TYPE_TESTS = ["nonvar", "ground", "number", "integer", "atom", "float", "atomic", "compound",
              "callable", "is_list", "string", "var"]
EQUAL = ["{} == {}", "{} == {}", "{} = {}", "{} = {}", "\\+ {} \\== {}", "\\+ {} \\= {}"]
UNEQUAL = ["{} \\= {}", "{} \\= {}", "{} \\== {}", "{} \\== {}", "\\+ {} = {}", "\\+ {} == {}",
           "not({} = {})", "dif({}, {})", "\\+ unifiable({}, {}, _)"]


def near(draft, text):
    """A number that is written in the other sort, or is one off. Other text stays."""
    if not text.lstrip("-").isdigit():
        return text
    if draft.has_floats and abs(int(text)) < 10**16 and draft.chance(0.7):
        return text + ".0"
    return str(int(text) + draft.choice([-1, 1]))


def partner(draft, scope, subject):
    others = [each for each in scope if each != subject and each.sort == subject.sort]
    if others and draft.chance(0.6):
        return draft.choice(others).name
    return literal(draft, subject.sort)


def comparison(draft, scope, subject, names=None):
    left = arithmetic.expression(draft, scope) if draft.chance(0.25) else subject.name
    others = [each for each in arithmetic.operands(scope) if each != subject]
    right = (draft.choice(others).name if others and draft.chance(0.6)
             else arithmetic.number(draft, subject))
    first, second = draft.sample(draft.choice(6 * COMPARISONS + OVERLAPPING), 2)
    sides = [left, near(draft, right) if draft.chance(0.5 if draft.has_floats else 0.2) else right]
    if draft.chance(0.3):
        second, sides = MIRRORED[second], sides[::-1]
    if names:
        first, second = names[first], names[second] if draft.chance(0.7) else second
    return [f"{left} {first} {right}"], [f"{sides[0]} {second} {sides[1]}"]


def adjacent(draft, scope, subject):
    """Bounds that no integer lies between."""
    bound = int(literal(draft, INT))
    below, above = draft.choice([(f"=< {bound}", f">= {bound + 1}"),
                                 (f"< {bound + 1}", f"> {bound}")])
    return [f"{subject} {below}"], [f"{subject} {above}"]


def finite_domain(draft, scope, subject):
    return comparison(draft, scope, subject, CLPFD)


def cycle(draft, scope, subject):
    """Three comparisons that contradict each other, if the order is transitive."""
    known = [each.name for each in arithmetic.operands(scope)]
    while len(known) < 3:
        known.append(arithmetic.number(draft, subject))
    a, b, c = draft.sample(known, 3)
    weak = ["=:=", "=:=", "=<"]
    goals = draft.sample([f"{a} {draft.choice(weak)} {b}", f"{b} {draft.choice(weak)} {c}",
                          f"{c} < {a}"], 3)
    return goals[:1], goals[1:]


def computed(draft, scope, subject):
    value, result = arithmetic.expression(draft, scope), draft.variable(subject.sort)
    if draft.chance(0.4):
        return [f"{subject} is {value}"], [f"{subject} {draft.choice(list(MIRRORED))} {value}"]
    return tuple([f"{result} is {value}"] + side for side in comparison(draft, [result], result))


def counting(draft, scope, subject):
    return draft.choice([
        ([f"between(0, 2, {subject})"], [f"{subject} > 2"]),
        ([f"succ(_, {subject})"], [f"{subject} =< 0"]),
        ([f"plus({subject}, 1, 2)"], [f"{subject} =\\= 1"]),
    ])


def equality(draft, scope, subject):
    value = partner(draft, scope, subject)
    first = draft.choice(EQUAL).format(subject, value)
    if subject.sort in NUMERIC and draft.chance(0.4):
        return [first], [f"{subject} {draft.choice(['<', '>', DIFFERS])} {value}"]
    if draft.chance(0.35):
        return [first], [draft.choice(EQUAL).format(subject, literal(draft, subject.sort))]
    return [first], [draft.choice(UNEQUAL).format(subject, value)]


def spelled(draft, scope, subject):
    first, second = spellings(draft)
    return [f"{subject} == {first}"], [draft.choice(EQUAL[:1] + UNEQUAL).format(subject, second)]


def structure(draft, scope, subject):
    part = draft.variable(INT if subject.sort == LIST else TERM)
    shape = f"[{part} | _]" if subject.sort == LIST else f"f({part})"
    if draft.chance(0.5):
        return tuple([f"{subject} = {shape}"] + side for side in opposites(draft, [part], 0))
    other = draft.choice([f"{subject} \\= {shape}", f"{subject} == []", f"atomic({subject})",
                          f"{subject} = g(_, _)", f"functor({subject}, g, 2)"])
    return [f"{subject} = {shape}"], [other]


def type_test(draft, scope, subject):
    first = f"{draft.choice(TYPE_TESTS[:5] + TYPE_TESTS)}({subject})"
    return [first], [draft.weighted({f"{draft.choice(TYPE_TESTS)}({subject})": 3,
                                     f"\\+ {first}": 2,
                                     f"{subject} == {literal(draft, subject.sort)}": 2})]


def term_order(draft, scope, subject):
    value = partner(draft, scope, subject)
    first, second = draft.choice([("@<", "@>="), ("@>", "@=<"), ("@<", "@>"), ("@<", "=="),
                                  ("@<", ">="), ("@=<", ">")])
    return [f"{subject} {first} {value}"], [f"{subject} {second} {value}"]


def membership(draft, scope, subject):
    if subject.sort == LIST:
        item, items = arithmetic.leaf(draft, scope), subject
    else:
        item, items = subject, f"[{literal(draft, subject.sort)}, {literal(draft, subject.sort)}]"
    first = draft.choice([
        f"member({item}, {items})", f"memberchk({item}, {items})", f"select({item}, {items}, _)",
        f"append(_, [{item}], {items})", f"last({items}, {item})", f"nth0(0, {items}, {item})",
        f"length({items}, {item})"])
    return [first], [draft.choice([f"\\+ {first}", f"\\+ {first}", f"{items} == []",
                                   f"\\+ memberchk({item}, {items})"])]


def facts(draft, scope, subject):
    if subject.sort == LIST:
        first = f"{predicates.list_walk(draft)}({subject}, 1)"
        return [first], [f"\\+ {first}"]
    first, second = (
        f"{predicates.table(draft, [[literal(draft, subject.sort)] for _ in range(rows)])}"
        f"({subject})" for rows in (2, 1))
    return [first], [draft.choice([second, f"\\+ {first}"])]


NUMBER_TESTS = {comparison: 9, adjacent: 1.5, cycle: 2, computed: 1.5, equality: 2.5, type_test: 1,
                term_order: 1}
TESTS = {
    INT: {**NUMBER_TESTS, finite_domain: 2, counting: 1, membership: 0.5, facts: 0.5},
    TERM: {equality: 7, type_test: 4, structure: 2, term_order: 1, membership: 1, facts: 1,
           spelled: 1, comparison: 1.5},
    LIST: {membership: 5, structure: 3, equality: 1, facts: 1, type_test: 1},
    COLOUR: {equality: 5, term_order: 1, facts: 1, membership: 1},
}


def either(first, second):
    return [f"({conjunction(first)} ; {conjunction(second)})"]


def branches(condition, then, otherwise):
    return [f"({conjunction(condition)} -> {conjunction(then)} ; {conjunction(otherwise)})"]


def opposites(draft, scope, depth=1):
    if depth and draft.chance(0.15):
        (a, not_a), (b, not_b) = opposites(draft, scope, 0), opposites(draft, scope, 0)
        return draft.choice([(a + b, either(not_a, not_b)), (either(a, b), not_a + not_b),
                             (a + b, not_a), (branches(a, b, ["fail"]), branches(a, not_b, []))])
    subject = draft.choice(scope)
    kind = draft.weighted(TESTS.get(subject.sort, NUMBER_TESTS))
    if draft.topic == "guards" and draft.chance(0.6):
        kind = equality
    first, second = draft.sample(kind(draft, scope, subject), 2)
    if draft.chance(0.1):
        second = ([f"\\+ ({conjunction(first)})"] if draft.chance(0.7)
                  else predicates.as_negation(draft, first))
    if draft.chance(0.03):
        first = first + [draft.choice(["true", "write(tried)", "!"])]
    if draft.chance(0.12):
        first = predicates.as_predicate(draft, first)
    if draft.chance(0.6 if subject.sort == TERM and kind == comparison else 0.15):
        typed = {INT: "integer", FLOAT: "float", TERM: "integer" if kind == comparison else "atom"}
        names = ["ground", "nonvar", "number"] + 2 * [typed.get(subject.sort, "ground")]
        check = [f"{draft.choice(names)}({subject})"]
        return check + first, check + second if draft.chance(0.7) else second
    return first, second


def protected(draft, scope):
    """A test, and a condition that may raise an error unless the test has held."""
    subject = draft.choice(arithmetic.operands(scope) or scope)
    condition = draft.choice(comparison(draft, [subject], subject))
    if subject.sort != TERM and draft.chance(0.6):
        divide = draft.choice(["//", "mod", "rem", "div"] if subject.sort == INT else ["/"])
        return ([f"{subject} {draft.choice(['>', '<', DIFFERS])} 0"],
                [f"{arithmetic.leaf(draft, scope, 0.3)} {divide} {subject} > 1"])
    return [f"{draft.choice(['integer', 'integer', 'number'])}({subject})"], condition
