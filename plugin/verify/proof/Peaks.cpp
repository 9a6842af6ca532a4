#include "verify/proof/Peaks.h"

namespace chrconf::verify {

Overlap Overlap::mirrored() const {
  Overlap Out{Second, First};
  for (const auto &[OfFirst, OfSecond] : Pairing)
    Out.Pairing.emplace_back(OfSecond, OfFirst);
  return Out;
}

std::vector<uint32_t> Overlap::orbit() const {
  std::vector<uint32_t> Key;
  for (const auto &[OfFirst, OfSecond] : Pairing)
    Key.push_back(First->Class[OfFirst] * Second->Class.size() + Second->Class[OfSecond]);
  std::sort(Key.begin(), Key.end());
  Key.insert(Key.end(), {First->Rule, First->Alternative, Second->Rule, Second->Alternative});
  return Key;
}

std::optional<Peak> peakOf(Session &Run, const Overlap &Where, const Terms &Case) {
  const ClassifiedClause &First = *Where.First;
  const ClassifiedClause &Second = *Where.Second;
  const VarId Offset = First.Variables;
  Run.Work.spend(40 + Offset + Second.Variables);
  Peak Out;
  BuiltinStore Builtins(Run.Logic);
  Terms Atoms = First.Heads;
  for (size_t Head = 0; Head < Atoms.size(); ++Head)
    Out.Left.Atoms.push_back(Head);
  for (size_t Head = 0; Head < Second.Heads.size(); ++Head) {
    size_t Place = Atoms.size();
    for (const auto &[OfFirst, OfSecond] : Where.Pairing)
      Place = OfSecond == Head ? OfFirst : Place;
    if (Place == Atoms.size())
      Atoms.push_back(shifted(Second.Heads[Head], Offset));
    else
      Builtins.unify(Atoms[Place], shifted(Second.Heads[Head], Offset));
    Out.Right.Atoms.push_back(Place);
  }
  assumeApplies(Builtins, First, 0);
  assumeApplies(Builtins, Second, Offset);
  for (const Term &Condition : Case)
    Builtins.tell(Condition);
  if (!Builtins.settle())
    return std::nullopt;
  Out.Ancestor = ancestorOf(Builtins, Atoms, Offset + Second.Variables);
  Out.Left.Values = valuesIn(Builtins, First, 0);
  Out.Right.Values = valuesIn(Builtins, Second, Offset);
  return Out;
}

namespace {

/// Lists overlaps up to swaps of interchangeable heads. Each head of the first clause is paired
/// with a class of the second's heads, or with none. To avoid duplicates, interchangeable heads
/// choose classes in ascending order, and each takes the first free head of its class.
struct OverlapSearch {
  Session &Run;
  const ClassifiedClause &First;
  const ClassifiedClause &Second;
  const std::function<void(const Overlap &)> &Visit;
  Overlap Found{&First, &Second};
  std::vector<size_t> Choices = {};

  std::optional<uint32_t> freeHead(size_t Class) const {
    for (uint32_t Head = 0; Head < Second.Heads.size(); ++Head)
      if (Second.Class[Head] == Class &&
          !some(Found.Pairing, [Head](const auto &Pair) { return Pair.second == Head; }))
        return Head;
    return std::nullopt;
  }

  void finish() const {
    const bool Competes = some(Found.Pairing, [this](const auto &Pair) {
      return First.removes(Pair.first) || Second.removes(Pair.second);
    });
    const bool OneStep =
        &First == &Second && std::equal(Choices.begin(), Choices.end(), First.Class.begin());
    if (Competes && !OneStep)
      Visit(Found);
  }

  void extend(const BuiltinStore &Equations) {
    const auto Head = static_cast<uint32_t>(Choices.size());
    const size_t None = Second.Heads.size();
    Run.Work.spend(2 + None);
    if (Head == First.Heads.size())
      return finish();
    size_t Least = 0;
    for (size_t Earlier = 0; Earlier < Head; ++Earlier)
      Least = First.Class[Earlier] == First.Class[Head] ? Choices[Earlier] : Least;
    Choices.push_back(None);
    extend(Equations);
    for (size_t Class = Least; Class < None; ++Class) {
      if (functorOf(First.Heads[Head]) != functorOf(Second.Heads[Class]))
        continue;
      const std::optional<uint32_t> Other = freeHead(Class);
      if (!Other)
        continue;
      BuiltinStore More = Equations;
      More.unify(First.Heads[Head], shifted(Second.Heads[*Other], First.Variables));
      if (More.failed())
        continue;
      Choices.back() = Class;
      Found.Pairing.emplace_back(Head, *Other);
      extend(More);
      Found.Pairing.pop_back();
    }
    Choices.pop_back();
  }
};

bool takesFrom(const ClassifiedClause &Taker, const ClassifiedClause &Other) {
  return some(Taker.removed(), [&Other](const Term &Taken) {
    return some(Other.Heads, [&](const Term &Head) { return functorOf(Head) == functorOf(Taken); });
  });
}

} // namespace

std::optional<Peak> mostGeneralStep(Session &Run, const ClassifiedClause &C) {
  Overlap Itself{&C, &C};
  for (uint32_t Head = 0; Head < C.Heads.size(); ++Head)
    Itself.Pairing.emplace_back(Head, Head);
  return peakOf(Run, Itself, {});
}

void forEachOverlap(Session &Run, const ClassifiedClause &First, const ClassifiedClause &Second,
                    const std::function<void(const Overlap &)> &Visit) {
  Run.Work.spend(First.Heads.size() * Second.Heads.size());
  if (takesFrom(First, Second) || takesFrom(Second, First))
    OverlapSearch{Run, First, Second, Visit}.extend(BuiltinStore(Run.Logic));
}

} // namespace chrconf::verify
