"""Bodies, alone and in pairs that look equal. Each is a list of goals."""

from . import arithmetic, guards, predicates
from .program import FLOAT, INT, LIST, NUMBER, TERM, call, conjunction, variables_in
from .values import SPELLINGS, literal, parameter, spellings


def mark(draft, name):
    """An atom that no rule removes."""
    return [draft.constraint(name)()]


def sink(draft, sort):
    """A constraint that shows a value in the final store."""
    mode = draft.choice("+??" if sort == TERM else "++?")
    return draft.constraint(f"out{draft.number()}", [parameter(draft, sort, mode)])


def result_sort(draft):
    return draft.weighted({FLOAT: 3, NUMBER: 2, INT: 1}) if draft.has_floats else INT


def outlet(draft, scope, sort):
    """A variable for a result, and the goals that show it. It is a local one, or a head's."""
    heads = [each for each in scope if each.sort == sort]
    if heads and draft.chance(0.25):
        return draft.choice(heads), []
    result = draft.variable(sort)
    return result, [sink(draft, sort)(result)]


def calculation(draft, scope):
    result, shown = outlet(draft, scope, result_sort(draft))
    first, second = arithmetic.equal_expressions(draft, scope)
    is_literal = second.replace(".", "").isdigit() or second in map(str, scope)
    sign = "=" if is_literal and draft.chance(0.5) else "is"
    return [f"{result} is {first}"] + shown, [f"{result} {sign} {second}"] + shown


def steps(draft, scope):
    """A calculation in two goals, and in one."""
    part, (result, shown) = draft.variable(INT), outlet(draft, scope, result_sort(draft))
    value = arithmetic.expression(draft, scope if draft.chance(0.6) else [], 2)
    rest = f"{draft.choice('+-**')} {arithmetic.leaf(draft, scope, 0.5)}"
    return ([f"{part} {draft.weighted({'is': 5, '=': 1})} {value}", f"{result} is {part} {rest}"]
            + shown, [f"{result} is {value} {rest}"] + shown)


def spelled(draft, scope):
    result, shown = outlet(draft, scope, TERM)
    return tuple([f"{result} = {text}"] + shown for text in spellings(draft))


def unification(draft, scope):
    subject = draft.choice(scope)
    value = guards.partner(draft, scope, subject)
    if subject.sort == TERM and draft.chance(0.3):
        value = draft.choice(["f(_)", f"g({literal(draft, TERM)}, _)"])
    other = draft.weighted({"{1} = {0}": 4, "f({0}) = f({1})": 2, "{0} == {1}": 1, "{0} is {1}": 1,
                            "{0} =:= {1}": 1, "unify_with_occurs_check({0}, {1})": 1})
    return [f"{subject} = {value}"], [other.format(subject, value)]


def disequality(draft, scope):
    subject = draft.choice(scope)
    value = guards.partner(draft, scope, subject)
    other = draft.choice(["dif({1}, {0})", "dif(f({0}), f({1}))", "dif({0}, {1}), dif({1}, {0})",
                          "{0} \\= {1}", "{0} \\== {1}", "true"])
    return [f"dif({subject}, {value})"], [other.format(subject, value)]


def delay(draft, goal, waited):
    """The goal, delayed until about when the variables are bound."""
    if not waited:
        return goal
    tests = [f"{draft.choice(['ground', 'ground', 'nonvar'])}({each})" for each in waited]
    return draft.weighted({
        f"when(({conjunction(tests)}), {goal})": 5,
        f"when(ground({call('f', waited)}), {goal})": 2,
        f"freeze({waited[0]}, {goal})": 3,
        f"freeze({waited[0]}, (integer({waited[0]}), {goal}))": 0.7,
        f"when(({' ; '.join(tests)}), {goal})": 0.3,
        goal: 0.5,
    })


def delayed(draft, scope):
    subject = draft.choice(arithmetic.operands(scope) or scope)
    if draft.chance(0.5):
        goal = guards.comparison(draft, scope, subject)[0][0]
        return tuple([delay(draft, goal, variables_in(goal))] for _ in range(2))
    result, shown = outlet(draft, scope, result_sort(draft))
    return tuple([delay(draft, f"{result} is {value}", variables_in(value))] + shown
                 for value in arithmetic.equal_expressions(draft, scope))


def finite_domain(draft, scope):
    result, shown = outlet(draft, scope, INT)
    first, second = arithmetic.equal_expressions(draft, scope)
    sign = draft.choice(["#="] * 5 + list(guards.CLPFD.values()))
    goal = f"{result} {sign} {first}"
    return [goal] + shown, [draft.choice([goal, goal, f"{result} {sign} {second}",
                                          f"{result} is {first}"])] + shown


def relation(draft, scope):
    lists = [each.name for each in scope if each.sort == LIST] or [
        f"[{draft.choice(scope)}, {literal(draft, INT)}]"]
    items, item = draft.choice(lists), arithmetic.leaf(draft, scope)
    sort, form = draft.choice([
        (INT, "member({r}, {l})"), (INT, "length({l}, {r})"), (INT, "last({l}, {r})"),
        (INT, "nth0({x}, {l}, {r})"), (INT, "nth1({r}, {l}, {x})"), (INT, "sum_list({l}, {r})"),
        (INT, "max_list({l}, {r})"), (INT, "between(0, 2, {r})"), (INT, "succ({x}, {r})"),
        (INT, "plus({x}, 1, {r})"), (INT, "memberchk({r}, {l})"), (INT, "({r} = 1 ; {r} = {x})"),
        (LIST, "append({l}, [{x}], {r})"), (LIST, "append({r}, _, {l})"),
        (LIST, "select({x}, {l}, {r})"), (LIST, "reverse({l}, {r})"), (LIST, "msort({l}, {r})"),
        (LIST, "permutation({l}, {r})"), (LIST, "sort({l}, {r})"), (LIST, "delete({l}, {x}, {r})"),
        (INT, "min_list({l}, {r})"), (INT, "nextto({x}, {r}, {l})"), (LIST, "prefix({r}, {l})"),
        (LIST, "same_length({l}, {r})"), (LIST, "numlist(1, {x}, {r})"),
        (LIST, "nth0(0, {l}, _, {r})"), (LIST, "pairs_keys([{x} - a], {r})"),
        (LIST, "findall(E, member(E, {l}), {r})"), (INT, "walk"), (INT, "table")])
    if form == "walk":
        form = predicates.list_walk(draft) + "({l}, {r})"
    elif form == "table":
        rows = [[literal(draft, INT), literal(draft, INT)] for _ in range(draft.randint(1, 3))]
        form = predicates.table(draft, rows) + "({x}, {r})"
    result, shown = outlet(draft, scope, sort)
    goal = form.format(r=result, l=items, x=item)
    other = draft.weighted({goal: 5, f"once({goal})": 1, f"{goal}, {goal}": 1,
                            f"{goal}, !": 0.5})
    return [goal] + shown, [other] + shown


def test(draft, scope):
    first, second = guards.opposites(draft, scope, 0)
    return first, draft.choice([first, first + first, [f"\\+ ({conjunction(second)})"], [],
                                guards.branches(second, ["fail"], [])])


def conditional(draft, scope):
    condition, opposite = guards.opposites(draft, scope)
    then, otherwise = outcome(draft, scope, "yes"), outcome(draft, scope, "no")
    return (guards.branches(condition, then, otherwise),
            draft.choice([guards.branches(opposite, otherwise, then)] * 3
                         + [[f"({conjunction(condition)} -> {conjunction(then)})"]]))


def output(draft, scope):
    subject = draft.choice(scope)
    return [draft.choice([f"write({subject})", f"writeln({subject})", f"print({subject})", "nl",
                          f"format('~w~n', [{subject}])",
                          f"print_message(silent, {subject})"])], []


def copy(draft, scope):
    subject = draft.choice(scope)
    shown, alias = sink(draft, subject.sort), draft.variable(subject.sort)
    return [shown(subject)], [f"{alias} = {subject}", shown(alias)]


KINDS = {calculation: 7, steps: 2, spelled: 1, unification: 3, disequality: 1.5, delayed: 3,
         finite_domain: 1.2, relation: 3.5, test: 2, conditional: 3, output: 0.7, copy: 1}


def equals(draft, scope, depth=1):
    kind = draft.weighted(KINDS)
    if draft.topic in SPELLINGS and draft.chance(0.7):
        kind = spelled
    elif draft.topic in arithmetic.IDENTITIES and draft.chance(0.7):
        kind = calculation
    first, second = draft.sample(kind(draft, scope), 2)
    if first and draft.chance(0.1):
        first = predicates.as_predicate(draft, first[:1]) + first[1:]
    if depth and draft.chance(0.25):
        more, same = equals(draft, scope, 0)
        return first + more, draft.choice([second + same, same + second])
    return first, second


def body(draft, scope):
    return equals(draft, scope)[0]


def outcome(draft, scope, name):
    """A short body, likely to differ from one drawn under another name."""
    if draft.chance(0.7):
        return mark(draft, name)
    if draft.chance(0.5):
        return draft.choice([[], ["fail"]])
    return draft.choice([calculation, copy, unification])(draft, scope)[0]
