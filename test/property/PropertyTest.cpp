// Analyses seeded random programs, and tests what it is told. For a longer run, or another one, set
// CHRCONF_PROPERTY_PROGRAMS and CHRCONF_PROPERTY_SEED, the seed of the first program.
#include "Disguises.h"
#include "Executions.h"
#include "Generator.h"
#include "analysis/Analyzer.h"
#include "ir/Print.h"
#include "store/Schema.h"
#include "verify/Checker.h"
#include "verify/ProofFile.h"

#include <gtest/gtest.h>

namespace chrconf::property {
namespace {

/// Small budgets, since a program of five rules that needs more will rarely get a verdict.
Settings modestSettings() {
  return {
      .MaxDepth = 16, .MaxStates = 60, .SolverBudget = 20000, .Diagrams = true, .Repairs = false};
}

bool contradict(std::optional<Verdict> A, std::optional<Verdict> B) {
  return A && B && A != B && A != Verdict::Unknown && B != Verdict::Unknown;
}

void countProof(const Proof &Argument, std::set<std::string> &Features) {
  if (!Argument.Diagrams.empty())
    Features.insert(std::string("with peaks, by ") + store::nameOf(Argument.By));
  for (const Measure &Level : Argument.Termination)
    if (Level.Form == Measure::Kind::Integer)
      Features.insert("with an integer measure");
  for (const Diagram &D : Argument.Diagrams) {
    if (!D.Case.empty())
      Features.insert("with a case split");
    if (D.How == Diagram::Closure::Excluded)
      Features.insert("with an invariant");
  }
  for (const Proof &Part : Argument.Parts)
    countProof(Part, Features);
}

class Examiner {
public:
  /// Throws `Violation`.
  void examine(const Program &Source, uint64_t Seed, Counts &Seen) {
    Dice Roll(~Seed);
    const Result Claimed = analyze(Source, Seen);
    ++Seen[std::string("verdict: ") + store::nameOf(Claimed.Outcome)];
    if (Claimed.History)
      ++Seen[std::string("history verdict: ") + store::nameOf(*Claimed.History)];
    compareWithRandomQueries(Source, Claimed, Roll, Seen);
    replayWitnesses(Source, Claimed, Seen);

    const Program Disguised = Seed % 3 == 0   ? reordered(Source, Roll)
                              : Seed % 3 == 1 ? renamed(reordered(Source, Roll), Roll)
                                              : inModules(Source, Roll);
    const Result Again = analyze(Disguised, Seen);
    if (contradict(Claimed.Outcome, Again.Outcome) || contradict(Claimed.History, Again.History))
      throw Violation{"a disguise reverses a verdict"};
    Seen["disguises that gain or lose a verdict"] += Claimed.Outcome != Again.Outcome ? 1 : 0;
  }

private:
  Result analyze(const Program &Source, Counts &Seen) {
    // An analyzer remembers every program, and a new one has to start Z3.
    constexpr size_t Lifetime = 500;
    if (Analyses++ % Lifetime == 0)
      Analysis.emplace(modestSettings());
    Result Claimed = Analysis->analyze(std::make_shared<const Program>(Source));
    if (Claimed.Outcome == Verdict::Unknown)
      return Claimed;
    check(Source, Claimed);
    std::set<std::string> Features;
    if (Claimed.Proved)
      countProof(*Claimed.Proved, Features);
    for (const std::string &Feature : Features)
      ++Seen["verified proofs " + Feature];
    Seen["verified proofs"] += Claimed.Proved ? 1 : 0;
    for (const Conflict &C : Claimed.Conflicts)
      ++Seen[std::string("verified counterexamples, by ") + store::nameOf(C.Why)];
    return Claimed;
  }

  void check(const Program &Source, const Result &Claimed) {
    auto Read = verify::readProofFile(verify::proofFile({verify::proofEntry(Source, Claimed)}));
    if (!Read)
      throw Violation{"its proof file is unreadable: " + llvm::toString(Read.takeError())};
    const verify::Judgement Found = Judge.check(Read->front().Source, Read->front().Claimed);
    if (Found.Form != verify::Judgement::Kind::Verified)
      throw Violation{"its evidence is rejected: " + Found.Reason};
  }

  std::optional<Analyzer> Analysis;
  size_t Analyses = 0;
  verify::Checker Judge;
};

/// Each program that lacks one rule, invariant, guard or goal of \p Source.
std::vector<Program> smallerThan(const Program &Source) {
  std::vector<Program> All;
  const auto Drop = [](auto &Items, size_t I) {
    Items.erase(Items.begin() + static_cast<ptrdiff_t>(I));
  };
  for (size_t I = 0; I < Source.Invariants.size(); ++I)
    Drop(All.emplace_back(Source).Invariants, I);
  for (size_t I = 0; I < Source.Rules.size(); ++I) {
    if (Source.Rules.size() > 1)
      Drop(All.emplace_back(Source).Rules, I);
    if (!Source.Rules[I].Guard.isTrue())
      All.emplace_back(Source).Rules[I].Guard = Term::boolean(true);
    for (size_t Goal = 0; Goal < Source.Rules[I].Body.size(); ++Goal)
      Drop(All.emplace_back(Source).Rules[I].Body, Goal);
  }
  return All;
}

/// Shrinks \p Source for as long as some property fails, and describes what is left.
std::string report(Examiner &Tests, const Program &Source, uint64_t Seed, const Violation &Fault) {
  for (const Program &Smaller : smallerThan(Source)) {
    try {
      Counts Ignored;
      Tests.examine(Smaller, Seed, Ignored);
    } catch (const Violation &Still) {
      return report(Tests, Smaller, Seed, Still);
    }
  }
  std::string Text = "seed " + std::to_string(Seed) + ": " + Fault.What + "\n";
  for (const Constraint &Declared : Source.Constraints) {
    Text += Declared.Symbol.str() + ":";
    for (const auto &[Ty, Ground] : Declared.Parameters)
      Text += Ty.isScalar() ? (Ty.Signed ? " int" : " uint") + std::to_string(Ty.Bits)
              : Ground      ? " ground_term"
                            : " term";
    Text += "\n";
  }
  for (const Rule &R : Source.Rules)
    Text += Printer{}.rule(R) + "\n";
  for (const Invariant &Never : Source.Invariants)
    Text += Printer{}.invariant(Never) + "\n";
  return Text;
}

uint64_t setting(const char *Variable, uint64_t Default) {
  const char *Text = std::getenv(Variable);
  return Text != nullptr ? std::stoull(Text) : Default;
}

TEST(Property, RandomProgramsGetNoWrongVerdict) {
  constexpr uint64_t QuickRun = 500;
  const uint64_t Programs = setting("CHRCONF_PROPERTY_PROGRAMS", QuickRun);
  const uint64_t First = setting("CHRCONF_PROPERTY_SEED", 0);
  Examiner Tests;
  Counts Seen;
  for (uint64_t Seed = First; Seed < First + Programs; ++Seed) {
    Dice Roll(Seed);
    const Program Source = randomProgram(Roll);
    try {
      Tests.examine(Source, Seed, Seen);
    } catch (const Violation &Fault) {
      ADD_FAILURE() << report(Tests, Source, Seed, Fault);
    }
  }
  for (const auto &[What, Count] : Seen)
    std::cout << Count << "\t" << What << "\n";
  if (Programs < QuickRun)
    return;
  // Neither side may pass by saying nothing.
  EXPECT_GT(Seen["verdict: confluent"], Programs / 5);
  EXPECT_GT(Seen["verdict: not-confluent"], Programs / 5);
  EXPECT_GT(Seen["not confluent, and a random query shows it"], Seen["verdict: not-confluent"] / 3);
}

} // namespace
} // namespace chrconf::property
