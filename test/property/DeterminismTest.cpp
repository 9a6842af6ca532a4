// No proof of determinism may be contradicted by the runs of a small query.
#include "analysis/determinism/Determinism.h"
#include "Idioms.h"
#include "PropertyChecker.h"
#include "Refined.h"
#include "prolog/Load.h"
#include "serialization/Schema.h"

#include <gtest/gtest.h>

namespace chrconf::property {
namespace {

using Role = OrderedProgram::Role;
using Query = std::vector<QueryAtom>;

/// The same rules as the C++ front end would have them, if it can. It leaves the inference of modes
/// to the analysis.
std::optional<Program> asCxx(const Program &Source, const std::string &Text) {
  const auto IsPrologGoal = [](const Term &T) { return T.is(Op::Test) || T.is(Op::Foreign); };
  for (const Rule &R : Source.Rules)
    if (anySubterm(Term::compound({}, {R.Guard, Term::compound({}, R.Body)}), IsPrologGoal))
      return std::nullopt;
  if (std::ranges::any_of(
          std::array{"writeln(X) |", "# passive", "true ; true"},
          [&Text](const char *Part) { return Text.find(Part) != std::string::npos; }))
    return std::nullopt;
  Program Copy = Source;
  Copy.Language = Syntax::Cxx;
  Copy.FrontEnd = {};
  return Copy;
}

/// Draws queries that keep to the declarations, and to what the proof assumes.
class QueryWriter {
public:
  QueryWriter(const OrderedProgram &Source, const Determinism &Proof, RandomSource &Rng)
      : Proof(Proof), Rng(Rng) {
    for (const OrderedProgram::Constraint &C : Source.Constraints)
      for (int Weight = C.Input == Role::Fact ? 2 : C.Input == Role::Command; Weight > 0; --Weight)
        Inputs.push_back(&C);
  }

  Query next() {
    Query Out;
    Fresh = SharedVariables;
    Range = 2 + Rng.below(3);
    Sharing = Rng.among<size_t>({0, 0, 30, 90});
    for (size_t Left = Inputs.empty() ? 0 : 2 + Rng.below(4); Left > 0; --Left) {
      const OrderedProgram::Constraint &C = *Rng.among(Inputs);
      QueryAtom Next{C.Name, {}, C.Input == Role::Fact};
      for (uint32_t I = 0; I < C.Modes.size(); ++I)
        Next.Args.push_back(argument(C, I));
      if (C.KeyLength < 0 || std::none_of(Out.begin(), Out.end(), [&](const QueryAtom &Old) {
            return Old.Name == C.Name && (C.KeyLength == 0 || Old.Args[0] == Next.Args[0]);
          }))
        Out.push_back(std::move(Next));
    }
    if (Rng.percent(50))
      std::stable_partition(Out.begin(), Out.end(), [](const QueryAtom &A) { return A.IsFact; });
    return Out;
  }

private:
  static constexpr int SharedVariables = 3;

  QueryAtom::Argument argument(const OrderedProgram::Constraint &C, uint32_t Index) {
    using enum QueryAtom::Argument::Kind;
    using Mode = OrderedProgram::Mode;
    const auto Assumes = [&](ArgumentAssumption::Kind Form) {
      const ArgumentAssumption Wanted{Form, {C.Name, C.Modes.size()}, Index};
      return std::count(Proof.OfArguments.begin(), Proof.OfArguments.end(), Wanted) != 0;
    };
    const bool IsInteger =
        C.Modes[Index] == Mode::Integer || Assumes(ArgumentAssumption::Kind::Integer);
    const bool IsGround =
        IsInteger || C.Modes[Index] == Mode::Ground || Assumes(ArgumentAssumption::Kind::Ground);
    if (Assumes(ArgumentAssumption::Kind::Fresh))
      return {Variable, Fresh++};
    if (!IsGround && Rng.percent(C.IsResult[Index] ? Sharing : Sharing / 3))
      return {Variable, static_cast<int>(Rng.below(SharedVariables))};
    if (!IsGround && C.IsResult[Index] && Rng.percent(90))
      return {Variable, Fresh++};
    return {IsInteger || Rng.percent(96) ? Integer : Constant, static_cast<int>(Rng.below(Range))};
  }

  const Determinism &Proof;
  RandomSource &Rng;
  std::vector<const OrderedProgram::Constraint *> Inputs;
  int Fresh = 0;
  size_t Range = 0;
  size_t Sharing = 0;
};

std::string describe(const OrderedProgram &Source, const Query &Atoms, const Outcomes &Found) {
  std::string Text = Source.Text + "query:";
  for (const QueryAtom &Next : Atoms) {
    Text += (Next.IsFact ? " fact " : " command ") + Next.Name;
    for (const auto &[Form, Value] : Next.Args)
      Text += std::string(" ") + "_ic"[static_cast<size_t>(Form)] + std::to_string(Value);
    Text += ",";
  }
  for (const std::string &Result : Found.Results)
    Text += "\nresult: " + Result;
  return Text;
}

class DeterminismChecker {
public:
  void examine(uint64_t Seed) {
    RandomSource Rng(Seed);
    const OrderedProgram Source = randomOrderedProgram(Rng);
    const prolog::Loaded Read = prolog::loadText(Source.Text);
    ASSERT_TRUE(Read.Errors.empty()) << Source.Text << Read.Errors[0].Message;
    const std::optional<Program> Cxx =
        Rng.percent(35) ? asCxx(*Read.Source, Source.Text) : std::nullopt;
    const Determinism Proof = prove(Cxx ? *Cxx : *Read.Source, Source);
    count(Source, Proof, Cxx.has_value());
    // Some programs without a proof are run too, to see that the queries can show a fault.
    if (!Proof.Proved && Seed % 8 != 0)
      return;
    const std::string Contradiction = contradict(Source, Proof, Rng);
    if (!Proof.Proved)
      ++Seen[Contradiction.empty() ? "sample without proof: no two results"
                                   : "sample without proof: two results"];
    else if (!Contradiction.empty())
      ADD_FAILURE() << "seed " << Seed << (Cxx ? ", as C++" : "") << "\n" << Contradiction;
  }

  Counts Seen;

private:
  Determinism prove(const Program &Read, const OrderedProgram &Source) {
    InputSet Inputs;
    for (const OrderedProgram::Constraint &C : Source.Constraints)
      if (C.Input != Role::Internal)
        (C.Input == Role::Fact ? Inputs.Facts : Inputs.Commands)
            .emplace_back(C.Name, C.Modes.size());
    const Settings Small{.MaxDepth = 16, .MaxStates = 40, .SolverBudget = 10000};
    // Z3 grows with the questions that it has seen.
    if (Proofs++ % 500 == 0)
      Arithmetic.emplace(Small.SolverBudget);
    Budget Work(Shares::allowance(Small, 0) / 2);
    WorkTrace Trace;
    Context Ctx(Read, Small, *Arithmetic, Work, Trace);
    return proveDeterminism(Ctx, Inputs);
  }

  void count(const OrderedProgram &Source, const Determinism &Proof, bool IsCxx) {
    std::set<std::string> Features = {Source.IsMutated    ? "with changed idioms"
                                      : Source.UsesIdioms ? "with idioms"
                                                          : "with no idiom",
                                      IsCxx ? "in C++" : "in Prolog", "in all"};
    for (const std::string &Feature : Features)
      ++Seen["programs " + Feature];
    if (!Proof.Proved) {
      ++Seen[std::string("stopped by: ") + serialization::nameOf(Proof.StoppedBy.value().Form)];
      return;
    }
    for (const DeterminismLemma &Lemma : Proof.Lemmas)
      Features.insert(std::string("by ") + serialization::nameOf(Lemma.Form));
    if (!Proof.Inferred.empty())
      Features.insert("with an inferred invariant");
    if (!Proof.OfArguments.empty())
      Features.insert("with assumed arguments");
    for (const std::string &Feature : Features)
      ++Seen["proved " + Feature];
  }

  std::string contradict(const OrderedProgram &Source, const Determinism &Proof,
                         RandomSource &Rng) {
    constexpr size_t Queries = 12;
    constexpr size_t MaxRuns = 60;
    const RefinedInterpreter Interpreter(Source.Text);
    QueryWriter Writer(Source, Proof, Rng);
    for (size_t I = 0; I < Queries; ++I) {
      const Query Atoms = Writer.next();
      const Outcomes Found = Interpreter.explore(Atoms, MaxRuns, Rng);
      if (Proof.Proved) {
        ++Seen["queries"];
        Seen["queries with all runs tried"] += Found.IsExhaustive;
        Seen["runs"] += Found.Runs;
        Seen["runs that end"] += Found.Ended;
      }
      if (Found.Results.size() > 1)
        return describe(Source, Atoms, Found);
    }
    return {};
  }

  std::optional<Solver> Arithmetic;
  size_t Proofs = 0;
};

TEST(Determinism, NoRunContradictsAProof) {
  const Seeds Wanted;
  const uint64_t Programs = Wanted.Count == Seeds::QuickRun ? 3000 : Wanted.Count;
  DeterminismChecker Checker;
  for (uint64_t Seed = Wanted.First; Seed < Wanted.First + Programs; ++Seed)
    Checker.examine(Seed);
  Counts &Seen = Checker.Seen;
  print(Seen, "in order: ");
  if (Programs < Seeds::QuickRun)
    return;
  // Neither the proofs nor the queries may pass by deciding too little.
  EXPECT_GT(Seen["proved in all"], Programs / 3);
  for (const char *Method : {"confluent", "facts-confluent", "facts-independent", "one-match",
                             "same-outcome", "any-order", "fold"})
    EXPECT_GT(Seen[std::string("proved by ") + Method], Programs / 200) << Method;
  EXPECT_GT(Seen["sample without proof: two results"],
            Seen["sample without proof: no two results"] / 10);
}

} // namespace
} // namespace chrconf::property
