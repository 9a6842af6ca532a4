#include "PropertyChecker.h"

#include "Transformations.h"
#include "ir/Print.h"
#include "serialization/Schema.h"
#include "verify/ProofFile.h"

#include <iostream>
#include <set>

namespace chrconf::property {
namespace {

/// Small budgets, since a program of a few rules that needs more will rarely get a verdict.
Settings smallBudgets() {
  return {
      .MaxDepth = 16, .MaxStates = 40, .SolverBudget = 10000, .Diagrams = true, .Repairs = false};
}

bool contradict(std::optional<Verdict> A, std::optional<Verdict> B) {
  return A && B && A != B && A != Verdict::Unknown && B != Verdict::Unknown;
}

void countProof(const Proof &Argument, std::set<std::string> &Features) {
  if (!Argument.diagrams().empty())
    Features.insert(std::string("with peaks, by ") + serialization::nameOf(Argument.By));
  if (const auto *Direct = std::get_if<Proof::ByDiagrams>(&Argument.Argument)) {
    if (Direct->ValueLabelling)
      Features.insert("with labels by value");
    if (Direct->Ascent) {
      if (std::any_of(Direct->Ranks.begin(), Direct->Ranks.end(), std::identity()))
        Features.insert("with levels and coinductive rules");
      for (const Levelling::RuleLevel &Level : Direct->Ascent->Rules)
        if (Level.Offset != 0)
          Features.insert("with a level that has an offset");
    }
    for (const Measure &Level : Direct->Termination)
      Features.insert(std::string("with a measure of the kind ") +
                      serialization::nameOf(Level.Form));
  }
  for (const Diagram &D : Argument.diagrams()) {
    if (!D.Case.empty())
      Features.insert("with a case split");
    if (D.How == Diagram::Closure::Excluded)
      Features.insert("with an invariant");
  }
  for (const Proof &Part : Argument.subproofs())
    countProof(Part, Features);
}

uint64_t setting(const char *Variable, uint64_t Default) {
  const char *Text = std::getenv(Variable);
  return Text != nullptr ? std::stoull(Text) : Default;
}

} // namespace

Result PropertyChecker::examine(const Program &Source, uint64_t Seed, Counts &Seen) {
  RandomSource Rng(~Seed);
  Result Claimed = analyze(Source, Seen);
  ++Seen[std::string("verdict: ") + serialization::nameOf(Claimed.Outcome)];
  if (Claimed.History)
    ++Seen[std::string("history verdict: ") + serialization::nameOf(*Claimed.History)];
  compareWithRandomQueries(Source, Claimed, Rng, Seen);
  replayWitnesses(Source, Claimed, Seen);

  // One program in three is transformed and analysed again.
  const size_t Transformation = Seed % 9;
  if (Transformation > 2)
    return Claimed;
  ++Seen["disguised programs"];
  const Program Transformed = Transformation == 0   ? reordered(Source, Rng)
                              : Transformation == 1 ? renamed(Source, Rng)
                                                    : inModules(Source, Rng);
  const Result Again = analyze(Transformed, Seen);
  if (contradict(Claimed.Outcome, Again.Outcome) || contradict(Claimed.History, Again.History))
    throw Violation{"a disguise reverses a verdict"};
  Seen["disguises that gain or lose a verdict"] += Claimed.Outcome != Again.Outcome ? 1 : 0;
  return Claimed;
}

Result PropertyChecker::analyze(const Program &Source, Counts &Seen) {
  // The analyzer is replaced now and then: an old one remembers every program, but a new one has to
  // start Z3.
  constexpr size_t Lifetime = 500;
  if (Analyses++ % Lifetime == 0)
    Analysis.emplace(smallBudgets());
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
    ++Seen[std::string("verified counterexamples, by ") + serialization::nameOf(C.Why)];
  return Claimed;
}

void PropertyChecker::check(const Program &Source, const Result &Claimed) {
  auto Read = verify::readProofFile(verify::proofFile({verify::proofEntry(Source, Claimed)}));
  if (!Read)
    throw Violation{"its proof file is unreadable: " + llvm::toString(Read.takeError())};
  const verify::Judgement Found = ProofVerifier.check(Read->front().Source, Read->front().Claimed);
  if (Found.Form != verify::Judgement::Kind::Verified)
    throw Violation{"its evidence is rejected: " + Found.Reason};
}

Seeds::Seeds()
    : First(setting("CHRCONF_PROPERTY_SEED", 0)),
      Count(setting("CHRCONF_PROPERTY_PROGRAMS", QuickRun)) {}

std::string listing(const Program &Source) {
  std::string Text;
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
  for (const Invariant &Never : Source.Declared.Invariants)
    Text += Printer{}.invariant(Never) + "\n";
  return Text;
}

void print(const Counts &Seen, const std::string &Prefix) {
  for (const auto &[What, Count] : Seen)
    std::cout << Count << "\t" << Prefix << What << "\n";
}

} // namespace chrconf::property
