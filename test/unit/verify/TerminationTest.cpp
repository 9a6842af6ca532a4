// Termination arguments that do not show termination.
#include "Claim.h"

namespace chrconf::verify {
namespace {

/// A proof by local confluence, with \p Level for its measure, of one rule without peaks.
std::string judgeMeasure(const std::string &Text, Measure Level) {
  Claim Subject = Claim::about(Text);
  Level.Strict = {0};
  Subject.proof() = {
      Criterion::Local, {0}, Proof::ByDiagrams{{0}, {Level}, false, Subject.argument().Diagrams}};
  return Subject.judgement();
}

Measure size(std::vector<Measure::Weight> Weights) {
  return {Measure::Kind::Size, std::move(Weights)};
}
Measure rank(Measure::Weight W, std::optional<Measure::Weight> Anchor = {}) {
  return {Measure::Kind::Integer, {std::move(W)}, std::move(Anchor)};
}

using testing::HasSubstr;

TEST(Termination, IsNeededOfEveryInductiveRule) {
  expectRejected(Claim::aboutCase("unwrap"), "no measure shows",
                 [](Claim &C) { C.argument().Termination.pop_back(); });
  expectRejected(Claim::aboutCase("round_trips"), "no measure shows", [](Claim &C) {
    C.proof().By = Criterion::Local;
    C.argument().Ranks.assign(4, 0);
  });
}

TEST(Termination, IsAssumedOnlyWhereTheProgramSaysSo) {
  const Claim Valid = Claim::about(":- chr_constraint parcel/1.\n"
                                   "once @ parcel(P) \\ parcel(P) <=> true.\n"
                                   "pack @ parcel(P) <=> parcel(box(P)).\n"
                                   "% chrconf: inductive(once, pack)\n"
                                   "% chrconf: assume_terminating\n");
  expectRejected(Valid, "no measure shows",
                 [](Claim &C) { C.Source.Declared.AssumedTerminating = {0}; });
  expectRejected(Valid, "is not listed", [](Claim &C) { C.Shown.Assumptions.clear(); });
}

TEST(Sizes, MustFall) {
  EXPECT_EQ(judgeMeasure("p(s(X)) <=> p(X).", size({{"p", 1, 0, {1}}})), "verified");
  EXPECT_THAT(judgeMeasure("p(s(X)) <=> p(X).", size({{"p", 1, 1, {0}}})),
              HasSubstr("need not lower it"));
  EXPECT_THAT(judgeMeasure("p(X) <=> p(s(X)).", size({{"p", 1, 0, {1}}})), HasSubstr("may raise"));
}

TEST(Sizes, CountEachCopyOfAVariable) {
  EXPECT_THAT(judgeMeasure("p(s(s(X))) <=> p(f(X, X)).", size({{"p", 1, 0, {1}}})),
              HasSubstr("may raise"));
}

TEST(Sizes, AreNaturalNumbers) {
  EXPECT_THAT(judgeMeasure("p(X) <=> p(s(X)).", size({{"p", 1, 0, {-1}}})), HasSubstr("negative"));
  EXPECT_THAT(judgeMeasure("p <=> p, p.", size({{"p", 0, -1}})), HasSubstr("negative"));
}

TEST(Sizes, MayGrowByABinding) {
  const std::string Rule = "p(s(X), Y) <=> Y = s(Z), p(X, Z).";
  EXPECT_THAT(judgeMeasure(Rule, size({{"p", 2, 0, {1, 0}}})), HasSubstr("a binding can grow"));
  EXPECT_EQ(judgeMeasure(":- chr_constraint p(+any, ?any).\n" + Rule, size({{"p", 2, 0, {1, 0}}})),
            "verified");
}

TEST(Integers, NeedABound) {
  const std::string Start = ":- chr_constraint p(+int).\np(N) <=> ";
  const Measure Down = rank({"p", 1, 0, {1}});
  EXPECT_EQ(judgeMeasure(Start + "N >= 0 | M is N - 1, p(M).", Down), "verified");
  EXPECT_THAT(judgeMeasure(Start + "N >= -1 | M is N - 1, p(M).", Down),
              HasSubstr("need not lower"));
  EXPECT_THAT(judgeMeasure(Start + "N >= 0 | M is N + 1, p(M).", Down), HasSubstr("may raise"));
}

TEST(Integers, AreAMultiset) {
  const std::string Start = ":- chr_constraint p(+int).\np(N) <=> N > 0 | M is N - 1, ";
  EXPECT_EQ(judgeMeasure(Start + "p(M), p(M).", rank({"p", 1, 0, {1}})), "verified");
  EXPECT_THAT(judgeMeasure(Start + "p(M), p(N).", rank({"p", 1, 0, {1}})), HasSubstr("may raise"));
}

TEST(Integers, MayCountUpToAnAnchorThatStaysPut) {
  const std::string Start = ":- chr_constraint p(+int), limit(+int).\n";
  const std::string Rule = "limit(L) \\ p(N) <=> N < L | M is N + 1, p(M)";
  Claim Valid = Claim::about(Start + Rule + ".", Criterion::Local);
  ASSERT_TRUE(Valid.Shown.Proved && Valid.argument().Termination.at(0).Anchor);
  expectRejected(Valid, "need not lower",
                 [](Claim &C) { C.argument().Termination[0].Anchor->Arguments = {0}; });
  expectRejected(Valid, "may raise",
                 [&](Claim &C) { C.Source = parse(Start + Rule + ", K is L + 1, limit(K)."); });
}

TEST(Selections, NeedNoBoundButMayComputeNothing) {
  const std::string Start = ":- chr_constraint a(+int, +int).\n"
                            "a(I, V), a(J, W) <=> I > J, V < W | ";
  const auto Judge = [&](const std::string &Body, const std::vector<int64_t> &Factors) {
    const Measure Level{Measure::Kind::Selection, {{"a", 2, 0, Factors}}, {}, {0}};
    Claim Subject{parse(Start + Body), {Verdict::Confluent}};
    Subject.Shown.Proved = Proof{Criterion::Local, {0}, Proof::ByDiagrams{{0}, {Level}}};
    return Subject.judgement();
  };
  // The measure is checked first, so a sound one gets as far as the missing diagrams.
  EXPECT_THAT(Judge("a(I, W), a(J, V).", {2, -1}), HasSubstr("has no diagram"));
  EXPECT_THAT(Judge("a(I, W), a(J, V).", {2, 1}), HasSubstr("may raise"));
  EXPECT_THAT(Judge("a(I, W), a(J, V).", {1, 0}), HasSubstr("need not lower"));
  EXPECT_THAT(Judge("K is J - 1, a(K, V).", {1, 0}), HasSubstr("computes new integers"));
}

} // namespace
} // namespace chrconf::verify
