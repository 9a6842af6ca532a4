"""Random C++ programs and queries. They need not be confluent, nor end."""

import random
import re

PRELUDE = """\
#include <chr/chr.hpp>
#include <iostream>
#include <sstream>

CHR_VARS(A, B, C, N, M, D, E, H, K, X, Y, Z, L, P, Q, Fresh, Late, Local, Part);
using chr::_;
enum class hue { h0, h1, h2 };
constexpr int clip(int n) { return n < 0 ? -n % 3 : n > 4 ? 4 : n; }
constexpr int ones(int n) {
  int count = 0;
  for (unsigned rest = n & 255; rest != 0; rest >>= 1) count += rest & 1;
  return count;
}
constexpr chr::function<"clip", clip> clipped;
constexpr chr::function<"ones", ones> counted;
constexpr chr::functor<"s", 1> s;
constexpr chr::functor<"f", 2> f;
constexpr chr::functor<"nil", 0> nil;
constexpr chr::constraint<"tag", int> tag;

std::ostringstream effects;
constexpr chr::effect<"say", [](int n) { effects << "say(" << n << "), "; }> say;
constexpr chr::effect<"show", [](chr::term t) { effects << "show(" << t << "), "; }> show;
constexpr chr::effect<"sure", [](chr::ground_term t) { effects << "sure(" << t << "), "; }> sure;

template <class Solver, class... Variables>
void finish(Solver &solver, const Variables &...variables) {
  solver.limit_steps(2000);
  solver.run();
  if (solver.status() == chr::status::paused) {
    std::cout << "limit\\n";
  } else {
    std::cout << (solver.failed() ? "fails" : "ends") << " after " << solver.steps() << ';'
              << effects.str() << ';';
    if (!solver.failed()) {
      std::cout << solver << ';';
      ((std::cout << variables << ", "), ...);
      std::cout << ';' << solver.waiting();
    }
    std::cout << '\\n';
  }
  effects.str("");
}
"""

# For each kind of parameter: its type, and the variables that heads use for it.
KINDS = {
    "int": ("int", "ABC"), "byte": ("unsigned char", "NM"), "real": ("double", "DE"),
    "hue": ("hue", "HK"), "term": ("chr::term", "XYZ"), "logical": ("chr::logical<int>", "LP"),
    "short": ("chr::logical<short>", "Q"),
}
FLAVOURS = [["int"], ["int", "int", "byte", "hue", "real"], ["term"], ["int", "term", "term"],
            ["int", "logical", "logical"], ["term", "term", "logical", "short", "int"]]
CONSTRAINTS = 4


class RandomProgram:
    def __init__(self, seed):
        self.name = f"p{seed}"
        self.random = random.Random(seed)
        self.pick = self.random.choice
        kinds = FLAVOURS[seed % len(FLAVOURS)]
        self.parameters = [self.random.choices(kinds, k=self.pick([1, 2, 2]))
                           for _ in range(CONSTRAINTS)]
        self.known = {}
        self.sought = set()
        self.rules = [self.rule(number) for number in range(6)]

    def chance(self, probability):
        return self.random.random() < probability

    def atom(self, constraint, argument):
        return f"c{constraint}({', '.join(map(argument, self.parameters[constraint]))})"

    def constant(self, kind):
        return self.pick({"real": ["0.5", "1.5", "2.0"], "hue": ["hue::h0", "hue::h1", "hue::h2"],
                          "byte": ["0", "1", "200", "255"], "term": ["nil()", "1", "2"]}
                         .get(kind, ["0", "1", "1", "2", "3"]))

    def variables(self, *kinds):
        return [name for kind in kinds for name in self.known.get(kind, [])]

    def pattern(self, kind):
        if self.chance(0.12):
            return self.pick([self.constant(kind), "_"])
        name = self.pick(KINDS[kind][1])
        self.known.setdefault(kind, []).append(name)
        return self.pick([name] * 6 + [f"s({name})", f"f({name}, _)"]) if kind == "term" else name

    def number(self, *kinds):
        """An expression of type int, or None."""
        names = self.variables(*kinds)
        if not names:
            return None
        shape = self.pick(["{}"] * 3 + [
            "{} + 1", "{} - 1", "({} - {}) % 3", "chr::mod({} * 2 + {}, 4)", "6 / {}",
            "clipped({})", "counted({} + 3)", "chr::max({}, {}) / 2",
            "chr::min({}, -{} + 2)", "chr::abs({} - 2)"])
        return shape.format(*self.random.choices(names, k=2))

    def term(self, *further):
        names = self.variables("term", "logical", "short", "int") + list(further)
        if not names or self.chance(0.1):
            return self.constant("term")
        if self.chance(0.1) and self.variables("term", "logical"):
            return f"{self.pick(self.variables('term', 'logical'))} + 1"
        return self.pick(["{}"] * 5 + ["s({})", "f({}, 1)"]).format(self.pick(names))

    def condition(self, depth=0):
        """A test that mentions a variable, or None."""
        kind = self.pick(list(self.known) or [None])
        if kind is None:
            return None
        if depth < 2 and self.chance(0.25):
            shape = self.pick(["({} || {})", "!({} && {})", "!({} || {})"])
            return shape.format(self.condition(depth + 1), self.condition(depth + 1))
        left = self.pick(self.known[kind])
        if kind == "term" and self.chance(0.7):
            right = self.pick([self.term(), self.term(), "s(_)"])
            return f"{left} {self.pick(['==', '!=', '!='] if depth else ['!='])} {right}"
        if kind == "hue":
            right = self.pick(self.known[kind] + ["hue::h1"])
        else:
            right = self.number("int", "byte", "logical", "short") or self.constant("int")
        return f"{left} {self.pick(['!=', '<', '<=', '>='])} {right}"

    def argument(self, kind):
        own = self.variables(kind)
        if kind == "term":
            return self.term("Fresh")
        if kind == "logical":
            return self.pick([self.number("int", "logical") or "1", "Late", *own])
        if kind == "int" or (kind == "byte" and self.chance(0.5)):
            return self.number("int", "byte") or self.constant(kind)
        if kind == "real" and own:
            return self.pick(["{}", "{} + 0.5", "chr::min({} * 2, 4.0)"]).format(self.pick(own))
        return self.pick(own or [self.constant(kind)])

    def goal(self, least):
        """A goal, or None. Most atoms are of a constraint from `least` on, so most runs end."""
        unbound = self.variables("term", "logical", "short")
        form = self.pick(["atom"] * 5 + ["say", "test"] + ["bind", "bind", "show"] * bool(unbound))
        if form == "atom":
            low = 0 if self.chance(0.2) else least
            return self.atom(self.random.randrange(low, CONSTRAINTS), self.argument) \
                if low < CONSTRAINTS else None
        if form == "say":
            return f"say({self.number('int', 'byte', 'logical') or 7})"
        if form == "test":
            return self.condition() if self.chance(0.6) else None
        if form == "show":
            return f"{self.pick(['show', 'sure'])}({self.term()})"
        left = self.pick(unbound)
        if left in KINDS["term"][1]:
            return self.pick([f"{left} == {self.term('Fresh')}", f"{left} == {self.pick(unbound)}"])
        return f"{left} == {self.pick([self.number('int', 'logical') or '2', *unbound])}"

    def rule(self, number):
        self.known = {}
        constraints = [self.random.randrange(CONSTRAINTS - 1)
                       for _ in range(self.pick([1, 2, 2, 2, 3]))]
        self.sought.update(constraints)
        heads = [self.atom(each, self.pattern) for each in constraints]
        kept = self.random.randint(0, len(heads))
        guard = [self.condition()] if self.chance(0.4) else []
        if len(self.variables("int")) > 1 and self.chance(0.3):
            guard.append("{} == {} + 1".format(*self.random.sample(self.variables("int"), 2)))
        if self.variables("term") and self.chance(0.15):
            guard.append(f"{self.pick(self.variables('term'))} == s(Part)")
            self.known["term"].append("Part")
        body = []
        if self.variables("term") and self.chance(0.1):
            body.append(f"Local == {self.term()}")
            body.append("show(Local)")
        body += [self.goal(max(constraints) + 1) for _ in range(self.random.randint(1, 3))]
        if kept == len(heads) and not any(body):
            body.append(f"say({number})")
        parts = zip(["keep", "remove", "when", "then"], [heads[:kept], heads[kept:], guard, body])
        return f'chr::rule("r{number}")' + "".join(
            f".{name}({', '.join(filter(None, items))})" for name, items in parts if any(items))

    def told(self, kind):
        if kind == "term":
            return self.pick(["{}"] * 5 + ["s({})", "f({}, W)", "nil()", "1"]).format(
                self.pick("UVW"))
        return self.pick(["U", "V", "T", "1", "2"]) if kind in ("logical", "short") \
            else self.constant(kind)

    def query(self):
        goals = [self.atom(self.pick(sorted(self.sought)), self.told)
                 for _ in range(self.random.randint(2, 6))]
        for name in sorted(set(re.findall("[TUVW]", "".join(goals)))):
            if self.chance(0.4):
                value = self.pick(["0", "2", "70000", self.pick("TUVW"), self.told("term")])
                goals.insert(self.random.randint(len(goals) // 2, len(goals)), f"{name} == {value}")
        return goals

    def declarations(self):
        types = [", ".join(KINDS[kind][0] for kind in kinds) for kinds in self.parameters]
        rules = ",\n  ".join(self.rules + ['chr::rule("untag").remove(tag(_))'])
        return "".join(f'constexpr chr::constraint<"c{number}", {each}> c{number};\n'
                       for number, each in enumerate(types)) + \
            f"constexpr chr::program {self.name}{{\n  {rules}}};\n"

    def source(self, queries):
        """A namespace whose `run` prints a line for each query. Tags keep the queries distinct."""
        functions = []
        for number, goals in enumerate(queries):
            names = list(dict.fromkeys(re.findall("[TUVW]", "".join(goals))))
            fresh = "".join(f"const chr::term {name} = solver.fresh(); " for name in names)
            posts = "".join(f"solver.post({goal}); " for goal in [f"tag({number})", *goals])
            functions.append(f"void q{number}() {{ chr::solver<{self.name}> solver; {fresh}{posts}"
                             f"finish({', '.join(['solver', *names])}); }}\n")
        calls = "".join(f"q{number}(); " for number in range(len(queries)))
        return (f"namespace n{self.name} {{\n{self.declarations()}{''.join(functions)}"
                f"void run() {{ {calls}}}\n}}\n")
