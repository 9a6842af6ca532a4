#include "analysis/proof/Ascent.h"

#include "analysis/proof/Heights.h"
#include "analysis/proof/Levellings.h"
#include "analysis/proof/RuleLabels.h"
#include "theory/Conditions.h"

namespace chrconf {

namespace {

class AscentProof {
public:
  AscentProof(Context &Ctx, const RuleIndex &Index, const RulePairs &Pairs, Levelling Guess)
      : Ctx(Ctx), Index(Index), Pairs(Pairs), Levels(std::move(Guess)) {}

  std::optional<Proof> run() {
    // A rule that is raised for one peak may spoil the join of another, so all are joined again.
    // This ends, since offsets only rise, and not beyond `HighestOffset`.
    Cases Joined;
    while (const std::optional<Peak> Open = closeAll(Joined))
      if (!raise(Open->First->Rule, *Open) &&
          (Open->First->Rule == Open->Second->Rule || !raise(Open->Second->Rule, *Open)))
        return std::nullopt;

    RuleLabels Labels(Ctx, Index.members(), Joined, &Levels);
    for (const auto Apply : {&RuleLabels::local, &RuleLabels::decreasing}) {
      CriterionResult Found = (Labels.*Apply)();
      if (Proof *Complete = std::get_if<Proof>(&Found)) {
        Complete->By = Criterion::BoundedAscent;
        std::get<Proof::ByDiagrams>(Complete->Argument).Ascent = Levels;
        return std::move(*Complete);
      }
    }
    return std::nullopt;
  }

private:
  static constexpr int64_t LowestOffset = -3;
  static constexpr int64_t HighestOffset = 6;

  /// None if the rule has no level, and empty if the step is not certain to have one.
  std::optional<std::vector<Altitude>> levelOfStep(const PreparedClause &C, const Match &Where,
                                                   const State &From) const {
    const Levelling::RuleLevel *Level = findLevel(Levels, C.Rule);
    if (Level == nullptr)
      return std::nullopt;
    Terms Heads;
    for (const uint32_t Atom : Where.Atoms) {
      Ctx.Work.spend(8 + From.Atoms[Atom].size());
      Heads.push_back(From.Atoms[Atom]);
    }
    return levelOf(Levels, Level->Offset, Heads);
  }

  /// Admits the steps that do not climb above \p ThePeak.
  MatchFilter noHigherThan(const Peak &ThePeak) const {
    std::vector<Altitude> Ceilings;
    for (const auto &[C, Where] : {std::pair(ThePeak.First, &ThePeak.LeftMatch),
                                   std::pair(ThePeak.Second, &ThePeak.RightMatch)})
      if (const auto Own = levelOfStep(*C, *Where, ThePeak.Ancestor))
        Ceilings.insert(Ceilings.end(), Own->begin(), Own->end());
    return [this, Ceilings, Known = ThePeak.Ancestor.Constraints](
               const PreparedClause &C, const Match &Where, const State &From) {
      const auto IsLowEnough = [&](const Altitude &Part) {
        Terms Ways = {Term::boolean(Part.isConstant())};
        for (const Altitude &Ceiling : Ceilings)
          Ways.push_back(isAtMost(Part, Ceiling));
        return Ctx.Logic.entails(Known, Ctx.Logic.simplifier().instantiate(anyOf(Ways)));
      };
      const auto Level = levelOfStep(C, Where, From);
      return !Level || (!Level->empty() && std::all_of(Level->begin(), Level->end(), IsLowEnough));
    };
  }

  bool close(const Peak &ThePeak, Cases &Out) const {
    CaseAnalysis Analysis(Ctx, Index, anySteps(), Ctx.WorkShares.moderate());
    Analysis.MatchFilterFor = [this](const Peak &Case) { return noHigherThan(Case); };
    return Analysis.close(ThePeak, Out);
  }

  /// Returns the first peak that stays open, if any.
  std::optional<Peak> closeAll(Cases &Out) const {
    Out.clear();
    std::optional<Peak> Open;
    for (size_t I = 0; I < Pairs.size() && !Open; ++I)
      forEachPeak(Ctx.clauses(Pairs[I].first), Ctx.clauses(Pairs[I].second), Mirrors::Drop,
                  Ctx.Logic, [&](Peak &&ThePeak) {
                    if (!close(ThePeak, Out))
                      Open = std::move(ThePeak);
                    return !Open;
                  });
    return Open;
  }

  /// Gives the rule \p Id the lowest new offset with which \p Open closes, if there is one.
  bool raise(RuleId Id, const Peak &Open) {
    if (!canHaveLevel(Ctx, Levels, Id))
      return false;
    const std::vector<Levelling::RuleLevel> Before = Levels.Rules;
    auto Own = std::partition_point(Levels.Rules.begin(), Levels.Rules.end(),
                                    [Id](const auto &Level) { return Level.Rule < Id; });
    if (Own == Levels.Rules.end() || Own->Rule != Id)
      Own = Levels.Rules.insert(Own, {Id, LowestOffset - 1});
    const auto ClosesAt = [&](int64_t Offset) {
      Cases Leaves;
      Own->Offset = Offset;
      return close(Open, Leaves);
    };
    int64_t Offset = Own->Offset + 1;
    if (Offset > HighestOffset || !ClosesAt(HighestOffset)) {
      Levels.Rules = Before;
      return false;
    }
    while (Offset < HighestOffset && !ClosesAt(Offset))
      ++Offset;
    Own->Offset = Offset;
    return true;
  }

  Context &Ctx;
  const RuleIndex &Index;
  const RulePairs &Pairs;
  Levelling Levels;
};

} // namespace

std::optional<Proof> proveByAscent(Context &Ctx, const RuleIndex &Index, const RulePairs &Pairs) {
  // A proof must follow the hints about the order on rules, and this one could not.
  if (!Ctx.Source.Declared.Orders.empty() || !Ctx.Source.Declared.Tactics.empty())
    return std::nullopt;
  // A rule that is marked inductive must terminate as it is, and a coinductive one need not at all.
  RuleIds MarkedInductive;
  RuleIds MayTerminate;
  for (const RuleId Id : Index.members()) {
    const Rule &R = Ctx.rule(Id);
    if (R.Hint == Part::Inductive)
      MarkedInductive.push_back(Id);
    if (R.Hint != Part::Coinductive && !R.isPropagation())
      MayTerminate.push_back(Id);
  }
  Termination Terminates(Ctx);
  if (!Terminates.prove(MarkedInductive))
    return std::nullopt;

  std::vector<Levelling> Guesses =
      guessLevellings(Ctx, Index.members(), Terminates.unmeasured(MayTerminate));
  std::optional<Proof> Found;
  for (size_t I = 0; I < Guesses.size() && !Found; ++I)
    Ctx.attempt(Ctx.WorkShares.levelling(Guesses.size() - I),
                [&] { Found = AscentProof(Ctx, Index, Pairs, std::move(Guesses[I])).run(); });
  return Found;
}

} // namespace chrconf
