// The modularity theorem, groups of rules, and `assume_confluent`.
#include "Claim.h"

namespace chrconf::verify {
namespace {

const std::string Letters = ":- chr_constraint a/0, b/0, c/0, d/0.\n";

Program unionOf(const std::vector<std::string> &Texts) {
  Program Whole{.Label = "whole", .Language = Syntax::Prolog};
  for (const std::string &Text : Texts)
    Whole.include(std::make_shared<const Program>(parse(Text)));
  return Whole;
}

/// Its one peak needs two steps of the second module after the step of the first.
Claim overlapping() {
  return Claim::about(unionOf({Letters + "a <=> b.", Letters + "a <=> d.\nb <=> c.\nc <=> d."}),
                      Criterion::Modular);
}

Claim trusting() {
  return Claim::about(
      unionOf({":- chr_constraint p/1, tie/2.\np(X) \\ p(X) <=> true.\np(X) <=> p(s(X)).\n"
               "p(_) \\ tie(A, B) <=> A = B.\n"
               "% chrconf: assume_confluent\n",
               "p(_) \\ q <=> true."}));
}

TEST(Modularity, NeedsEachPeakBetweenTheParts) {
  expectRejected(overlapping(), "has no diagram",
                 [](Claim &C) { C.argument<Proof::ByModules>().Diagrams.clear(); });
}

TEST(Modularity, AllowsManyStepsOnOneSideOnly) {
  expectRejected(overlapping(), "has not the shape", [](Claim &C) {
    std::swap(C.argument<Proof::ByModules>().Modules[0], C.argument<Proof::ByModules>().Modules[1]);
  });
}

TEST(Modularity, NeedsTwoPartsThatAddUp) {
  expectRejected(overlapping(), "needs two parts",
                 [](Claim &C) { C.argument<Proof::ByModules>().Modules.pop_back(); });
  expectRejected(overlapping(), "do not add up", [](Claim &C) {
    C.argument<Proof::ByModules>().Modules[0] = C.argument<Proof::ByModules>().Modules[1];
  });
}

TEST(Modularity, NeedsEachPartConfluent) {
  expectRejected(overlapping(), "has no diagram",
                 [](Claim &C) { C.Source.Rules[3].Removed = C.Source.Rules[2].Removed; });
}

TEST(Groups, MayShareNoConstraint) {
  expectRejected(overlapping(), "share a constraint", [](Claim &C) {
    C.proof() = {Criterion::Decreasing, C.proof().Rules,
                 Proof::ByGroups{C.argument<Proof::ByModules>().Modules}};
  });
}

TEST(Groups, MustAddUp) {
  expectRejected(Claim::about(Letters + "a <=> b.\nc <=> d."), "do not add up",
                 [](Claim &C) { C.argument<Proof::ByGroups>().Groups.pop_back(); });
}

TEST(AssumedConfluence, MustBeDeclaredAndListed) {
  expectRejected(trusting(), "no listed assumption covers",
                 [](Claim &C) { C.Shown.Assumptions.clear(); });
  expectRejected(trusting(), "no listed assumption covers", [](Claim &C) {
    Program Inner = *C.Source.Modules[0].Source;
    Inner.Declared.AssumeConfluent = false;
    C.Source.Modules[0].Source = std::make_shared<const Program>(Inner);
  });
}

TEST(AssumedConfluence, CoversOnlyItsOwnModule) {
  expectRejected(trusting(), "no listed assumption covers", [](Claim &C) {
    C.proof() = {Criterion::Assumed, C.proof().Rules, Proof::ByAssumption{}};
  });
}

} // namespace
} // namespace chrconf::verify
