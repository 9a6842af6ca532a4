// Verdicts that rest on bit operations, the standard order or declared types, each with a near
// miss.
#include "Claim.h"

namespace chrconf::verify {
namespace {

/// The verdict on \p Rules, which the verifier must accept.
std::string verdictOn(const std::string &Declarations, const std::string &Rules) {
  const Claim Found = Claim::about(":- chr_constraint " + Declarations + ".\n" + Rules);
  if (Found.Shown.Outcome == Verdict::Unknown)
    return "unknown";
  EXPECT_EQ(Found.judgement(), "verified") << Rules;
  return Found.Shown.Outcome == Verdict::Confluent ? "confluent" : "not confluent";
}

TEST(BitOperations, CombineMasksInAnyOrder) {
  const auto Merging = [](const std::string &Result) {
    return verdictOn("m(+int)", "m(A), m(B) <=> C is " + Result + ", m(C).");
  };
  for (const char *Result : {"A /\\ B", "A \\/ B", "A xor B", "\\ (A xor B)", "A \\/ B \\/ 5"})
    EXPECT_EQ(Merging(Result), "confluent") << Result;
  for (const char *Result : {"A /\\ \\ B", "\\ (A /\\ B)", "A /\\ (B \\/ 4)", "A \\/ (B << 1)"})
    EXPECT_EQ(Merging(Result), "not confluent") << Result;
}

TEST(BitOperations, OrderSetsByInclusion) {
  EXPECT_EQ(verdictOn("m(+int)", "m(A) \\ m(B) <=> A /\\ B =:= A | true."), "confluent");
  EXPECT_EQ(verdictOn("m(+int)", "m(A) \\ m(B) <=> A /\\ B =\\= 0 | true."), "not confluent");
  // These differ only above the bits of the mask.
  EXPECT_EQ(verdictOn("m(+int)", "m(A) \\ m(B) <=> (A xor B) /\\ 65535 =:= 0 | true."),
            "not confluent");
}

TEST(BitOperations, TestTheBitThatAVariableNames) {
  const std::string Declared = "m(+int), has(+int)";
  const std::string Check = "has(V) \\ m(A) <=> A /\\ (1 << V) =:= 0 | fail.\n";
  EXPECT_EQ(verdictOn(Declared, Check + "m(A), m(B) <=> C is A /\\ B, m(C)."), "confluent");
  EXPECT_EQ(verdictOn(Declared, Check + "m(A), m(B) <=> C is A \\/ B, m(C)."), "not confluent");
}

TEST(StandardOrder, IsTotalOnGroundTerms) {
  for (const char *Guard : {"X @=< Y", "Y @>= X", "\\+ X @> Y", "X @< Y", "compare(<, X, Y)"})
    EXPECT_EQ(verdictOn("m(+)", std::string("m(X) \\ m(Y) <=> ") + Guard + " | true."), "confluent")
        << Guard;
  EXPECT_EQ(verdictOn("m(+, +)", "m(K, X) \\ m(L, Y) <=> K-X @=< L-Y | true."), "confluent");
  EXPECT_EQ(verdictOn("m(+, +)", "m(K, _) \\ m(L, _) <=> K @=< L | true."), "not confluent");
  EXPECT_NE(verdictOn("m(?)", "m(X) \\ m(Y) <=> X @=< Y | true."), "confluent");
}

TEST(StandardOrder, DecidesCompareInABody) {
  const std::string Rules = "m(X), m(Y) <=> compare(O, X, Y), ";
  EXPECT_EQ(verdictOn("m(+)", Rules + "( X @< Y -> m(X) ; m(Y) )."), "confluent");
  EXPECT_EQ(verdictOn("m(+), r(+)", Rules + "r(O)."), "not confluent");
}

const std::string Slots = ":- chr_constraint a(+int, +).\n"
                          "a(I, V), a(J, W) <=> I < J, V @> W | ";

TEST(StandardOrder, EndsASort) {
  const auto Judge = [](const std::string &Text) {
    const Measure Level{Measure::Kind::Selection, {{"a", 2, 0, {2, -1}}}, {}, {0}};
    Claim Subject{parse(Text), {Verdict::Confluent}};
    Subject.Shown.Proved = Proof{Criterion::Local, {0}, Proof::ByDiagrams{{0}, {Level}}};
    return Subject.judgement();
  };
  // The measure is checked first, so a sound one gets as far as the missing diagrams.
  EXPECT_THAT(Judge(Slots + "a(I, W), a(J, V)."), testing::HasSubstr("has no diagram"));
  // The order has endless chains, so no body may build a term.
  EXPECT_THAT(Judge(":- chr_constraint a(+int, +).\na(I, V) <=> V @< f(V) | a(I, f(V))."),
              testing::HasSubstr("may raise"));
  EXPECT_EQ(verdictOn("a(+int, +)", "a(I, V), a(J, W) <=> I < J, V @> W | a(I, W), a(J, V).\n"
                                    "% chrconf: never(a(I, _), a(I, _))\n"),
            "confluent");
}

TEST(DeclaredTypes, BoundANaturalNumber) {
  const std::string Signs = "p(_) <=> done.\np(N) <=> q(N).\nq(N) <=> N >= 0 | done.\n";
  EXPECT_EQ(verdictOn("p(+natural), q(+natural), done", Signs), "confluent");
  EXPECT_EQ(verdictOn("p(+dense_int), q(+int), done", Signs), "confluent");
  EXPECT_EQ(verdictOn("p(+int), q(+natural), done", Signs), "not confluent");
  EXPECT_NE(verdictOn("p(+natural), q(+natural), s(+natural), done",
                      Signs + "s(N) <=> M is N - 1, p(M).\n"),
            "confluent");
}

TEST(DeclaredTypes, CoverAnEnumeration) {
  const std::string Rules = ":- chr_type light ---> red ; green.\n"
                            "p(_) <=> done.\np(L) <=> q(L).\nq(red) <=> done.\n";
  const std::string Declared = "p(+light), q(+light), s(+), done";
  EXPECT_EQ(verdictOn(Declared, Rules + "q(green) <=> done."), "confluent");
  EXPECT_EQ(verdictOn(Declared, Rules), "not confluent");
  EXPECT_NE(verdictOn(Declared, Rules + "q(green) <=> done.\ns(X) <=> p(X)."), "confluent");
}

TEST(DeclaredTypes, MustBeListedAndKept) {
  const std::string Text = ":- chr_constraint p(+natural), q(+natural), s(+natural), done.\n"
                           "p(_) <=> done.\np(N) <=> q(N).\nq(N) <=> N >= 0 | done.\n";
  const Claim Valid = Claim::about(Text + "s(N) <=> M is N + 1, p(M).");
  expectRejected(Valid, "a peak of", [](Claim &C) { C.Shown.Assumptions.clear(); });
  expectRejected(Valid, "may break it",
                 [&](Claim &C) { C.Source = parse(Text + "s(N) <=> M is N - 1, p(M)."); });
  expectRejected(Valid, "not that of a ground argument",
                 [](Claim &C) { C.Source.Declared.ArgumentTypes[0].Place = 1; });
}

} // namespace
} // namespace chrconf::verify
