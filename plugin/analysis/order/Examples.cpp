#include "analysis/order/Examples.h"

#include "theory/Conditions.h"

namespace chrconf {

namespace {

/// Matches the expected goals against one answer. A variable that is not in the query stands for
/// any one term.
class Expectation {
public:
  Expectation(const Example &Stated, const Run::Answer &Found, Context &Ctx)
      : Found(Found), Ctx(Ctx), Used(Found.Store.size()) {
    for (const Term &V : variablesOf(Stated.Query))
      Values.emplace(V.id(), Found.Values[V.id()]);
    for (const Term &Goal : Stated.Expected) {
      if (Goal.is(Op::Same))
        Equations.push_back(same(folded(Goal.arg(0)), folded(Goal.arg(1))));
      else if (Goal.isCompound())
        Atoms.push_back(folded(Goal));
    }
  }

  bool holds() {
    const auto IsCounted = [this](const Term &Atom) {
      return countOf(Atom, Atoms) == countOf(Atom, Found.Store);
    };
    Ctx.Work.spend(Atoms.size() * (Atoms.size() + Found.Store.size()));
    return std::all_of(Atoms.begin(), Atoms.end(), IsCounted) &&
           std::all_of(Equations.begin(), Equations.end(),
                       [this](const Term &Goal) { return equate(Goal); }) &&
           matchAtoms(0);
  }

  /// Pairs up what it can, and lists the rest. \p Shown is the same answer, with its names.
  void listDifferences(const Snapshot &Shown, ExampleFault &Out) {
    for (const Term &Goal : Equations)
      if (!tentatively([&] { return equate(Goal); }))
        Out.Missing.push_back(Goal);
    for (const Term &Atom : Atoms) {
      size_t I = 0;
      while (I < Used.size() &&
             (Used[I] || !tentatively([&] { return match(Atom, Found.Store[I]); })))
        ++I;
      if (I < Used.size())
        Used[I] = true;
      else
        Out.Missing.push_back(Atom);
    }
    for (size_t I = 0; I < Used.size(); ++I)
      if (!Used[I] && countOf(Found.Store[I], Atoms) != 0)
        Out.Unexpected.push_back(
            *std::find(Shown.Atoms.begin(), Shown.Atoms.end(), Found.Store[I]));
  }

private:
  Term folded(const Term &T) const {
    return T.hasOperations() ? Ctx.Logic.simplifier().instantiate(T) : T;
  }

  template <typename Fn>
  bool tentatively(Fn Step) {
    Ctx.Work.spend(4 + Values.size());
    const auto Before = Values;
    if (Step())
      return true;
    Values = Before;
    return false;
  }

  bool match(const Term &Pattern, const Term &Value) {
    if (Pattern.isVariable())
      return Values.try_emplace(Pattern.id(), Value).first->second == Value;
    if (!Pattern.isCompound() || !Value.isCompound())
      return Pattern == Value;
    bool Matches = Symbol(Pattern) == Value;
    for (size_t I = 0; Matches && I < Pattern.arity(); ++I)
      Matches = match(Pattern.arg(I), Value.arg(I));
    return Matches;
  }

  bool equate(const Term &Goal) {
    for (const size_t Side : {0, 1}) {
      const auto IsOpen = [this](const Term &T) {
        return T.isVariable() && !Values.contains(T.id());
      };
      if (anySubterm(Goal.arg(Side), IsOpen))
        continue;
      const Term Value =
          folded(mapVariables(Goal.arg(Side), [this](const Term &V) { return Values.at(V.id()); }));
      const Term &Other = Goal.arg(1 - Side);
      return anySubterm(Other, IsOpen) ? match(Other, Value)
                                       : Value == folded(mapVariables(Other, [this](const Term &V) {
                                           return Values.at(V.id());
                                         }));
    }
    return false;
  }

  bool matchAtoms(size_t Next) {
    if (Next == Atoms.size())
      return true;
    for (size_t I = 0; I < Used.size(); ++I) {
      if (Used[I] || Symbol(Atoms[Next]) != Found.Store[I])
        continue;
      Used[I] = true;
      bool Matched = false;
      if (tentatively([&] {
            return (Matched = match(Atoms[Next], Found.Store[I])) && matchAtoms(Next + 1);
          }))
        return true;
      Used[I] = false;
      // Another copy of a ground atom would do no better.
      if (Matched && !Atoms[Next].hasVariables())
        return false;
    }
    return false;
  }

  const Run::Answer &Found;
  Context &Ctx;
  Terms Atoms;
  Terms Equations;
  std::map<VarId, Term> Values;
  std::vector<bool> Used;
};

bool expectsFailure(const Example &Stated) {
  return std::any_of(Stated.Expected.begin(), Stated.Expected.end(), std::mem_fn(&Term::isFalse));
}

} // namespace

bool givesExpected(const Example &Stated, const Run &Done, Context &Ctx) {
  if (expectsFailure(Stated))
    return Done.How == Run::Ending::Finished && Done.Answers.empty();
  return std::any_of(Done.Answers.begin(), Done.Answers.end(), [&](const Run::Answer &Found) {
    return Expectation(Stated, Found, Ctx).holds();
  });
}

std::optional<ExampleFault> checkExample(uint32_t Index, Trials &Runs) {
  using Kind = ExampleFault::Kind;
  Context &Ctx = Runs.context();
  const Example &Stated = Ctx.Source.Declared.Examples[Index];
  const Run Done = Runs.runWhole(Stated.Query);
  if (givesExpected(Stated, Done, Ctx))
    return std::nullopt;
  ExampleFault Found{.Example = Index, .Run = shownRun(Stated.Query, Done, Ctx.Source)};
  switch (Done.How) {
  case Run::Ending::Finished:
    Found.Form = Kind::OtherResult;
    if (!Done.Answers.empty() && !expectsFailure(Stated))
      Expectation(Stated, Done.Answers[0], Ctx).listDifferences(Found.Run.Answers[0], Found);
    break;
  case Run::Ending::Endless:
    Found.Form = Kind::Endless;
    break;
  case Run::Ending::Error:
  case Run::Ending::Stuck:
    Found.Form = Done.How == Run::Ending::Error ? Kind::Error : Kind::NotRun;
    Found.Culprit = Done.Culprit ? shownGoal(Done.Culprit) : Term();
    break;
  case Run::Ending::Limit:
    Found.Form = Kind::NotRun;
    break;
  }
  return Found;
}

} // namespace chrconf
