"""Whole programs: rules that overlap in one of several shapes, and rules that feed them."""

import re

from . import arithmetic, bodies, directives, guards
from .program import INT, LIST, NUMERIC, TERM, Draft, Parameter, Rule, Variable
from .values import any_sort, literal, parameter


def head(draft, name, sorts=None, mode=None):
    """A new constraint that queries may call, and a variable for each parameter."""
    if sorts is None:
        sorts = [any_sort(draft)]
        for _ in range(draft.weighted({0: 5, 1: 4, 2: 1.5})):
            sorts.append(sorts[0] if draft.chance(0.55) else any_sort(draft))
    made = draft.constraint(name, [parameter(draft, sort, mode) for sort in sorts])
    draft.program.inputs.append(made)
    return made, [Variable(letter, sort) for letter, sort in zip("XYZ", sorts)]


def matching(draft, rule):
    """Sometimes moves a guard's first equation with a constant into the head."""
    found = rule.guard and re.fullmatch(r"([XYZ]) ==? ([^XYZV]+)", rule.guard[0])
    if not found or draft.chance(0.5):
        return rule
    return Rule(rule.removed, rule.guard[1:], rule.body, rule.kept).instance(*found.groups())


def rivals(draft, p, scope):
    """Different bodies, under guards that look exclusive."""
    return [matching(draft, Rule([p(*scope)], guard, bodies.outcome(draft, scope, name)))
            for guard, name in zip(guards.opposites(draft, scope), ["yes", "no"])]


def twins(draft, p, scope):
    """Bodies that look equal, under guards that overlap."""
    return [Rule([p(*scope)], guards.opposites(draft, scope)[0] if draft.chance(0.15) else [], body)
            for body in bodies.equals(draft, scope)]


def special_case(draft, p, scope):
    """A rule, and one like it for a single value."""
    subject = draft.choice(scope)
    first, second = bodies.equals(draft, scope)
    special = Rule([p(*scope)], [], second).instance(subject, literal(draft, subject.sort))
    return [Rule([p(*scope)], [], first), special]


def detour(draft, p, scope):
    """A short way to a result, and a long one through guards that look exhaustive."""
    q, result = draft.constraint("via", p.parameters), bodies.mark(draft, "yes")
    return [Rule([p(*scope)], [], result), Rule([p(*scope)], [], [q(*scope)])] + [
        matching(draft, Rule([q(*scope)], guard, result))
        for guard in guards.opposites(draft, scope)]


def branching(draft, p, scope):
    """An if-then-else, perhaps after a goal, and a rule for one of its cases."""
    then, otherwise = bodies.outcome(draft, scope, "yes"), bodies.outcome(draft, scope, "no")
    if draft.chance(0.55):
        before, condition = guards.protected(draft, scope)
        opposite = [f"\\+ {condition[0]}"]
        if draft.chance(0.3):
            before, condition = [], before + condition
    else:
        before = bodies.body(draft, scope) if draft.chance(0.4) else []
        condition, opposite = guards.opposites(draft, scope)
    rules = [Rule([p(*scope)], [], before + guards.branches(condition, then, otherwise))]
    subject = draft.choice(scope)
    value = literal(draft, draft.choice([subject.sort, TERM]))
    return rules + draft.choice([
        [], [Rule([p(*scope)], condition, before + then)],
        [Rule([p(*scope)], opposite, before + otherwise)],
        [Rule([p(*scope)], [], draft.choice([then, otherwise, ["fail"]])).instance(subject, value)],
    ])


def single(draft, p, scope):
    """One rule, which can compete only with the query's bindings."""
    guard = guards.opposites(draft, scope)[0] if draft.chance(0.6) else []
    return [Rule([p(*scope)], guard, bodies.mark(draft, "yes") if guard and draft.chance(0.5)
                 else bodies.body(draft, scope))]


def merging(draft, p, scope):
    """Two atoms with the same key become one."""
    *key, x = scope
    y, z = Variable("W", x.sort), draft.variable(x.sort)
    first, second = p(*key, x), p(*key, y)
    options = [Rule([first], [], [], [first]), Rule([second], [], [f"{x} = {y}"], [first]),
               Rule([second], guards.opposites(draft, [x, y], 0)[0], [], [first]),
               Rule([second], [f"{x} {draft.choice(['@=<', '@<', '=='])} {y}"], [], [first])]
    if x.sort in NUMERIC:
        value = draft.choice([f"{x} + {y}", f"{x} * {y}", f"max({x}, {y})", f"min({x}, {y})"])
        order = draft.choice(["=<", ">=", "<", "=:="])
        options += 2 * [Rule([first, second], [], [f"{z} is {value}", p(*key, z)]),
                        Rule([second], [f"{x} {order} {y}"], [], [first])]
    return [draft.choice(options)]


def propagating(draft, p, scope):
    q = draft.constraint("seen", p.parameters)
    rules = [Rule([], guard, draft.choice([[q(*scope)], bodies.mark(draft, "yes")]), [p(*scope)])
             for guard in guards.opposites(draft, scope)]
    return draft.choice([rules, rules + [Rule([q(*scope)], [], [], [q(*scope)])],
                         [Rule([], [], bodies.body(draft, scope), [p(*scope)])]])


def recursive(draft, p, scope):
    """A walk down a number or a list."""
    x, *others = scope
    rest = draft.variable(x.sort)
    if x.sort not in NUMERIC:
        whole, end = (f"[_ | {rest}]", "[]") if x.sort == LIST else (f"f({rest})", "a")
        return [Rule([p(whole, *others)], [], bodies.mark(draft, "yes") + [p(rest, *others)]),
                Rule([p(end, *others)], [], bodies.outcome(draft, others or [rest], "no"))]
    return [Rule([p(*scope)], [f"{x} > {limit}"], [f"{rest} is {x} - {step}", p(rest, *others)])
            for limit, step in [(0, 1), (draft.choice([0, 1, 1]), 2)]]


def feeder(draft, p):
    """A rule that calls `p` with local variables and computed values, whatever `p` declares."""
    target = draft.randrange(len(p.parameters))
    sorts = [each.sort for each in p.parameters]
    local = draft.variable(sorts[target])
    by_arithmetic = local.sort in NUMERIC and draft.chance(0.7)
    if not by_arithmetic:
        sorts[target] = TERM
    feed, scope = head(draft, "feed", sorts, None if by_arithmetic else draft.choice("??+"))
    source = scope[target]
    if by_arithmetic:
        goal = draft.choice([f"{local} is {arithmetic.expression(draft, scope)}",
                             f"{local} is {source} / 2", f"{local} is {source} - 1",
                             f"{local} is {source} * 0.5", f"{local} = {source} + 1"])
    else:
        goal = draft.choice([f"{source} = f({local})", f"{source} = f({local})",
                             f"{local} = {source}", f"member({local}, [{source}])"])
    goals = [goal, p(*[local if each == source else each for each in scope])]
    if draft.chance(0.5):
        draft.program.directives.append(directives.NO_TYPE_CHECKS)
    return Rule([feed(*scope)], [], goals[::-1] if draft.chance(0.15) else goals)


def binder(draft, p):
    """A rule that binds a variable which `p` may hold."""
    like = draft.choice(p.parameters)
    bind = draft.constraint("bind", [Parameter(like.sort, "?", like.type)])
    draft.program.inputs.append(bind)
    return Rule([bind("X")], [], [f"X = {literal(draft, like.sort)}"])


SHAPES = {rivals: 7, twins: 7, special_case: 1, detour: 3, branching: 3, single: 2, merging: 2,
          propagating: 1, recursive: 0.5}


def draw_program(seed):
    draft = Draft(seed)
    program = draft.program
    program.modes_as_options = draft.chance(0.1)
    if draft.chance(0.25):
        text, draft.topic = directives.directive(draft)
        program.directives.append(text)
        draft.has_floats |= draft.topic == "floats"
    p, scope = head(draft, "p", [draft.choice([TERM, INT])] if draft.topic == "guards" else None,
                    "?" if draft.topic == "guards" else None)
    shapes = [draft.weighted(SHAPES) for _ in range(2 if draft.chance(0.05) else 1)]
    if draft.topic and draft.chance(0.6):
        shapes = [rivals if draft.topic == "guards" else twins]
    for shape in shapes:
        program.rules += shape(draft, p, scope)
    for extra, probability in [(feeder, 0.17), (binder, 0.08)]:
        if draft.chance(probability):
            shapes.append(extra)
            program.rules.append(extra(draft, p))
    program.shapes = [shape.__name__ for shape in shapes]
    program.drop_unused()
    return program
