"""A program of 1,000 rules, with hints and inputs, compiles cleanly under the default limits.

usage: large_program.py COMPILER INCLUDE_DIR
"""

import subprocess
import sys


def source():
    declarations, members = [], []
    for i in range(250):
        declarations.append(f'constexpr chr::constraint<"c{i}", chr::term, int, int> c{i};')
        members += [
            f'rule("empty {i}").remove(c{i}(X, A, B)).when(A > B).then(chr::fail)',
            f'rule("point {i}").remove(c{i}(s(X), A, A)).when(A >= 0 && A < {i}).then(X == A)',
            f'rule("meet {i}").remove(c{i}(X, A, B), c{i}(X, C, D))'
            f".then(c{i}(X, chr::max(A, C), chr::min(B, D)))",
            f'rule("pass {i}").keep(c{i}(X, A, B)).then(c{(i + 1) % 250}(Y, A + 1, B), Y == s(X))',
            f'chr::order("pass {i}", "meet {i}")',
        ]
    members += ["chr::in_order", "chr::facts(c0, c1)", "chr::example(c0(X, 1, 0)).gives(chr::fail)"]
    return "\n".join([
        "#include <chr/chr.hpp>", "using chr::rule;", "CHR_VARS(A, B, C, D, X, Y);",
        'constexpr chr::functor<"s", 1> s;', *declarations,
        "constexpr chr::program large{", ",\n".join(members), "};",
        "static_assert(chr::detail::plan<large, true>::numbered.rule_count == 1000);"])


if __name__ == "__main__":
    compiler, include = sys.argv[1:]
    sys.exit(subprocess.run([compiler, "-std=c++20", f"-I{include}", "-Wall", "-Wextra",
                             "-pedantic", "-Werror", "-fsyntax-only", "-xc++", "-"],
                            input=source(), text=True).returncode)
