// The part of `Round` that finds the matches of an occurrence.

#include "machine/endless/Round.h"

#include <algorithm>

namespace chrconf::machine {

static const Term &headOf(const Rule &R, uint32_t Head) {
  return Head < R.Kept.size() ? R.Kept[Head] : R.Removed[Head - R.Kept.size()];
}

static size_t countVariables(const Rule &R) {
  size_t Count = 0;
  const auto Note = [&Count](const Term &T) {
    Count = T.isVariable() ? std::max<size_t>(Count, T.id() + 1) : Count;
  };
  for (const Terms *Part : {&R.Kept, &R.Removed, &R.Body})
    for (const Term &T : *Part)
      forEachSubterm(T, Note);
  forEachSubterm(R.Guard, Note);
  return Count;
}

std::vector<Round::Match> Round::matches(const Occurrence &At, const Shape &Active,
                                         std::optional<size_t> Self) {
  const Rule &R = Loop.Source.Rules[At.Rule];
  Work.spend(2 * cost::NewTerm + R.Body.size());
  Match Start{.Values = Shapes(countVariables(R))};
  const Answer Fits = Evaluate.match(headOf(R, At.Head), Active, Start.Values);
  std::vector<Match> Found;
  Start.IsCertain = Fits == Answer::Yes;
  if (Fits >= Answer::Maybe)
    extend(At, Self, Start, Found);
  std::stable_sort(Found.begin(), Found.end(),
                   [](const Match &A, const Match &B) { return A.Ranks > B.Ranks; });
  return Found;
}

void Round::extend(const Occurrence &At, std::optional<size_t> Self, const Match &Partial,
                   std::vector<Match> &Found) {
  const Rule &R = Loop.Source.Rules[At.Rule];
  if (Partial.Partners.size() == At.Partners.size()) {
    Match Whole = Partial;
    const Answer Holds = Evaluate.holds(R.Guard, Whole.Values);
    Whole.IsCertain &= Holds == Answer::Yes;
    if (Holds != Answer::No)
      Found.push_back(std::move(Whole));
    return;
  }
  const Occurrence::Partner &Wanted = At.Partners[Partial.Partners.size()];
  Work.spend(1 + Atoms.entries().size() / 8);
  for (size_t Index = 0; Index < Atoms.entries().size(); ++Index) {
    const ShapeStore::Entry &Next = Atoms[Index];
    if (Next.Constraint != Wanted.Constraint || !(Next.isSingle() || Next.isCrowd()) ||
        Index == Self)
      continue;
    // A newer atom has tried its matches with this one, unless its head is passive.
    const bool IsNewer = Self && Next.Age > Atoms[*Self].Age;
    if (Next.isSingle() &&
        ((IsNewer && R.PassiveHeads == 0) ||
         std::count(Partial.Partners.begin(), Partial.Partners.end(), Index) != 0))
      continue;
    Work.spend(cost::NewTerm + (Next.isCrowd() ? Next.Atom.nodes() : 0));
    Shapes Values = Partial.Values;
    const Answer Fits = Evaluate.match(headOf(R, Wanted.Head),
                                       Next.isCrowd() ? Next.Atom.another() : Next.Atom, Values);
    if (Fits < Answer::Maybe)
      continue;
    Match Longer{Partial.Partners, Partial.Ranks, std::move(Values),
                 Partial.IsCertain && Fits == Answer::Yes && Next.isSingle() && !IsNewer};
    Longer.Partners.push_back(Index);
    Longer.Ranks.push_back(2 * Next.Age + (Next.isCrowd() ? 1 : 0));
    extend(At, Self, Longer, Found);
  }
}

/// That is so for a rule that removes duplicates, such as `p(X, _) \ p(X, _) <=> true`.
bool Round::mirrorsPrevious(const std::vector<Occurrence> &Occurrences, size_t Index) const {
  const Rule &R = Loop.Source.Rules[Occurrences[Index].Rule];
  if (Index == 0 || Occurrences[Index - 1].Rule != Occurrences[Index].Rule || R.Kept.size() != 1 ||
      R.Removed.size() != 1)
    return false;
  const auto IsIgnored = [&R](const Term &Arg) {
    unsigned Uses = 0;
    for (const Term &Part : {R.Kept[0], R.Removed[0], R.Guard})
      forEachSubterm(Part, [&](const Term &T) { Uses += T == Arg ? 1 : 0; });
    return Arg.isVariable() && Uses == 1;
  };
  return std::equal(
      R.Kept[0].args().begin(), R.Kept[0].args().end(), R.Removed[0].args().begin(),
      [&](const Term &A, const Term &B) { return A == B || (IsIgnored(A) && IsIgnored(B)); });
}

} // namespace chrconf::machine
