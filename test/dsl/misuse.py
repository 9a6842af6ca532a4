"""Each misuse of the rule language gives one error, which states the fix.

usage: misuse.py COMPILER INCLUDE_DIR
"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

PRELUDE = """
#include <chr/chr.hpp>
CHR_VARS(X, Y, Z);
using chr::rule;
struct opaque { int n; };
enum class colour { red };
inline constexpr chr::constraint<"n", int> n;
inline constexpr chr::constraint<"byte", unsigned char> byte;
inline constexpr chr::constraint<"real", double> real;
inline constexpr chr::constraint<"word", std::string> word;
inline constexpr chr::constraint<"paint", colour> paint;
inline constexpr chr::constraint<"t", chr::term> t;
inline constexpr chr::constraint<"go"> go;
inline constexpr chr::functor<"s", 1> s;
inline constexpr chr::functor<"nil", 0> nil;
inline int twice(int n) { return 2 * n; }
inline constexpr chr::function<"twice", twice> f;
inline constexpr chr::effect<"twice", twice> e;
inline constexpr chr::program base{rule("a").remove(n(X), t(Y))};
inline constexpr chr::program closed{base, chr::facts(n)};
"""


def program(members, before=""):
    return f"{before} constexpr chr::program p{{{members}}};"


def rule(parts, before=""):
    return program(f'rule("r").{parts}', before)


def query(code):
    return f"void use(chr::solver<base> &solver) {{ auto v = solver.fresh(); {code}; }}"


def tell(rules, call, before=""):
    return f"{before} void use(chr::solver<{rules}> &solver) {{ solver.{call}; }}"


def example(goals, result):
    return program(f"base, chr::example({goals}).gives({result})")


CASES = {
    "wrong number of arguments": [
        rule("remove(n(X, Y))"), rule("remove(t(s()))"), rule("remove(n(X)).when(f(X, X) > 0)"),
        rule("remove(n(X)).then(n())"), query("solver.tell(n(1, 2))"),
        example("n(1, 2)", "n(1)"), example("n(1)", "n()"),
        program('rule("r").remove(go(1)), chr::facts(go)')],
    "wrong type of argument: pass a value of the declared parameter's type (a term": [
        rule('remove(n("one"))'), rule("remove(n(1.5))"), rule('remove(t(s("text")))'),
        rule("remove(n(nil()))"), rule("remove(paint(0))"), query("solver.tell(n(v))"),
        query("solver.tell(v == 1.5)")],
    "wrong type of argument: pass a value of the declared parameter's type\"": [
        rule("remove(word(X)).then(n(X))"), rule("remove(real(X)).then(n(X * 2))"),
        rule("remove(n(s(X)))"), rule("remove(word(X)).when(f(X) > 0)")],
    "unsupported parameter type": [
        rule("remove(c(X))", 'constexpr chr::constraint<"c", opaque> c;'),
        rule("remove(c(X))", 'constexpr chr::constraint<"c", const char *> c;'),
        rule("remove(c(X))", 'constexpr chr::constraint<"c", const int &> c;')],
    "unsupported callable": [
        rule("remove(n(X)).when(g(X))",
             'constexpr chr::function<"g", [](auto x) { return x; }> g;'),
        rule("remove(n(X)).when(g(X))", 'constexpr chr::function<"g", [](int) {}> g;'),
        rule("remove(n(X)).then(g(X))", 'constexpr chr::effect<"g", [](int &) {}> g;')],
    "a rule needs a name": [program("rule().remove(n(X))")],
    "a rule needs a head": [
        program('rule("r")'), rule("then(n(1))"), rule("keep()"), program("chr::never()")],
    "a head must be a constraint's atom": [
        rule("keep(n(X), X > 0)"), rule("remove(s(X))"), program("chr::never(X == 1)")],
    "a guard must be a condition": [
        rule("remove(n(X)).when(n(1))"), rule("remove(n(X)).when(e(X))"),
        rule("remove(n(X)).when(chr::fail)")],
    "is not a value": [
        rule("remove(n(X)).then(n(1) && n(2))"), rule("remove(t(n(X)))"),
        rule("remove(t(X)).then(X == go())"), rule("remove(n(X)).when(!n(1))")],
    "not a member of a program": [program("n(X)"), program("42")],
    "must be applied": [
        rule("remove(go)"), rule("remove(t(nil))"), rule("remove(t(X)).then(X == nil)"),
        rule("remove(n(X)).then(go)"), query("solver.tell(go)"), example("n", "")],
    "a rule cannot hold a solver's term": [
        query('chr::program p{rule("r").remove(t(v))}'),
        rule("remove(t(X)).when(X == v)", "chr::term v;")],
    "a variable cannot be assigned": [rule("remove(t(X)).then(X = 1)")],
    "not a goal of a query": [
        query("solver.tell(t(X))"), query("solver.tell(v != 1)"), query("solver.post(s(v))"),
        query("(void)solver.contains(t(X))")],
    "a solver's term cannot be computed with": [
        query("solver.tell(v < 3)"), query("solver.tell(t(v + 1))")],
    "does not have this constraint": [query("solver.tell(go())"), query("(void)solver.all(go)")],
    "two rules of one program have the same name": [
        program('rule("r").remove(n(1)), rule("r").remove(n(2))')],
    "a hint names no rule": [
        program('base, chr::order("a", "b")'), program('base, chr::allow_conflict("a", "b")'),
        program('base, chr::tactic("a", "a").left("b")')],
    "a hint names rules of two modules": [
        program('base, other, chr::order("a")',
                'constexpr chr::program other{rule("a").remove(go())};')],
    "two different constraints or functions have the same name": [
        rule("remove(n(X), m(Y))", 'constexpr chr::constraint<"n", long> m;')],
    "both inductive and coinductive": [rule("remove(n(X)).inductive().coinductive()")],
    "a head cannot compute": [rule("remove(n(X), n(X + 1))"), rule("remove(t(s(f(X))))")],
    "a variable has two types in the heads": [rule("remove(n(X), word(X))")],
    "a constant does not fit its parameter": [rule("remove(byte(256))"), rule("keep(byte(-1))")],
    "nothing binds a value parameter": [
        rule("remove(go()).then(n(X))"), rule("remove(t(X)).then(n(X))"),
        rule("remove(go()).then(n(chr::_))"), example("n(X)", "")],
    "nothing binds a variable": [
        rule("remove(n(X)).when(Y > 0)"), rule("remove(n(X)).then(t(Y + 1))")],
    "arithmetic needs numbers": [rule("remove(word(X)).then(word(X + X))")],
    "% and chr::mod need integers": [rule("remove(real(X)).when(X % 2 == 0)")],
    "these types cannot be compared": [
        rule("remove(word(X)).when(X == 1)"), rule("remove(paint(X)).when(X < 1)")],
    "comparisons do not chain": [rule("remove(n(X)).when(0 < X < 9)")],
    "a guard or goal is not a condition": [
        rule("remove(n(X)).when(X)"), rule("remove(n(X)).then(f(X))")],
    "this constraint is internal": [
        tell("closed", "tell(t(1))"), tell("closed", "post(n(1), t(1), t(2))"),
        tell("p", "tell(t(1))", program("closed, chr::in_order")),
        tell("p", "tell(byte(1))",
             program('closed, rule("r").remove(go(), byte(X)), chr::commands(go)'))],
    "an input must be a constraint": [
        program("base, chr::facts(n(X))"), program("base, chr::commands(n, s)"),
        program("base, chr::facts()"),
        program("closed, chr::commands(1), chr::example(t(1)).gives()"),
        tell("p", "tell(t(1))", program("closed, chr::commands(t(1))"))],
    "an example needs a result": [program("base, chr::example(n(1))")],
    "no rule uses this input": [
        program("base, chr::facts(n, go)"), program("base, chr::example(go()).gives()"),
        program("base, chr::example(n(1)).gives(go())")],
    "both a fact and a command": [program("base, chr::facts(n), chr::commands(t, n)")],
    "an example tells an internal constraint": [
        program("closed, chr::example(n(1), t(1)).gives()"),
        program("chr::example(t(1)).gives(), base, chr::commands(n)")],
    "an example cannot compute": [
        example("t(X)", "X > 1"), example("t(X)", "X != 1"), example("t(f(1))", ""),
        example("t(X)", "X == Y + 1"), example("chr::fail", ""), example("n(1)", "n(1), chr::fail"),
        example("n(1), e(1)", ""), example("n(1)", "true")],
    "result equates a new variable": [example("t(X)", "Y == 1"), example("t(X)", "X == Y")],
}


def main(compiler, include):
    command = [compiler, "-std=c++20", f"-I{include}"]
    failures = 0
    source = (Path(include) / "chr/dsl/misuse.hpp").read_text()
    source = re.sub(r'"\s+"', "", source)
    for message in re.findall(r'(?:"chr: |  misuse\(")[^\n"][^\n]*', source):
        if not any(expected in message for expected in CASES):
            print(f"no case for {message}")
            failures += 1
    with tempfile.TemporaryDirectory() as folder:
        header = Path(folder) / "prelude.hpp"
        header.write_text(PRELUDE)
        subprocess.run([*command, "-xc++-header", header, "-o", f"{header}.gch"], check=True)
        for expected, snippets in CASES.items():
            for snippet in snippets:
                output = subprocess.run(
                    [*command, "-include", header, "-fsyntax-only", "-xc++", "-"],
                    input=snippet, text=True, capture_output=True).stderr
                if output.count("error:") != 1 or expected not in output:
                    print(f"--- {snippet}\nexpected one error with '{expected}', got:\n{output}")
                    failures += 1
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
