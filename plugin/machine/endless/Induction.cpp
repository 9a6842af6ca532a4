#include "machine/endless/Induction.h"

#include <algorithm>
#include <map>

namespace chrconf::machine {

static bool argumentsProgress(const Term &A, const Term &B, const Term &C);

static bool valuesProgress(const Term &A, const Term &B, const Term &C) {
  if (A == B && B == C)
    return true;
  if (A.isVariable() && B.isVariable() && C.isVariable())
    return A.id() < B.id() && B.id() < C.id();
  if (A.size() < B.size() && B.size() < C.size())
    return true;
  if (!A.isLiteral() || !B.isLiteral() || !C.isLiteral())
    return argumentsProgress(A, B, C);
  if (A.domain().is(TypeKind::Float))
    return A != B && B != C && A != C;
  return (A < B && B < C) || (C < B && B < A) ? A.domain().is(TypeKind::Integer) : false;
}

static bool argumentsProgress(const Term &A, const Term &B, const Term &C) {
  if (!A.isCompound() || !B.isCompound() || !C.isCompound() || Symbol(A) != Symbol(B) ||
      Symbol(B) != Symbol(C))
    return false;
  for (size_t I = 0; I < A.arity(); ++I)
    if (!valuesProgress(A.arg(I), B.arg(I), C.arg(I)))
      return false;
  return true;
}

bool progresses(const Term &First, const Term &Second, const Term &Third) {
  return argumentsProgress(First, Second, Third);
}

namespace {

/// The atoms of each constraint, newest first.
using Columns = std::map<ConstraintId, std::vector<const PastAtom *>>;

Columns columnsOf(const PastState &State) {
  Columns All;
  std::for_each(State.rbegin(), State.rend(),
                [&All](const PastAtom &Atom) { All[Atom.Constraint].push_back(&Atom); });
  return All;
}

/// In a loop, the newest atoms of a constraint take the places of those of the round before. The
/// older ones stay as they are.
ShapeStore guessHypothesis(const std::array<PastState, 3> &Rounds, size_t Lookback, Meter &Work) {
  const PastState &First = Rounds[0];
  std::array Atoms{columnsOf(First), columnsOf(Rounds[1]), columnsOf(Rounds[2])};
  std::map<ConstraintId, size_t> Older;
  ShapeStore Guess;
  for (const PastAtom &Atom : First) {
    Work.spend(cost::NewTerm * Atom.Value.size());
    const auto &Now = Atoms[0][Atom.Constraint];
    const auto &Next = Atoms[1][Atom.Constraint];
    const auto &Later = Atoms[2][Atom.Constraint];
    const size_t Rank = Now.size() - ++Older[Atom.Constraint];
    const auto Born = static_cast<size_t>(std::count_if(
        Next.begin(), Next.end(), [&](const PastAtom *A) { return A->Id > First.back().Id; }));
    const bool Stays =
        std::any_of(Next.begin(), Next.end(), [&](const PastAtom *A) { return A->Id == Atom.Id; });
    const bool IsRecent = Next.size() <= Now.size() ||
                          Rank < Born * Lookback + (Atom.Constraint == First.back().Constraint);
    const bool Moves =
        Rank < std::min(Next.size(), Later.size()) &&
        (&Atom == &First.back() || (!Stays && Next.size() == Now.size()) ||
         (IsRecent && progresses(Atom.Value, Next[Rank]->Value, Later[Rank]->Value)));
    Guess.add(Moves ? Shape::through(Atom.Value, Next[Rank]->Value) : Shape::of(Atom.Value),
              Atom.Constraint);
  }
  return Guess;
}

/// Pairs the variables at the end of a round with those of the hypothesis, one to one.
class Renaming {
public:
  /// Pairs those that stand in the same places, where both are still free.
  void align(const Shape &Expected, const Shape &Found) {
    if (Expected.isGround())
      return;
    if (Expected.is(Shape::Kind::Variable) && Found.is(Shape::Kind::Variable)) {
      const auto Uses = [&](const Pair &P) {
        return P.first == Found.leaf().id() || P.second.leaf() == Expected.leaf();
      };
      if (Expected.leaf().domain() == Found.leaf().domain() &&
          std::none_of(Pairs.begin(), Pairs.end(), Uses))
        Pairs.emplace_back(Found.leaf().id(), Expected);
    }
    for (size_t I = 0; I < std::min(Expected.args().size(), Found.args().size()); ++I)
      align(Expected.args()[I], Found.args()[I]);
  }

  /// \p Found in the terms of H(n + 1). It is final only once no more will be aligned.
  Shape apply(const Shape &Found) const {
    return Found.seenFromNextRound().mapped([this](const Shape &Variable) {
      for (const auto &[Id, Expected] : Pairs)
        if (Id == Variable.leaf().id())
          return Expected;
      return Shape::stranger();
    });
  }

private:
  using Pair = std::pair<VarId, Shape>;
  std::vector<Pair> Pairs;
};

/// Checks the state at the end of a round against the hypothesis, and widens that to include it.
class InductionStep {
public:
  InductionStep(ShapeStore &Hypothesis, const ShapeStore &End, Meter &Work)
      : Hypothesis(Hypothesis), End(End), Work(Work), Role(End.entries().size()) {}

  void run(size_t Active, size_t NextActive) {
    assign(Active, NextActive);
    // Within a constraint the single atoms must keep their order, so each looks on from the last.
    std::map<ConstraintId, size_t> Below;
    for (size_t Index = Active; Index-- > 0;)
      if (Hypothesis[Index].isSingle())
        place(Index, Below.try_emplace(Hypothesis[Index].Constraint, NextActive).first->second);

    std::vector<std::pair<size_t, uint32_t>> Others;
    for (size_t Index = 0; Index < Role.size(); ++Index) {
      const ShapeStore::Entry &Found = End[Index];
      if (!Role[Index]) {
        if (Found.isSingle() || Found.isCrowd())
          Others.emplace_back(Index, ageAmongRoles(Found));
      } else if (const Shape Seen = Names.apply(Found.Atom);
                 !Hypothesis[*Role[Index]].Atom.includes(Seen)) {
        Hypothesis.widen(*Role[Index], Seen);
      }
    }
    for (const auto &[Index, Age] : Others)
      Hypothesis.allow(Names.apply(End[Index].Atom), End[Index].Constraint, Age, Work);
  }

private:
  void assign(size_t Expected, size_t Found) {
    Names.align(Hypothesis[Expected].Atom, End[Found].Atom);
    Role[Found] = Expected;
  }

  /// Finds the atom, with an index less than \p Below, that takes the place of \p Expected.
  void place(size_t Expected, size_t &Below) {
    const ShapeStore::Entry Wanted = Hypothesis[Expected];
    std::optional<size_t> Best;
    for (size_t Index = Below; Index-- > 0;) {
      if (!End[Index].isSingle() || End[Index].Constraint != Wanted.Constraint)
        continue;
      Work.spend(cost::NewTerm * Wanted.Atom.nodes());
      Renaming Trial = Names;
      Trial.align(Wanted.Atom, End[Index].Atom);
      const Shape Seen = Trial.apply(End[Index].Atom);
      if (Wanted.Atom.includes(Seen)) {
        Best = Index;
        break;
      }
      if (!Best && !Wanted.Atom.isExact() && Wanted.Atom.distanceTo(Seen) == 0)
        Best = Index;
    }
    if (!Best)
      return Hypothesis.release(Expected, Work);
    assign(Expected, *Best);
    Below = *Best;
  }

  uint32_t ageAmongRoles(const ShapeStore::Entry &Found) const {
    Work.spend(1 + Role.size() / 8);
    uint32_t Age = 0;
    for (size_t Index = 0; Index < Role.size(); ++Index)
      if (Role[Index] && End[Index].Constraint == Found.Constraint && End[Index].Age <= Found.Age)
        Age = std::max(Age, Hypothesis[*Role[Index]].Age);
    return Age;
  }

  ShapeStore &Hypothesis;
  const ShapeStore &End;
  Meter &Work;
  /// For each entry at the end, the single entry of the hypothesis that it stands for.
  std::vector<std::optional<size_t>> Role;
  Renaming Names;
};

} // namespace

bool provesEndless(const Circuit &Loop, const std::array<PastState, 3> &Rounds, size_t Lookback,
                   Meter &Work) {
  constexpr unsigned MaxWidenings = 12;
  try {
    ShapeStore Hypothesis = guessHypothesis(Rounds, Lookback, Work);
    const size_t Active = Rounds[0].size() - 1;
    const std::function<bool(const Shape &)> IsNextActive = [&](const Shape &Found) {
      Renaming Names;
      Names.align(Hypothesis[Active].Atom, Found);
      return Hypothesis[Active].Atom.distanceTo(Names.apply(Found)) == 0;
    };
    for (unsigned Widenings = 0; Widenings < MaxWidenings; ++Widenings) {
      Round Step(Loop, Hypothesis, Work);
      const std::optional<size_t> NextActive = Step.run(Active, IsNextActive);
      if (!NextActive)
        return false;
      const uint64_t Before = Hypothesis.version();
      InductionStep(Hypothesis, Step.store(), Work).run(Active, *NextActive);
      if (Hypothesis.version() == Before)
        return true;
    }
  } catch (const Stop &) {
    return false; // Something may fail, or cannot be known.
  }
  return false;
}

} // namespace chrconf::machine
