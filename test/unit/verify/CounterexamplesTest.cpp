// Counterexamples whose two sides can meet, or that are no derivations.
#include "Claim.h"

namespace chrconf::verify {
namespace {

using Evidence = Conflict::Evidence;

const std::string Declarations = ":- chr_constraint a/0, b/0, c/0, d/0, e/0, n/1, v/1.\n";
const std::string Fork = Declarations + "a <=> b.\na <=> c.\n";

/// The judgement on `b <- a -> c` as a counterexample by \p Why, in a program with \p More rules.
std::string judgeFork(const std::string &More, Evidence Why) {
  Claim Subject = Claim::about(Fork);
  Subject.Source = parse(Fork + More);
  Subject.conflict().Why = Why;
  return Subject.judgement();
}

using testing::HasSubstr;

TEST(FinalStates, MustBeFinal) {
  EXPECT_EQ(judgeFork("", Evidence::FinalStates), "verified");
  EXPECT_THAT(judgeFork("b <=> c.", Evidence::FinalStates), HasSubstr("said to be final"));
  EXPECT_THAT(judgeFork("c ==> true.", Evidence::FinalStates), HasSubstr("said to be final"));
}

TEST(FinalStates, MustDifferByMoreThanTheirLocals) {
  const std::string Start = Declarations + "a <=> v(X), n(X).\n";
  expectRejected(Claim::about(Start + "a <=> v(_), n(_)."), "are the same", [&](Claim &C) {
    C.Source = parse(Start + "a <=> n(Y), v(Y).");
    C.conflict().Right[0].After = C.conflict().Left[0].After;
  });
}

TEST(FinalStates, AreNotCertainUnderAGuardThatCannotBeRun) {
  EXPECT_THAT(judgeFork("b <=> undefined_predicate | c.", Evidence::FinalStates),
              HasSubstr("not certain"));
}

TEST(Exhausted, FuturesMustBeDisjoint) {
  const std::string Cycle = "b <=> d.\nd <=> b.\n";
  EXPECT_EQ(judgeFork(Cycle + "c <=> e.", Evidence::Exhausted), "verified");
  EXPECT_THAT(judgeFork(Cycle + "c <=> e.\ne <=> d.", Evidence::Exhausted), HasSubstr("common"));
}

TEST(Exhausted, FuturesMustBeFinite) {
  EXPECT_THAT(judgeFork("b <=> n(z).\nn(X) <=> n(f(X, X)).", Evidence::Exhausted),
              HasSubstr("not certain"));
}

TEST(Saturated, FuturesCountPropagatedAtomsInAnyNumber) {
  EXPECT_EQ(judgeFork("b ==> d.\nc ==> d.", Evidence::Saturated), "verified");
  EXPECT_THAT(judgeFork("b ==> d.\nb, d, d, d <=> c.", Evidence::Saturated), HasSubstr("common"));
  EXPECT_THAT(judgeFork("b ==> c.\nc ==> b.", Evidence::Saturated), HasSubstr("common"));
}

TEST(Saturated, FuturesMayNotMakeVariables) {
  EXPECT_THAT(judgeFork("b ==> v(_).", Evidence::Saturated), HasSubstr("not certain"));
}

TEST(Frozen, DifferencesMustBeBeyondEveryRule) {
  const std::string Grows = "b ==> n(z).\nn(X) <=> n(s(X)).\n";
  EXPECT_EQ(judgeFork(Grows, Evidence::Frozen), "verified");
  EXPECT_EQ(judgeFork(Grows + "b, b <=> b.\nc <=> true.", Evidence::Frozen), "verified");
  EXPECT_EQ(judgeFork(Grows + "b, n(other) <=> c.", Evidence::Frozen), "verified");
  EXPECT_THAT(judgeFork(Grows + "b, n(s(s(_))) <=> c.", Evidence::Frozen), HasSubstr("may undo"));
  EXPECT_THAT(judgeFork("b <=> fail.\nc <=> d.\nd <=> fail.", Evidence::Frozen),
              HasSubstr("both results may fail"));
}

TEST(Frozen, BindingsMayStillBeMade) {
  const std::string Start = Declarations + "v(X) <=> X = on.\nv(X) <=> n(X).\n";
  expectRejected(Claim::about(Start), "may undo", [&](Claim &C) {
    C.Source = parse(Start + "n(X) <=> X = on.");
    C.conflict().Why = Evidence::Frozen;
  });
}

TEST(Saturated, FuturesRepeatAStepThatRemovesOnlyPropagatedAtoms) {
  const std::string Presses = "b ==> d.\nd <=> e.\n";
  EXPECT_EQ(judgeFork(Presses, Evidence::Saturated), "verified");
  EXPECT_THAT(judgeFork(Presses + "b, e, e, e <=> c.", Evidence::Saturated), HasSubstr("common"));
}

TEST(Answers, OneThatIsFollowedMustStayAndBeOutOfTheOtherSidesReach) {
  const std::string Start = Declarations + "a <=> (b ; c).\na <=> b.\n";
  const Claim Valid = Claim::about(Start);
  EXPECT_EQ(Valid.Shown.Conflicts.at(0).Why, Evidence::Answers);
  expectRejected(Valid, "may fail", [&](Claim &C) { C.Source = parse(Start + "c <=> fail."); });
  expectRejected(Valid, "common", [&](Claim &C) { C.Source = parse(Start + "b <=> (c ; d)."); });
  expectRejected(Valid, "both derivations", [&](Claim &C) {
    C.Source = parse(Declarations + "a <=> (b ; c).\na <=> (c ; b).");
  });
  expectRejected(Valid, "no step", [](Claim &C) { C.conflict().Why = Evidence::FinalStates; });
}

TEST(Sets, HoldNoAtomTwice) {
  const std::string Sets = "option(already_in_store, on).\n";
  const Claim Valid = Claim::about(Sets + Fork);
  expectRejected(Valid, "twice",
                 [](Claim &C) { C.conflict().Query.resize(2, Term::compound("a")); });
  expectRejected(Valid, "counts copies", [](Claim &C) { C.conflict().Why = Evidence::Frozen; });
  expectRejected(Valid, "not read whole", [](Claim &C) { C.Source.Gaps[0].Known.reset(); });
  const std::string Copies = Declarations + "a <=> b.\na <=> b, b.\n";
  expectRejected(Claim::about(Copies), "no step",
                 [&](Claim &C) { C.Source = parse(Sets + Copies); });
}

TEST(Derivations, MustFollowFromTheQuery) {
  expectRejected(Claim::about(Fork), "step 1 is no step",
                 [](Claim &C) { C.conflict().Query = {Term::compound("d")}; });
  expectRejected(Claim::about(Fork), "do not fork", [](Claim &C) { C.conflict().Second = 0; });
  expectRejected(Claim::about(Fork), "do not fork", [](Claim &C) { C.conflict().Left.clear(); });
}

TEST(Queries, MustBeWellTypedAndConcrete) {
  const auto Ask = [](const Term &Value) {
    return [Value](Claim &C) { C.conflict().Query = {Term::compound("job", {Value})}; };
  };
  const Claim Valid = Claim::aboutCase("cases_leave_a_gap");
  expectRejected(Valid, "not well-typed", Ask(Term::compound("ten")));
  expectRejected(Valid, "not well-typed", Ask(Term::variable(0, "X")));
}

TEST(Queries, MustSatisfyTheInvariants) {
  expectRejected(Claim::about(Fork), "breaks an invariant", [](Claim &C) {
    C.Source.Declared.Invariants.push_back({{}, {Term::compound("a")}});
  });
}

TEST(PrologGoals, AreAnsweredFromTheFile) {
  const std::string File = Claim::about(Declarations + "v(X) <=> colour(X) | b.\nv(red) <=> c.\n"
                                                       "colour(X) :- nonvar(X), !, X = red.\n")
                               .file();
  EXPECT_EQ(judge(File), "verified");
  const size_t Answers = File.find(R"("answers":)");
  std::string Changed = File;
  Changed.replace(File.find(R"("guard")", Answers), 7, R"("body")");
  EXPECT_THAT(judge(Changed), HasSubstr("step 1 is no step"));
}

TEST(PrologGoals, RunAsInProlog) {
  for (const char *Rules : {
           "v(X) <=> var(X) | b.\nn(X) <=> X = on.",
           "v(L) <=> L = [_|_] | length(L, N), n(N).\nv([_]) <=> n(0).",
           "a <=> member(X, [1]), (X > 0 -> b ; c).\na <=> c.",
           "v(X) <=> X \\== on | b.\nv(_) <=> c.",
           "a <=> make(X), v(X).\na <=> v(_).\nmake(f(_)) :- d.",
           "v(X) <=> integer(X), Y is X ** 2, Y > 3 | n(Y).\nv(2) <=> true.",
       }) {
    const Claim Subject = Claim::about(Declarations + Rules);
    EXPECT_EQ(Subject.Shown.Outcome, Verdict::NotConfluent) << Rules;
    EXPECT_EQ(Subject.judgement(), "verified") << Rules;
  }
}

} // namespace
} // namespace chrconf::verify
