#include "analysis/proof/ValueLabels.h"

#include "analysis/proof/Cases.h"
#include "analysis/proof/Termination.h"
#include "theory/Conditions.h"

namespace chrconf {

namespace {

/// Labels a propagation step by one integer argument of the atom of `Labelled` that it adds.
struct ValueLabelling {
  Symbol Labelled;
  size_t Argument;
  bool Rises; ///< A greater value is a lower label.

  friend bool operator==(const ValueLabelling &, const ValueLabelling &) = default;

  Term compare(Op Code, const Term &Low, const Term &High) const {
    return Term::operation(Code, Type::integer(), {Rises ? High : Low, Rises ? Low : High});
  }

  /// The label of a propagation step, if it is known.
  Term label(const State &From, const State &To) const {
    Terms Old = From.Atoms;
    Terms New;
    for (const Term &Atom : To.Atoms) {
      if (const auto Same = std::find(Old.begin(), Old.end(), Atom); Same != Old.end())
        Old.erase(Same);
      else if (Symbol(Atom) == Labelled)
        New.push_back(Atom.arg(Argument));
    }
    return New.size() == 1 && isBoundInteger(New[0]) && countOf(Labelled, Old) == 0 ? New[0]
                                                                                    : Term();
  }
};

class ValueLabelProof {
public:
  ValueLabelProof(Context &Ctx, const RuleIndex &Index) : Ctx(Ctx), Index(Index) {
    for (const RuleId Id : Index.members()) {
      if (!Ctx.rule(Id).isPropagation())
        Inductive.push_back(Id);
      for (const Term &Atom : addedAtoms(Ctx.rule(Id)))
        Added.insert(Atom);
    }
  }

  std::optional<Proof> run(const RulePairs &Pairs) {
    const std::vector<ValueLabelling> Candidates = candidates();
    Termination Terminates(Ctx);
    if (Candidates.empty() || !Terminates.prove(Inductive))
      return std::nullopt;
    for (const ValueLabelling &Labelling : Candidates) {
      const TerminationProof &Argument = Terminates.prove(Inductive).value();
      Proof::ByDiagrams Out{{}, Argument.Levels, Argument.Assumed};
      if (!isBounded(Labelling) || !std::all_of(Pairs.begin(), Pairs.end(), [&](const auto &Pair) {
            return forEachPeak(
                Ctx.clauses(Pair.first), Ctx.clauses(Pair.second), Mirrors::Drop, Ctx.Logic,
                [&](Peak &&ThePeak) { return close(std::move(ThePeak), Labelling, Out); });
          }))
        continue;
      for (const RuleId Id : Index.members())
        Out.Ranks.push_back(Ctx.rule(Id).isPropagation() ? 1 : 0);
      Out.ValueLabelling = {Labelling.Labelled.Functor,
                            static_cast<uint32_t>(Labelling.Labelled.Arity), 0,
                            std::vector<int64_t>(Labelling.Labelled.Arity)};
      Out.ValueLabelling->Arguments[Labelling.Argument] = Labelling.Rises ? -1 : 1;
      return Proof{Criterion::Decreasing, Index.members(), std::move(Out)};
    }
    return std::nullopt;
  }

private:
  /// The integer arguments of the atoms that propagation adds and other rules remove.
  std::vector<ValueLabelling> candidates() const {
    std::vector<ValueLabelling> All;
    for (const PreparedClause *C : liveClauses(Ctx, Inductive))
      for (size_t Head = C->KeptCount; Head < C->Heads.size(); ++Head)
        for (size_t I = 0; I < C->Heads[Head].arity(); ++I)
          for (const bool Rises : {false, true})
            if (const ValueLabelling Labelling{C->Heads[Head], I, Rises};
                isBoundInteger(C->Heads[Head].arg(I)) && Added.contains(Labelling.Labelled) &&
                std::find(All.begin(), All.end(), Labelling) == All.end())
              All.push_back(Labelling);
    return Inductive.size() == Index.members().size() ? std::vector<ValueLabelling>() : All;
  }

  /// Whether no label lies below every integer of the query and of the rules, so that the order on
  /// the labels of any one query is well-founded.
  bool isBounded(const ValueLabelling &Labelling) const {
    for (const PreparedClause *C : liveClauses(Ctx, Index.members())) {
      const std::optional<Peak> GeneralStep = mostGeneralStep(*C, Ctx.Logic);
      if (!GeneralStep || GeneralStep->Left.Failed)
        continue;
      const State &Before = GeneralStep->Ancestor;
      const State &After = GeneralStep->Left;
      if (After.Globals != Before.Globals || After.Constraints != Before.Constraints ||
          (C->isPropagation() && countOf(Labelling.Labelled, C->Added) > 1))
        return false;
      for (const Term &Atom : After.Atoms)
        if (Symbol(Atom) == Labelling.Labelled &&
            !hasLowerBound(Atom.arg(Labelling.Argument), Before, Labelling))
          return false;
    }
    return true;
  }

  /// Whether \p Value is a literal, or is no lower a label than some argument in \p Before that is
  /// itself a label or comes from the query.
  bool hasLowerBound(const Term &Value, const State &Before,
                     const ValueLabelling &Labelling) const {
    Terms Conditions = {Term::boolean(Value.isLiteral())};
    for (const Term &Head : Before.Atoms) {
      for (size_t I = 0; I < Head.arity(); ++I) {
        if (Added.contains(Head) && (Symbol(Head) != Labelling.Labelled || I != Labelling.Argument))
          continue;
        if (Head.arg(I) == Value)
          return true;
        if (isBoundInteger(Head.arg(I)) && isBoundInteger(Value))
          Conditions.push_back(Labelling.compare(Op::Le, Head.arg(I), Value));
      }
    }
    return Ctx.Logic.entails(Before.Constraints,
                             Ctx.Logic.simplifier().instantiate(anyOf(Conditions)));
  }

  /// (★), with inductive steps below every label. A propagation step that adds no labelled atom has
  /// the greatest label.
  StepFilter filterFor(const Peak &ThePeak, const ValueLabelling &Labelling) const {
    if (!ThePeak.First->isPropagation() && !ThePeak.Second->isPropagation())
      return [](Side, int, const State &, const State &) { return Rejected; };
    const Side Own = ThePeak.First->isPropagation() ? LeftSide : RightSide;
    const bool Greatest =
        countOf(Labelling.Labelled, (Own == LeftSide ? ThePeak.First : ThePeak.Second)->Added) == 0;
    const Term PeakLabel =
        Labelling.label(ThePeak.Ancestor, Own == LeftSide ? ThePeak.Left : ThePeak.Right);
    return [=, this, Known = ThePeak.Ancestor.Constraints](Side Where, int Phase, const State &From,
                                                           const State &To) {
      const Term Label = Labelling.label(From, To);
      const auto Is = [&](Op Code) {
        if (Greatest)
          return Label || Code == Op::Le;
        return Label && PeakLabel &&
               Ctx.Logic.entails(Known, Ctx.Logic.simplifier().instantiate(
                                            Labelling.compare(Code, Label, PeakLabel)));
      };
      return Is(Op::Lt) || (Where != Own && Phase == 0 && Is(Op::Le)) ? 1 : Rejected;
    };
  }

  bool close(Peak ThePeak, const ValueLabelling &Labelling, Proof::ByDiagrams &Out) const {
    Cases Leaves;
    CaseAnalysis Analysis(Ctx, Index, anyStepsInPhase(), Ctx.WorkShares.moderate());
    Analysis.FilterFor = [&](const Peak &Case) { return filterFor(Case, Labelling); };
    if (!Analysis.close(std::move(ThePeak), Leaves))
      return false;
    for (const Case &Leaf : Leaves)
      Out.Diagrams.push_back(Leaf.describe(Ctx.Config.Diagrams));
    return true;
  }

  static JoinShape anyStepsInPhase() {
    return [](Side, int Phase, RuleId) { return Phase; };
  }

  Context &Ctx;
  const RuleIndex &Index;
  RuleIds Inductive;
  std::unordered_set<Symbol> Added;
};

} // namespace

std::optional<Proof> proveByValueLabels(Context &Ctx, const RuleIndex &Index,
                                        const RulePairs &Pairs) {
  const Program &Source = Ctx.Source;
  // Hints are about the order on rules, and a proof must follow them. This one could not.
  if (!Source.Declared.Orders.empty() || !Source.Declared.Tactics.empty() ||
      std::any_of(Index.members().begin(), Index.members().end(),
                  [&](RuleId Id) { return Source.Rules[Id].Hint != Part::Unspecified; }))
    return std::nullopt;
  return ValueLabelProof(Ctx, Index).run(Pairs);
}

} // namespace chrconf
