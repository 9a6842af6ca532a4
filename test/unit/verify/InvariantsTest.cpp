// Peaks that are dropped for an invariant.
#include "Claim.h"

namespace chrconf::verify {
namespace {

const std::string Table =
    ":- chr_constraint entry(?any, +int), ask(?any), reply(+int), edit(?any, ?any).\n";
const std::string Lookup = Table + "look @ entry(K, V) \\ ask(K) <=> reply(V).\n"
                                   "% chrconf: never(entry(K, _), entry(K, _))\n";

/// With one more rule, which has no peaks.
void extend(Claim &C, const std::string &Rule) {
  C.addRule(Table + "extra @ " + Rule);
  C.proof() = {
      Criterion::Strong, {0, 1}, Proof::ByDiagrams{{1, 1}, {}, false, C.argument().Diagrams}};
}

TEST(Invariants, MustBeListed) {
  expectRejected(Claim::about(Lookup), "no assumed invariant excludes it",
                 [](Claim &C) { C.Shown.Assumptions.clear(); });
}

TEST(Invariants, MustMatchEveryInstanceOfTheAncestor) {
  for (const char *Weaker :
       {"entry(a, _), entry(a, _)", "entry(K, V), entry(K, V)", "entry(K, V), entry(K, W) | V < W"})
    expectRejected(Claim::about(Lookup), "no assumed invariant excludes it", [&](Claim &C) {
      C.Source.Declared.Invariants =
          parse(Table + "ask(_) <=> true.\n% chrconf: never(" + Weaker + ")\n").Declared.Invariants;
    });
}

TEST(Invariants, MustBeKeptByAddedAtoms) {
  for (const char *Rule :
       {"edit(K, _) <=> entry(K, 0).", "edit(_, _) <=> entry(K, 0), entry(K, 1)."})
    expectRejected(Claim::about(Lookup), "rule 'extra' may break it",
                   [Rule](Claim &C) { extend(C, Rule); });
}

TEST(Invariants, MustBeKeptByBindings) {
  expectRejected(Claim::about(Lookup), "rule 'extra' may break it",
                 [](Claim &C) { extend(C, "edit(A, B) <=> A = B."); });
}

TEST(Invariants, AreKeptByAnAtomWithANewVariable) {
  Claim Subject = Claim::about(Lookup);
  extend(Subject, "edit(_, _) <=> entry(_, 0).");
  EXPECT_EQ(Subject.judgement(), "verified");
}

TEST(Invariants, AreKeptByAnAtomThatReplacesAnother) {
  EXPECT_EQ(Claim::about(":- chr_constraint count(+int), tick/0.\n"
                         "count(N), tick <=> M is N + 1, count(M).\n"
                         "% chrconf: never(count(_), count(_))\n")
                .judgement(),
            "verified");
}

} // namespace
} // namespace chrconf::verify
