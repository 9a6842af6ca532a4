#include "analysis/determinism/Phases.h"

#include "analysis/Assumptions.h"
#include "analysis/determinism/Activations.h"
#include "analysis/determinism/Conjectures.h"
#include "analysis/determinism/Stretch.h"
#include "analysis/order/Inputs.h"

namespace chrconf::determinism {

namespace {

bool reordersRules(const DeterminismLemma &Lemma) {
  using enum DeterminismLemma::Kind;
  return Lemma.Form == Confluent || Lemma.Form == FactsConfluent || Lemma.Form == AnyOrder ||
         Lemma.Form == Fold;
}

Term goalsOf(const Rule &R) { return Term::compound({}, {R.Guard, Term::compound({}, R.Body)}); }

class PhaseProof {
  using Lemma = DeterminismLemma::Kind;

public:
  PhaseProof(Outline &Plan, const std::vector<ArgumentAssumption> &Results)
      : Plan(Plan), Results(Results), Known(Plan), Calls(Known),
        Live(Known.flow().Fired.members()), AtRest{Known.flow().AtRest} {}

  Determinism run() {
    for (const RuleId Id : Live)
      if (Plan.Rules[Id].Unusable)
        return {.StoppedBy = Plan.Rules[Id].Unusable};
    inferInvariants(Known);
    std::optional<Stop> Why = byPhases();
    if (Why) {
      Out = {};
      std::optional<Stop> AsAWhole = byConfluence();
      if (AsAWhole)
        return {.StoppedBy = Plan.Commands.empty() ? AsAWhole : Why};
    }
    return conclude();
  }

private:
  std::optional<Stop> byPhases() {
    if (Known.flow().InputWakes)
      return Stop{Stop::Kind::Waking};
    IndexSet Inputs = Plan.Commands;
    if (Plan.Facts.empty())
      return proveActivations(Inputs);
    Inputs.merge(Plan.Facts);

    const RuleIds Fired = Flow(Plan, Known, Plan.Facts, AtRest.Atoms).Fired.members();
    if (Fired.empty()) {
      Out.Lemmas = {{Lemma::FactsInert}};
      return proveActivations(Plan.Commands);
    }
    if (hasOneFact()) {
      Out.Lemmas = {{Lemma::FactsSingle}};
      if (!proveActivations(Inputs))
        return std::nullopt;
    }
    const std::optional<std::vector<ArgumentAssumption>> Fresh = independence(Fired);
    const auto AreIndependent = [&] {
      Out = {.Lemmas = {{Lemma::FactsIndependent, Fired}}, .OfArguments = *Fresh};
      return !proveActivations(Inputs);
    };
    if (Fresh && Fresh->empty() && AreIndependent())
      return std::nullopt;

    // The commands come first, since their proof is the cheaper one to fail.
    Out = {.Lemmas = {{Lemma::FactsConfluent, Fired}}};
    std::optional<Stop> Why = proveActivations(Plan.Commands);
    if (Why)
      return Why;
    if (Plan.Commands.empty()) {
      Out = {};
      Why = byConfluence();
    } else {
      Why = proveFactsConfluent(Fired);
    }
    return Why && Fresh && !Fresh->empty() && AreIndependent() ? std::nullopt : Why;
  }

  std::optional<Stop> proveActivations(const IndexSet &Roots) {
    if (std::optional<Stop> Why = Calls.prove(Roots, Out))
      return Why;
    // The ages of variables follow the order in which facts and firings have made them.
    const std::vector<SymbolId> Facts = Plan.Facts.members();
    const bool AgesMayVary =
        std::any_of(Facts.begin(), Facts.end(),
                    [this](SymbolId Id) { return !Plan.isGround(Id); }) ||
        std::any_of(Out.Lemmas.begin(), Out.Lemmas.end(), [](const DeterminismLemma &L) {
          return reordersRules(L) || L.Form == Lemma::FactsIndependent;
        });
    for (const RuleId Id : Live)
      if (AgesMayVary && Plan.Rules[Id].OrderingGoal)
        return Stop{Stop::Kind::TimedGoal, {Id}, Plan.Rules[Id].OrderingGoal};
    return std::nullopt;
  }

  bool hasOneFact() {
    const std::vector<SymbolId> Facts = Plan.Facts.members();
    if (Facts.size() != 1)
      return false;
    const Terms Two = keyOf(Facts[0], {}, Plan).Never.Atoms;
    return Known.forbids(State::initial(Two, {}, static_cast<VarId>(2 * Two[0].arity())));
  }

  /// Facts are independent if their only partners are atoms that none of them adds, removes or
  /// binds, and none binds a variable of another. This gives the arguments that must be new
  /// variables.
  std::optional<std::vector<ArgumentAssumption>> independence(const RuleIds &Fired) const {
    IndexSet Changing = Plan.Facts;
    bool Binds = false;
    for (const RuleId Id : Fired) {
      Changing.merge(Plan.Rules[Id].Adds);
      Changing.merge(Plan.Rules[Id].Removes);
      Binds |= Plan.Rules[Id].Binds;
    }
    for (const RuleId Id : Fired) {
      if (Plan.Rules[Id].ReadsStore)
        return std::nullopt;
      size_t Own = 0;
      for (const auto &[Head, Number] : Plan.Rules[Id].Needs) {
        Own += Changing.contains(Head) ? Number : 0;
        if (Own > 1 || (Binds && !Changing.contains(Head) && !Plan.isGround(Head)))
          return std::nullopt;
      }
    }
    if (checkBacktracking(Fired, Known))
      return std::nullopt;
    std::vector<ArgumentAssumption> Fresh;
    for (const SymbolId Fact : Plan.Facts.members()) {
      for (uint32_t I = 0; Binds && I < Plan.parameters(Fact).size(); ++I) {
        if (Plan.parameters(Fact)[I].Ground)
          continue;
        Fresh.push_back({ArgumentAssumption::Kind::Fresh, Plan.symbol(Fact), I});
        if (std::find(Results.begin(), Results.end(), Fresh.back()) == Results.end())
          return std::nullopt;
      }
    }
    return Fresh;
  }

  std::optional<Stop> proveFactsConfluent(const RuleIds &Fired) {
    IndexSet Members;
    for (const RuleId Id : Fired)
      Members.insert(Id);
    for (const RuleId Id : Fired)
      for (const SymbolId Removed : Plan.Rules[Id].Removes.members())
        if (hasIdentity(Removed, AtRest, Members, Known))
          return Stop{Stop::Kind::History, {Id}};
    return proveOneResult({Fired, {{}, &AtRest}, Plan.Facts}, Known, Out.Assumptions);
  }

  /// Rules that never fire in the written order may still be needed for a join.
  std::optional<Stop> byConfluence() {
    if (Whole)
      return *Whole;
    const Scene Empty{Census(AtRest.Atoms.size())};
    Stretch All{.Rules = Live, .Start = {{}, &Empty}, .IsWholeRun = true};
    Reach Reached(Plan.Source);
    for (SymbolId Id = 0; Id < Empty.Atoms.size(); ++Id) {
      All.Unused.insert(Id);
      if (Plan.isInput(Id)) {
        All.Arriving.insert(Id);
        Reached.add(Plan.symbol(Id));
      }
    }
    Whole = proveOneResult(All, Known, Out.Assumptions);
    RuleIds Wider;
    for (RuleId Id = 0; Id < Plan.Rules.size(); ++Id)
      if (Known.flow().Fired.contains(Id) || (Reached.reaches(Id) && Known.settles(Id)))
        Wider.push_back(Id);
    if (*Whole && (*Whole)->Form == Stop::Kind::Overlap && Wider != Live) {
      All.Rules = std::move(Wider);
      Out.Assumptions.clear();
      if (!proveOneResult(All, Known, Out.Assumptions))
        Whole.emplace();
    }
    Out.Lemmas = {{Lemma::Confluent, Live}};
    return *Whole;
  }

  Determinism conclude() {
    Out.Proved = true;
    for (const Conjecture &Next : Known.Conjectures) {
      if (Next.IsUsed && Next.Declared)
        Out.Assumptions.push_back({Assumption::Kind::Invariant, {}, *Next.Declared});
      else if (Next.IsUsed && Next.Holds)
        Out.Inferred.push_back(Next.Never);
    }
    // Every rule that fires must give the same again. Only some were reasoned about.
    Terms Run;
    Terms Reasoned;
    for (RuleId Id = 0; Id < Plan.Rules.size(); ++Id) {
      const Rule &R = Plan.Source.Rules[Id];
      if (Known.flow().Fired.contains(Id))
        Run.push_back(goalsOf(R));
      if (Known.Relied.contains(Id))
        Reasoned.push_back(R.Guard);
    }
    for (Assumption &Next : allAssumptionsOf(Reasoned, Plan.Source))
      Out.Assumptions.push_back(std::move(Next));
    // The numbers that it reasons about may come from any rule.
    const auto IsArithmetic = [](const Term &T) { return T.isOperation() && needsScalars(T.op()); };
    bool Computes = anySubterm(Term::compound({}, Reasoned), IsArithmetic);
    for (const DeterminismLemma &Next : Out.Lemmas)
      for (const RuleId Id : Next.Rules)
        Computes |= reordersRules(Next) && anySubterm(goalsOf(Plan.Source.Rules[Id]), IsArithmetic);
    for (Assumption &Next : allAssumptionsOf(Run, Plan.Source))
      if (Next.Form == Assumption::Kind::PureFunction ||
          (Next.Form == Assumption::Kind::IntegerNumbers && Computes) ||
          (Next.Form == Assumption::Kind::Effects && !Plan.Source.dialect().FunctionsAreBuiltIn))
        Out.Assumptions.push_back(std::move(Next));
    const auto Key = [](const Assumption &A) { return std::tie(A.Form, A.Subject, A.Index); };
    std::ranges::sort(Out.Assumptions, {}, Key);
    Out.Assumptions.erase(std::unique(Out.Assumptions.begin(), Out.Assumptions.end()),
                          Out.Assumptions.end());
    return std::move(Out);
  }

  Outline &Plan;
  const std::vector<ArgumentAssumption> &Results;
  Knowledge Known;
  Activations Calls;
  const RuleIds Live;
  const Scene AtRest;
  std::optional<std::optional<Stop>> Whole; ///< The outcome of `byConfluence`, once it is known.
  Determinism Out;
};

} // namespace

Determinism provePhases(Outline &Plan, const std::vector<ArgumentAssumption> &Results) {
  return PhaseProof(Plan, Results).run();
}

} // namespace chrconf::determinism
