#include "analysis/order/queries/Aim.h"

#include "analysis/order/Inputs.h"
#include "analysis/run/Evaluation.h"
#include "theory/Conditions.h"

#include <numeric>

namespace chrconf {

Producers::Producers(Context &Ctx, const Vocabulary &Words, const InputSet &Inputs)
    : Distances(Ctx.Source.Rules.size()), Transient(transientConstraints(Ctx)) {
  const Program &Source = Ctx.Source;
  const RuleIndex Index(Source, allRules(Source), Ctx.Work);
  std::unordered_set<Symbol> Present;
  Symbols Newest = Inputs.Facts;
  Newest.insert(Newest.end(), Inputs.Commands.begin(), Inputs.Commands.end());
  for (size_t Distance = 0; !Newest.empty(); ++Distance) {
    Present.insert(Newest.begin(), Newest.end());
    Symbols Next;
    for (const Symbol &Arrived : Newest) {
      for (const RuleId Id : Index.users(Arrived)) {
        const Terms &Heads = Words.Definitions[Id].Heads;
        Ctx.Work.spend(4 * Heads.size());
        if (Distances[Id] || !std::all_of(Heads.begin(), Heads.end(),
                                          [&](const Term &Head) { return Present.contains(Head); }))
          continue;
        Distances[Id] = Distance;
        const Terms Direct = addedAtoms(Source.Rules[Id]);
        for (const Term &Atom : Direct)
          ByConstraint[Atom].push_back({Id, Atom});
        for (const Symbol &Added : addedBy(Source, Id)) {
          if (countOf(Added, Direct) == 0)
            ByConstraint[Added].push_back({Id});
          if (!Present.contains(Added) && !contains(Next, Added))
            Next.push_back(Added);
        }
      }
    }
    Newest = std::move(Next);
  }
}

const std::vector<Producers::Producer> &Producers::of(const Symbol &Constraint) const {
  static const std::vector<Producer> None;
  const auto Found = ByConstraint.find(Constraint);
  return Found == ByConstraint.end() ? None : Found->second;
}

/// Extends \p Bound so that \p Pattern gives \p Value. An operation matches anything. So does a
/// variable of \p Value, if \p Loosely.
static bool bindPattern(const Term &Pattern, const Term &Value, Bindings &Bound, bool Loosely) {
  if (Pattern.isVariable()) {
    Term &Old = Bound[Pattern.id()];
    if (!Old && (!Pattern.isGround() || !Value.hasVariables()))
      Old = Value;
    return Loosely || Old == Value;
  }
  if (Pattern.isOperation() || (Loosely && Value.isVariable()))
    return true;
  if (!Pattern.isCompound() || !Value.isCompound())
    return Pattern == Value;
  bool Matches = Symbol(Pattern) == Value;
  for (size_t I = 0; Matches && I < Pattern.arity(); ++I)
    Matches = bindPattern(Pattern.arg(I), Value.arg(I), Bound, Loosely);
  return Matches;
}

Aim::Aim(Context &Ctx, const Vocabulary &Words, const Producers &Ways, const InputSet &Inputs,
         Random &Rng, Terms Start)
    : Ctx(Ctx), Words(Words), Ways(Ways), Inputs(Inputs), Rng(Rng), Query(std::move(Start)),
      Established(Query), Values(Words, Rng, Query) {}

bool Aim::drawVariables(RuleId Id, const Term &Head, Bindings &Bound) {
  const Constraint &Declared = *Ctx.Source.findConstraint(Head);
  Ctx.Work.spend(20 * Head.size() + Ctx.Source.Constraints.size());
  for (size_t I = 0; I < Head.arity(); ++I) {
    for (const Term &V : variablesOf({Head.arg(I)})) {
      Term &Value = Bound[V.id()];
      if (Value)
        continue;
      const bool IsWhole = Head.arg(I).isVariable() && V.type() == Declared.Parameters[I].Ty &&
                           V.isGround() == Declared.Parameters[I].Ground;
      const SortId Kind = Words.SortOf.ofVariable(Id, V.id());
      const auto Draw = [&] {
        const bool IsUnknown = Words.SortOf[Kind].AuthoredVariables != 0 &&
                               Words.SortOf[Kind].find(listCell()) == nullptr;
        return IsWhole ? Values.argument(Declared, I)
                       : Values.draw(Kind, V.type(),
                                     IsUnknown ? ArgumentMode::Unknown : ArgumentMode::Value,
                                     V.isGround());
      };
      // Different variables of a rule usually stand for different things.
      Term Drawn = Draw();
      for (int Retry = 0; Drawn && Retry < 2 && std::count(Bound.begin(), Bound.end(), Drawn) != 0;
           ++Retry)
        Drawn = Draw();
      if (!Drawn)
        return false;
      Value = Drawn;
    }
  }
  return true;
}

/// Gives a value to each variable of the heads. Returns false if the guard then does not hold.
bool Aim::instantiate(RuleId Id, Bindings &Bound, std::vector<bool> &Reused, unsigned Depth) {
  const Terms &Heads = Words.Definitions[Id].Heads;
  std::vector<bool> Taken(Established.size());
  Reused.assign(Heads.size(), false);
  const size_t FirstHead = Rng.below(Heads.size());
  // A rival may share nearly all its atoms, or only the one that is fought over.
  const size_t OddsOfSharing = Depth != 0 ? 3 : 1 + Rng.below(3);
  size_t Shared = 0;
  for (size_t Step = 0; Step < Heads.size() && !Established.empty(); ++Step) {
    // A rule that is aimed at keeps a head for a new atom, or it would add nothing.
    if (Rng.below(4) >= OddsOfSharing || (Depth == 0 && Shared + 1 == Heads.size()))
      continue;
    const size_t Head = (FirstHead + Step) % Heads.size();
    const size_t FirstAtom = Rng.below(Established.size());
    for (size_t Offset = 0; Offset < Established.size() && !Reused[Head]; ++Offset) {
      const size_t Atom = (FirstAtom + Offset) % Established.size();
      if (Taken[Atom] || Symbol(Heads[Head]) != Established[Atom])
        continue;
      Ctx.Work.spend(Bound.size());
      if (Bindings Extended = Bound; bindPattern(Heads[Head], Established[Atom], Extended, false)) {
        Bound = std::move(Extended);
        Taken[Atom] = Reused[Head] = true;
        ++Shared;
      }
    }
  }
  for (const Term &Head : Heads)
    if (!drawVariables(Id, Head, Bound))
      return false;

  const Term &Guard = Ctx.rule(Id).Guard;
  if (Guard.isTrue())
    return true;
  constexpr VarId FirstLocal = 1000;
  Evaluation Test(Ctx.Logic, FirstLocal);
  Bindings All = Bound;
  for (const Term &Local : variablesOf({Guard}))
    if (!All[Local.id()])
      All[Local.id()] = Test.freshVariable(Local);
  Evaluation::Truth Holds = Evaluation::Truth::Unknown;
  Ctx.attempt(Ctx.WorkShares.aimedGuard(), [&] { Holds = Test.test(substitute(Guard, All)); });
  return Holds == Evaluation::Truth::Yes || (Holds == Evaluation::Truth::Unknown && Rng.oneIn(2));
}

void Aim::establish(RuleId Id, const Term &Produced, const Term &Wanted, unsigned Depth) {
  constexpr int MaxTries = 6;
  const Definition &Aimed = Words.Definitions[Id];
  Bindings Given(Aimed.Variables);
  if (Produced)
    bindPattern(Produced, Wanted, Given, true);
  Bindings Bound;
  std::vector<bool> Reused;
  for (int Try = 1;; ++Try) {
    // What is wanted may not suit the guard, so the last tries are free of it.
    Bound = Try + 2 <= MaxTries ? Given : Bindings(Aimed.Variables);
    if (instantiate(Id, Bound, Reused, Depth) || Try == MaxTries)
      break;
  }

  std::vector<size_t> Order(Aimed.Heads.size());
  std::iota(Order.begin(), Order.end(), 0);
  shuffle(Order, Rng);
  std::stable_partition(Order.begin(), Order.end(),
                        [&](size_t Head) { return !Ways.isTransient(Aimed.Heads[Head]); });
  for (const size_t Head : Order) {
    const Terms Needed = variablesOf({Aimed.Heads[Head]});
    if (Reused[Head] ||
        std::any_of(Needed.begin(), Needed.end(), [&](const Term &V) { return !Bound[V.id()]; }))
      continue;
    const Term Atom = mapVariables(Aimed.Heads[Head], [&](const Term &V) { return Bound[V.id()]; });
    // A kept head needs no copy of its own.
    if (Head >= Aimed.KeptCount || countOf(Atom, Aimed.Heads) > 1 || !contains(Established, Atom))
      supply(Atom, Id, Depth);
  }
}

void Aim::supply(const Term &Atom, RuleId User, unsigned Depth) {
  constexpr unsigned MaxDepth = 24;
  constexpr unsigned MaxDetourDepth = 2;
  constexpr size_t MaxAtoms = 14;
  if (Query.size() >= MaxAtoms || Depth > MaxDepth)
    return;
  if (Inputs.has(Atom)) {
    Query.push_back(Atom);
  } else {
    // Only a producer that is nearer to the inputs makes progress, but any may be the one that
    // gives the wanted arguments.
    std::vector<const Producers::Producer *> Fitting;
    std::vector<const Producers::Producer *> Nearer;
    for (const Producers::Producer &Way : Ways.of(Atom)) {
      Ctx.Work.spend(8);
      const bool IsNearer = Ways.distance(Way.Rule) < Ways.distance(User);
      if (IsNearer)
        Nearer.push_back(&Way);
      if ((!Way.Atom || !clash(Way.Atom, Atom)) &&
          (IsNearer || Depth < MaxDetourDepth || (Nearer.empty() && Rng.oneIn(2))))
        Fitting.push_back(&Way);
    }
    if (Fitting.empty() && Nearer.empty())
      return;
    const Producers::Producer &Way = *Rng.among(Fitting.empty() ? Nearer : Fitting);
    establish(Way.Rule, Fitting.empty() ? Term() : Way.Atom, Atom, Depth + 1);
  }
  Established.push_back(Atom);
}

} // namespace chrconf
