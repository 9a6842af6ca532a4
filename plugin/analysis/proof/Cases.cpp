#include "analysis/proof/Cases.h"

#include "analysis/state/Equivalence.h"
#include "theory/Conditions.h"

namespace chrconf {

Diagram Case::describe(bool WithStates) const {
  std::optional<Namer> Names;
  if (WithStates)
    Names.emplace(ThePeak.Ancestor);
  Diagram Out = ThePeak.describe(Names ? &*Names : nullptr);
  Out.How = How;
  for (const Side Where : {LeftSide, RightSide})
    for (const Join::Move &Move : Closing.Sides[Where])
      (Where == LeftSide ? Out.Left : Out.Right)
          .push_back({Move.Rule, Names ? Names->snapshot(Search->state(Move.Node)) : Snapshot()});
  return Out;
}

bool isExcluded(const State &S, const PreparedClauses &Forbidden, Theory &Logic) {
  constexpr size_t MaxMatches = 32;
  Terms Conditions;
  for (const PreparedClause &C : Forbidden)
    forEachMatch(C, S, Logic, Matching::Conditional, [&](const Match &Where) {
      Conditions.push_back(allOf(Where.Open));
      return !Where.Open.empty() && Conditions.size() < MaxMatches;
    });
  return Logic.entails(S.Constraints, anyOf(Conditions));
}

namespace {

/// Collects the conditions that hold in some instances of an ancestor and not in others.
class SplitConditions {
public:
  SplitConditions(const State &Ancestor, Theory &Logic, size_t MaxCount)
      : Ancestor(Ancestor), Logic(Logic), MaxCount(MaxCount) {}

  bool wantsMore() const { return Found.size() < MaxCount; }

  void offer(const Term &Condition) {
    for (const Term &Part : conjuncts(Condition))
      if (wantsMore() && Seen.insert(Part).second && splits(Part))
        Found.push_back(Part);
  }

  /// Offers the conditions under which \p C would fire in \p S, if at most \p MaxEquations of them
  /// are equations.
  void offerMatches(const PreparedClause &C, const State &S, size_t MaxEquations) {
    forEachMatch(C, S, Logic, Matching::Conditional, [&](const Match &Where) {
      const size_t Equations = std::count_if(Where.Open.begin(), Where.Open.end(),
                                             [](const Term &T) { return T.is(Op::Same); });
      const Term All = allOf(Where.Open);
      if (Equations <= MaxEquations && !All.isLiteral() && !Seen.contains(All) &&
          !Logic.entails(S.Constraints, negation(All)))
        offer(All);
      return wantsMore();
    });
  }

  /// Offers the constraints and bindings that rule bodies have put on the ancestor's variables.
  void offerBuiltins(const State &S) {
    for (const Term &Constraint : S.Constraints)
      offer(Constraint);
    for (size_t I = 0; I < S.Globals.size(); ++I)
      offer(Logic.simplifier().equate(Ancestor.Globals[I], S.Globals[I]));
  }

  Terms Found;

private:
  /// Whether \p Condition is about ground variables of the ancestor only, and the ancestor entails
  /// neither it nor its negation.
  bool splits(const Term &Condition) {
    const bool IsOnGroundGlobals =
        Condition.hasVariables() && !anySubterm(Condition, [&](const Term &T) {
          const auto Global = std::find(Ancestor.Globals.begin(), Ancestor.Globals.end(), T);
          return T.isVariable() && (Global == Ancestor.Globals.end() || !Global->isGround() ||
                                    Global->type() != T.type());
        });
    return IsOnGroundGlobals && !Logic.entails(Ancestor.Constraints, Condition) &&
           !Logic.entails(Ancestor.Constraints, negation(Condition));
  }

  const State &Ancestor;
  Theory &Logic;
  size_t MaxCount;
  std::unordered_set<Term> Seen;
};

} // namespace

Terms splitConditions(const Case &Open, Context &Ctx, const RuleIndex &Index, size_t MaxCount) {
  const State &Ancestor = Open.ThePeak.Ancestor;
  if (!Open.Search || std::none_of(Ancestor.Globals.begin(), Ancestor.Globals.end(),
                                   [](const Term &V) { return V.isGround(); }))
    return {};
  constexpr size_t MaxStates = 24;
  const JoinSearch &Graph = *Open.Search;
  const size_t Count = std::min(Graph.size(), MaxStates);
  SplitConditions All(Ancestor, Ctx.Logic, MaxCount);
  for (const PreparedClause &C : Ctx.Forbidden)
    All.offerMatches(C, Ancestor, limits::Heads);
  // Matches that need few equations come first, since a guard is more likely to matter than two
  // values that happen to be equal.
  for (const size_t MaxEquations : {size_t{0}, size_t{1}, limits::Heads}) {
    for (size_t Node = 0; Node < Count && All.wantsMore(); ++Node) {
      All.offerBuiltins(Graph.state(Node));
      for (const RuleId Id : Index.candidates(Graph.state(Node).Atoms))
        for (const PreparedClause &C : Ctx.clauses(Id))
          All.offerMatches(C, Graph.state(Node), MaxEquations);
    }
  }
  // Last come the conditions under which two states of the search would be equivalent.
  for (size_t A = 0; A < Count; ++A)
    for (size_t B = 0; B < A && All.wantsMore(); ++B)
      if (equivalenceHash(Graph.state(A)) == equivalenceHash(Graph.state(B)))
        All.offer(inclusion(Graph.state(A), Graph.state(B), Ctx.Logic));
  return All.Found;
}

bool CaseAnalysis::close(Peak ThePeak, Cases &Out) {
  size_t Splits = Limits.Splits;
  return close(std::move(ThePeak), Out, Splits);
}

bool CaseAnalysis::close(Peak ThePeak, Cases &Out, size_t &Splits) {
  constexpr size_t MaxNesting = 10;
  Case Leaf{std::move(ThePeak)};
  if (Leaf.ThePeak.isModelled() && Leaf.ThePeak.Left == Leaf.ThePeak.Right) {
    Leaf.How = Diagram::Closure::Joined;
  } else if (isExcluded(Leaf.ThePeak.Ancestor, Ctx.Forbidden, Ctx.Logic)) {
    Leaf.How = Diagram::Closure::Excluded;
  } else if (Leaf.ThePeak.isModelled()) {
    Leaf.Search = std::make_unique<JoinSearch>(
        Ctx, Index, Leaf.ThePeak, FilterFor ? FilterFor(Leaf.ThePeak) : StepFilter(),
        MatchFilterFor ? MatchFilterFor(Leaf.ThePeak) : MatchFilter());
    if (std::optional<Join> Found = Leaf.Search->find(Allowed, Limits.Visits)) {
      Leaf.How = Diagram::Closure::Joined;
      Leaf.Closing = std::move(*Found);
    }
  }
  const bool MaySplit =
      Leaf.How == Diagram::Closure::Open && Splits > 0 && Leaf.ThePeak.Case.size() < MaxNesting;
  const Terms Conditions = MaySplit ? splitConditions(Leaf, Ctx, Index, 1) : Terms();
  if (Conditions.empty())
    return Out.emplace_back(std::move(Leaf)).How != Diagram::Closure::Open;

  --Splits;
  Leaf.Search.reset();
  const Peak &Whole = Leaf.ThePeak;
  for (const Term &Condition : {Term::operation(Op::Not, Conditions), Conditions.front()}) {
    Terms Narrower = Whole.Case;
    Narrower.push_back(Condition);
    std::optional<Peak> Part =
        makePeak(*Whole.First, *Whole.Second, Whole.Paired, Narrower, Ctx.Logic);
    if (Part && !close(std::move(*Part), Out, Splits))
      return false;
  }
  return true;
}

} // namespace chrconf
