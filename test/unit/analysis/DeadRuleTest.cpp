// The dead rules of a program that is checked in order: each kind with its near misses, and random
// programs against real runs.

#include "Checked.h"
#include "analysis/ProgramAnalysis.h"
#include "analysis/checks/dead/DeadRules.h"
#include "ir/Print.h"
#include "ir/Run.h"

#include <cstdlib>
#include <random>
#include <set>

namespace chrconf::test {
namespace {

/// What the search finds by itself, before any run has had its say.
std::vector<Fault> deadInOrder(const Source &Text) {
  const Settings Config{.InOrder = true};
  static Solver Arithmetic(Config.SolverBudget);
  ProgramAnalysis Analysis(Text, Config, Arithmetic);
  std::vector<Fault> Found;
  findDeadRulesInOrder(Analysis.Ctx, inputsOf(Analysis.Ctx), Found);
  return Found;
}

/// Each fault as "rule reason", then its subject if that is at fault, and then its other rules.
std::string whyDead(const std::string &Declarations, const std::string &Rules) {
  constexpr const char *Reasons[] = {"taken", "apart", "passive", "unbound", "lacks", "cycle"};
  const Source Text = parse(Declarations, Rules);
  std::string Out;
  for (const Fault &Dead : deadInOrder(Text)) {
    Out += (Out.empty() ? "" : "; ") + Text->Rules[Dead.Rule].Label + " " + Reasons[Dead.Reason];
    if (reasonOf(Dead) >= DeadReason::UnboundInGuard)
      Out += " " + Printer{Syntax::Prolog}.term(Dead.Subjects.at(0));
    for (const RuleId Other : Dead.Causes)
      Out += " " + Text->Rules[Other].Label;
  }
  return Out;
}

TEST(DeadInOrder, OneFaultForEachAtomThatNothingAdds) {
  const auto From = [](const std::string &Rules) {
    return whyDead("go/1, a/1, b/1, c/1", "% chrconf: commands(go/1)\n" + Rules);
  };
  EXPECT_EQ(From("s @ b(X) <=> c(X).  r @ a(X) <=> b(X).  t @ c(_), go(_) ==> true."),
            "r lacks a(_) s t");
  EXPECT_EQ(From("r @ a(_) <=> true.  s @ b(_) <=> true."), "r lacks a(_); s lacks b(_)");
  EXPECT_EQ(From("s @ b(X) ==> b(f(X)).  r @ a(X) ==> a(f(X)), b(X)."), "r cycle a(_) s");
  EXPECT_EQ(From("r @ go(X) <=> a(on(X)).  s @ a(off(1)) <=> true.  t @ a(off(2)) <=> true."),
            "s lacks a(off(_)) t");
  const std::string Passes = "go(_) <=> b(on).  b(X) <=> a(f(X)).  a(Y), a(_) <=> a(Y).\n";
  EXPECT_EQ(From(Passes + "s @ a(f(off)) <=> true.  t @ a(f(on)) <=> true."), "s lacks a(f(off))");

  EXPECT_EQ(
      From("go(_) <=> a(z).  a(X) ==> a(s(X)).  r @ a(s(s(s(s(s(s(s(s(s(s(z))))))))))) ==> true."),
      "");
  EXPECT_EQ(From("r @ go(X) <=> a(X).  s @ a(off) <=> true."), "");
  EXPECT_EQ(From("r @ go(X) <=> (b(X) ; a(X)).  s @ a(_) <=> true."), "");
  EXPECT_EQ(From("r @ go(L) <=> maplist(a, L).  s @ a(_) <=> true."), "");
  EXPECT_EQ(From("r @ go(G) <=> call(G).  s @ a(_) <=> true."), "");
  EXPECT_EQ(whyDead("go/1, a/1", "r @ go(_) <=> a(on).  s @ a(off) <=> true."), "");
}

TEST(DeadInOrder, GuardsOnVariablesInNoHead) {
  const auto Guarded = [](const std::string &Guard, const std::string &Body = "true") {
    return whyDead("a/1, b/1", "r @ a(X) <=> " + Guard + " | " + Body + ".");
  };
  for (const char *Guard :
       {"Y \\= waste", "X \\= Y", "X == Y", "f(Y) == X", "Y > 0", "X > 0, X < Y", "_ is Y + 1",
        "nonvar(Y)", "ground(X-Y)", "\\+ Y = 1", "\\+ var(Y)"})
    EXPECT_EQ(Guarded(Guard), "r unbound Y") << Guard;
  EXPECT_EQ(Guarded("(Y > 0 ; Z == X)"), "r unbound Z");
  EXPECT_EQ(Guarded("Y \\= X", "b(Y)"), "r unbound Y");

  for (const char *Guard :
       {"X \\= f(_)", "X \\== Y", "Y == Y", "Y is X + 1, Y > 0", "var(Y)", "member(Y, X), Y \\= a",
        "nonvar(f(Y))", "(Y > 0 ; X > 0)", "\\+ Y == X", "(X > 0 -> Y = 1 ; Y = 2), Y > 1",
        "(nonvar(Y) -> fail ; true)"})
    EXPECT_EQ(Guarded(Guard), "") << Guard;
}

TEST(DeadInOrder, ADefaultAboveItsRule) {
  const std::string Declared = "price(+int, +int), cost(+int, ?), log/0";
  const std::string Found = "found @ price(K, P) \\ cost(K, R) <=> R = P.";
  EXPECT_EQ(whyDead(Declared, "none @ cost(0, R) <=> R = 0.  " + Found), "");
  EXPECT_EQ(whyDead(Declared, "none @ cost(_, R) <=> R = 0.  " + Found), "found taken none");
  EXPECT_EQ(whyDead(Declared, "low @ cost(K, R) <=> K < 5 | R = 0.\n"
                              "high @ cost(K, R) <=> K >= 5 | call(R).\n" +
                                  Found),
            "found taken low high");
  // A body runs while its kept atom is still in the store.
  EXPECT_EQ(whyDead(Declared, "cost(_, _) ==> log.  none @ cost(_, R) <=> R = 0.  " + Found),
            "found taken none");
  EXPECT_EQ(whyDead(Declared, "cost(_, _) ==> log.  log ==> price(1, 1).\n"
                              "none @ cost(_, R) <=> R = 0.  " +
                                  Found),
            "");
}

TEST(DeadInOrder, PartnersThatNeverStay) {
  const std::string Commands = "x @ a <=> true.  y @ b <=> true.";
  EXPECT_EQ(whyDead("a/0, b/0", "r @ a, b <=> true.  " + Commands), "r apart x y");
  EXPECT_EQ(whyDead("a/0, b/0", "r @ a, b <=> true.  a ==> b.  " + Commands), "");
  EXPECT_EQ(whyDead("a/0, b/0", "r @ a, b <=> true.  x @ a <=> true."), "");
  EXPECT_EQ(whyDead("a/0, b/0", "r @ a # passive, b <=> true.  x @ a <=> true."), "r apart x");
  EXPECT_EQ(whyDead("a/0, b/0", "r @ a # passive, b # passive <=> true."), "r passive");
}

TEST(DeadInOrder, APassiveHeadLetsAtomsPass) {
  const std::string Later = "r @ a, b, c # passive <=> true.";
  EXPECT_EQ(whyDead("a/0, b/0, c/0", "e @ a, b <=> true.  " + Later), "r taken e");
  EXPECT_EQ(whyDead("a/0, b/0, c/0", "e @ a # passive, b <=> true.  " + Later), "");
}

TEST(DeadInOrder, ABindingMayWakeThePartnerFirst) {
  const std::string Rules = "e @ p(0) <=> true.  r @ q(_) \\ p(0) <=> true.\n";
  EXPECT_EQ(whyDead("p/1, q/1, set/1", Rules), "r taken e");
  EXPECT_EQ(whyDead("p/1, q/1, set/1", Rules + "set(X) <=> p(X), q(X), X = 0."), "");
  EXPECT_EQ(whyDead("p/1, q/1, set/1", Rules + "main :- p(X), q(X), X = 0."), "");
  EXPECT_EQ(whyDead("p(?int), q(?int)", "e @ p(X) <=> X > 0 | true.  f @ p(X) <=> X =< 0 | true.\n"
                                        "r @ q(_) \\ p(_) <=> true."),
            "");
}

TEST(DeadInOrder, AnAssertionThatHoldsIsNoFault) {
  const Settings InOrder{.InOrder = true, .AlwaysConfluence = true};
  EXPECT_THAT(Checked("a/0", "r @ a, a <=> fail.  x @ a <=> true.", InOrder).deadRules(),
              IsEmpty());
  EXPECT_THAT(Checked("a/0", "r @ a, a <=> true.  x @ a <=> true.", InOrder).deadRules(),
              testing::SizeIs(1));
  EXPECT_THAT(Checked("a/0", "r @ a, a <=> true.  x @ a <=> true.").deadRules(), IsEmpty());
}

/// Small programs in which rules often compete for atoms, and queries for them.
class CompetingRules {
public:
  explicit CompetingRules(uint64_t Seed) : Random(Seed), IsTyped(oneIn(2)) {
    std::string Rules =
        pick({"", "", "", "% chrconf: facts(a/0, p/1)\n", "% chrconf: facts(a/0, b/0)\n"});
    for (size_t Count = 2 + below(4); Count > 0; --Count)
      Rules += rule() + "\n";
    Text = Rules;
    Read = parse(IsTyped ? "a/0, b/0, p(+int), q(+int)" : "a/0, b/0, p/1, q/1", Rules);
  }

  /// With \p Binds, atoms share variables, and the query binds them.
  RunRequest request(bool Binds) {
    RunRequest Request{.Choices = {.Rest = ChoicePlan::Policy::Random, .Seed = Random()},
                       .MaxFirings = 30};
    const InputSet &Inputs = Read->Declared.Inputs;
    VarId Variables = 0;
    for (size_t Count = 1 + below(5); Count > 0; --Count) {
      const Constraint &C = Read->Constraints[below(4)];
      if (!Inputs.empty() && !Inputs.has({C.Symbol, C.Parameters.size()}))
        continue;
      Terms Args(C.Parameters.size(), Term::integer(static_cast<Int>(below(3))));
      if (!Args.empty() && !IsTyped && oneIn(2))
        Args[0] = Term::variable(Binds && Variables > 0 && oneIn(2) ? 0 : Variables++, "V");
      Request.Query.push_back(Term::compound(C.Symbol, Args));
    }
    if (Binds && Variables > 0)
      Request.Query.push_back(Term::operation(
          Op::Same, {Term::variable(0, "V"), Term::integer(static_cast<Int>(below(2)))}));
    return Request;
  }

  std::string Text;
  Source Read;

private:
  size_t below(size_t Count) { return Random() % Count; }
  bool oneIn(size_t Count) { return below(Count) == 0; }
  std::string pick(const Strings &Among) { return Among[below(Among.size())]; }

  std::string atom(const Strings &Values) {
    const std::string Functor = pick({"a", "b", "p", "p", "q"});
    return Functor < "p" ? Functor : Functor + "(" + pick(Values) + ")";
  }

  std::string rule() {
    const size_t Heads = 1 + below(2) + below(5) / 4;
    const size_t Kept = oneIn(2) ? 0 : below(Heads + 1);
    std::string Out;
    for (size_t I = 0; I < Heads; ++I)
      Out += (I == 0      ? ""
              : I == Kept ? " \\ "
                          : ", ") +
             atom({"X", "X", "Y", "_", "0", "1"}) + (oneIn(10) ? " # passive" : "");
    const bool HasX = Out.find('X') != std::string::npos;
    const bool HasY = Out.find('Y') != std::string::npos;
    Out += Kept == Heads ? " ==> " : " <=> ";
    if (HasX && oneIn(2))
      Out += pick({"X > 0", "X =< 0", "X == 0", "X \\== 0", "nonvar(X)", "var(X)", "X \\= 1",
                   "X < Y", "X \\= Y", "(Y == 0 ; X == 1)", "(X == 0, b)"}) +
             " | ";
    Strings Values{"0", "1", HasX ? "X" : "2", HasY ? "Y" : "0"};
    if (!IsTyped)
      Values.emplace_back("L");
    Out += "true";
    for (size_t Count = below(3); Count > 0; --Count)
      Out += ", " + (!IsTyped && oneIn(4) ? pick({"X = 0", "X = Y", "L = 0"}) : atom(Values));
    return Out + ".";
  }

  std::mt19937_64 Random;
  const bool IsTyped;
};

TEST(DeadInOrder, NoRunFiresADeadRule) {
  const char *const Asked = std::getenv("CHRCONF_DEAD_PROGRAMS");
  const uint64_t Programs = Asked != nullptr ? std::stoull(Asked) : 1500;
  std::map<DeadReason, size_t> Faults;
  size_t Firings = 0;
  for (uint64_t Seed = 0; Seed < Programs; ++Seed) {
    CompetingRules Subject(Seed);
    std::set<RuleId> Dead;
    std::set<RuleId> DeadWhateverIsBound;
    for (const Fault &Found : deadInOrder(Subject.Read)) {
      ++Faults[reasonOf(Found)];
      Dead.insert(Found.Rule);
      if (reasonOf(Found) >= DeadReason::NeverAdded)
        Dead.insert(Found.Causes.begin(), Found.Causes.end());
      if (reasonOf(Found) >= DeadReason::NeverTried || Found.Subjects.empty())
        DeadWhateverIsBound.insert(Found.Rule);
    }
    for (int Query = 0; Query < 60 && !Dead.empty(); ++Query) {
      const bool Binds = Query % 3 == 0;
      const RunRequest Request = Subject.request(Binds);
      for (const chrconf::Run::Firing &Step :
           Subject.Read->FrontEnd.Machine->run(Request).Firings) {
        ++Firings;
        ASSERT_FALSE((Binds ? DeadWhateverIsBound : Dead).contains(Step.Rule))
            << "seed " << Seed << ": " << Printer{Syntax::Prolog}.goals(Request.Query)
            << " fires rule " << Step.Rule + 1 << " of\n"
            << Subject.Text;
      }
    }
  }
  EXPECT_EQ(Faults.size(), 6U);
  EXPECT_GT(Firings, 10 * Programs);
  for (const auto &[Reason, Count] : Faults)
    RecordProperty("reason_" + std::to_string(static_cast<int>(Reason)), static_cast<int>(Count));
}

} // namespace
} // namespace chrconf::test
