// The paper's examples, under each of its criteria.
// RUN: %plugin -fplugin-arg-chrconf-remarks -DHINTS %s 2>&1 \
// RUN:   | FileCheck %s --check-prefixes=PROVED,HINTS
// RUN: %plugin -fplugin-arg-chrconf-criterion=local %s 2>&1 | FileCheck %s --check-prefix=FAILS
// RUN: %plugin -fplugin-arg-chrconf-criterion=strong %s 2>&1 | FileCheck %s --check-prefix=FAILS
// RUN: %plugin -fplugin-arg-chrconf-criterion=strongly-decreasing -fplugin-arg-chrconf-remarks \
// RUN:   -DORDER %s 2>&1 | FileCheck %s --check-prefix=ORDER

#include <chr/chr.hpp>

CHR_VARS(L, N, R, X, Y, Z);

constexpr chr::constraint<"leq", chr::term, chr::term> leq;
constexpr auto duplicate = chr::rule("duplicate").keep(leq(X, Y)).remove(leq(X, Y));
constexpr auto reflexivity = chr::rule("reflexivity").remove(leq(X, X));
constexpr auto antisymmetry = chr::rule("antisymmetry").remove(leq(X, Y), leq(Y, X)).then(X == Y);
constexpr auto transitivity = chr::rule("transitivity").keep(leq(X, Y), leq(Y, Z)).then(leq(X, Z));

// PROVED: remark: CHR program 'partial_order' is confluent (rule-decreasing)
// FAILS: warning: CHR program 'partial_order' could not be proved confluent
constexpr chr::program partial_order{duplicate, reflexivity, antisymmetry, transitivity};

#ifdef ORDER
// ORDER: remark: CHR program 'papers_order' is confluent (strongly rule-decreasing)
constexpr chr::program papers_order{
    duplicate,
    reflexivity,
    antisymmetry,
    transitivity,
    chr::order("transitivity", "duplicate", "antisymmetry", "reflexivity"),
};
#endif

constexpr chr::constraint<"chopstick", int> chopstick;
constexpr chr::constraint<"hungry", int, int, int> hungry;
constexpr chr::constraint<"dining", int, int, int> dining;
constexpr auto sit =
    chr::rule("sit").remove(hungry(L, R, N), chopstick(L), chopstick(R)).then(dining(L, R, N + 1));
constexpr auto rise =
    chr::rule("rise").remove(dining(L, R, N)).then(chopstick(L), chopstick(R), hungry(L, R, N));

// PROVED: remark: CHR program 'philosophers' is confluent ({{.*}}rule-decreasing)
// FAILS: warning: CHR program 'philosophers' could not be proved confluent
constexpr chr::program philosophers{sit, rise};

#ifdef HINTS
// HINTS: remark: CHR program 'papers_tactic' is confluent
constexpr chr::program papers_tactic{
    sit,
    rise,
    chr::order("sit", "rise"),
    chr::tactic("sit", "sit").left("rise", "sit", "rise").right("rise", "sit", "rise"),
};

// HINTS: warning: CHR program 'reversed_order' could not be proved confluent
constexpr chr::program reversed_order{sit, rise, chr::order("rise", "sit")};
#endif
