"""Which features a program has, and how far the programs with each one came."""

import re
from collections import Counter

from draw import directives, rules, values
from draw.program import conjunction

STAGES = ["drawn", "proved", "compared", "converted"]

COMPARISONS = r"< > =< >= =:= =\= #= #\= #< #> #=< #>= = is == \= \== \+ @< @> @=< @>= ; -> own"
GOALS = {
    "guard": COMPARISONS + (
        " nonvar ground number integer atom float atomic compound callable "
        "is_list string var not dif unifiable functor member memberchk select append last "
        "nth0 length between succ plus true write !"),
    "body": COMPARISONS + (
        " true fail dif when freeze unify_with_occurs_check integer member "
        "memberchk append select length last nth0 nth1 reverse permutation sum_list max_list "
        "between succ plus msort sort delete findall once write writeln print nl format "
        "print_message min_list nextto prefix same_length numlist pairs_keys !"),
    "clause": r"! is = \= \+ ->",
}
FUNCTIONS = (r"+ - * // mod rem div min max abs sign gcd >> << /\ \/ xor \ ** ^ msb / truncate "
             "round ceiling floor sqrt exp sin copysign inf nan pi max_integer")
NUMBERS = {
    "float": r"\d\.\d", "NaN": "NaN", "infinity": "Inf", "-0.0": r"-0\.0\b", "rational": r"\dr\d",
    "10 to 15 digits": r"(?<![.\d])\d{10,15}\b", "16 to 19 digits": r"(?<![.\d])\d{16,19}\b",
    "20 digits or more": r"\d{20}", "other notation": r"\b0['xb]|\d_\d",
}
TOKEN = re.compile(r"[a-z][a-z_]*[01]?(?!\d)|own|[-+*/\\^<>=:@#]+|[;!]")


def directive_features(text):
    settings = re.findall(r"(set_prolog_flag|chr_option)\((\w+), (\w+)", text)
    return ({f"{'option' if kind == 'chr_option' else 'flag'} {name} {value}"
             for kind, name, value in settings}
            | {f"directive {name}" for name in re.findall(
                r"\b(initialization|encoding|op|if|catch|setup|style_check|dynamic)\b", text)})


def all_features():
    texts = [f"set_prolog_flag({name}, {value})" for name, value, _ in directives.FLAGS]
    texts += [f"chr_option({name}, {value})" for name, value, _ in directives.OPTIONS]
    texts += [*directives.WRAPPERS, *(text for text, _ in directives.OTHERS)]
    return sorted(
        directive_features(" ".join(texts))
        | {f"{place} {goal}" for place, goals in GOALS.items() for goal in goals.split()}
        | {f"function {name}" for name in FUNCTIONS.split()}
        | {f"number {name}" for name in NUMBERS}
        | {f"shape {shape.__name__}" for shape in [*rules.SHAPES, rules.feeder, rules.binder]}
        | {f"parameter {mode}{name}" for types in values.TYPES.values() for name in types
           for mode in "+?"} | {"parameter -", "option mode", "all"})


def features_of(program):
    """They are read off the text, so a goal that was drawn and then dropped does not count."""
    places = {"guard": " ".join(" ".join(rule.guard) for rule in program.rules),
              "body": " ".join(conjunction(rule.body) for rule in program.rules),
              "clause": " ".join(program.clauses)}
    code = " ".join(places.values())
    found = {"all"} | directive_features(" ".join(program.directives))
    found |= {f"{place} {token}" for place, text in places.items()
              for token in TOKEN.findall(re.sub(r"own\d+", "own", text))}
    found |= {f"function {token}" for token in TOKEN.findall(re.sub(r"-\d", "", code))}
    found |= {f"number {name}" for name, pattern in NUMBERS.items() if re.search(pattern, code)}
    found |= {f"shape {name}" for name in program.shapes}
    found |= {"parameter " + ("-" if each.mode == "-" else each.mode + each.type)
              for constraint in program.constraints for each in constraint.parameters}
    return found | ({"option mode"} if "chr_option(mode" in program.text() else set())


class Tally:
    def __init__(self):
        self.programs = {stage: Counter() for stage in STAGES}
        self.runs = Counter()

    def add(self, stage, program):
        self.programs[stage].update(features_of(program))

    def __str__(self):
        lines = [f"{'feature':40}" + "".join(f"{stage:>10}" for stage in STAGES)]
        lines += [f"{feature:40}" + "".join(f"{self.programs[at][feature]:10}" for at in STAGES)
                  for feature in all_features()]
        lines += [""] + [f"{what:40}{count:10}" for what, count in sorted(self.runs.items())]
        return "\n".join(lines)
