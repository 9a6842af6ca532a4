#include "verify/conflict/Interpreter.h"

#include "theory/Falsify.h"
#include "verify/conflict/Bodies.h"

namespace chrconf::verify {

/// Disequations between terms over an open signature can always be satisfied together.
bool ConcreteState::isExact() const {
  const auto IsOpen = [](const Term &Side) {
    return !Side.hasOperations() &&
           !anySubterm(Side, [](const Term &T) { return T.type().is(TypeKind::Bool); });
  };
  return every(Waiting,
               [&](const Term &Goal) { return Goal.is(Op::Apart) && every(Goal.args(), IsOpen); });
}

Variant ConcreteState::searchKey(Budget &Work) const {
  Terms Parts = joined(Atoms, Waiting);
  for (const Term &Atom : Persistent)
    Parts.push_back(Term::operation(Op::Foreign, {Atom})); // Marks it as persistent.
  return {joined(Globals, {Term::boolean(Failed)}), std::move(Parts), Work};
}

Variant ConcreteState::observablePart(Budget &Work) const {
  return {joined(Globals, {Term::boolean(Failed)}), Atoms, Work};
}

bool isSet(Terms Atoms) {
  std::sort(Atoms.begin(), Atoms.end());
  return std::adjacent_find(Atoms.begin(), Atoms.end()) == Atoms.end();
}

bool isWellTyped(const Program &Source, const Term &Atom) {
  const Constraint *Declared = Atom.isCompound() ? Source.findConstraint(Atom) : nullptr;
  bool Typed = Declared != nullptr && !Atom.hasOperations();
  for (size_t I = 0; Typed && I < Atom.arity(); ++I) {
    const auto &[Ty, Ground] = Declared->Parameters[I];
    const Term &Arg = Atom.arg(I);
    Typed = !(Ground && Arg.hasVariables()) && (Arg.isVariable() || admits(Ty, Arg)) &&
            (!Arg.isLiteral() || !Ty.is(TypeKind::Integer) || Ty.fits(Arg.intValue()));
  }
  return Typed;
}

namespace {

bool match(const Term &Pattern, const Term &T, Bindings &Values) {
  if (Pattern.isVariable()) {
    Term &Value = Values[Pattern.id()];
    Value = Value ? Value : T;
    return Value == T;
  }
  if (!Pattern.isCompound() || !T.isCompound())
    return Pattern == T;
  bool Matches = functorOf(Pattern) == functorOf(T);
  for (size_t I = 0; Matches && I < T.arity(); ++I)
    Matches = match(Pattern.arg(I), T.arg(I), Values);
  return Matches;
}

struct StepSearch {
  Session &Run;
  const Rule &Applied;
  const ConcreteState &S;
  IfUncertain OnUncertain;
  const std::function<bool(ConcreteState &&)> &Accept;
  Terms Heads = Applied.heads();
  std::vector<size_t> Chosen = {};

  ConcreteState successor(const BodyResult &Done, const Firing &Variables) const {
    ConcreteState Next{{}, S.Globals, Done.Waiting, S.Persistent, Variables.Unused};
    const auto FirstRemoved = Chosen.begin() + static_cast<ptrdiff_t>(Applied.Kept.size());
    for (size_t I = 0; I < S.Atoms.size(); ++I)
      if (std::find(FirstRemoved, Chosen.end(), I) == Chosen.end())
        Next.Atoms.push_back(S.Atoms[I]);
    for (const Term &Atom : Done.Added)
      if (!Run.Source.holdsSets() || !contains(Next.Atoms, Atom))
        Next.Atoms.push_back(Atom);
    for (Terms *Part : {&Next.Atoms, &Next.Globals, &Next.Waiting, &Next.Persistent}) {
      for (Term &T : *Part) {
        Run.Work.spend(2 + T.size() / 2);
        T = substitute(T, Variables.Bound->bindings());
      }
    }
    requireCertain(every(Next.Atoms, [this](const Term &T) { return isWellTyped(Run.Source, T); }));
    requireCertain(!Run.Source.holdsSets() || isSet(Next.Atoms));
    return Next;
  }

  /// Whether \p Guard, for which an engine would wait, is certainly not entailed either. The two
  /// differ: `X <= X` waits for `X`, but is entailed. For a function of an unbound operand the file
  /// need not hold a value, so there waiting counts as not entailed.
  bool isNotEntailed(const Term &Guard) const {
    if (S.isExact() && isFalsifiable(Guard, S.Waiting, S.Unused, Run.Logic))
      return true;
    const Term Rest = Run.simplify(Guard);
    return (!S.isExact() || anySubterm(Rest, [](const Term &T) { return T.is(Op::Call); })) &&
           !Run.Logic.entails(S.Waiting, Rest);
  }

  std::optional<ConcreteState> fire(Bindings Values, ChoicePath &Path) const {
    Run.Work.spend(20 + S.Unused / 8);
    Firing Variables(Run, S.Unused);
    Variables.Path = Run.FollowsAnswers ? &Path : nullptr;
    for (const Term &V : variablesOf(joined({Applied.Guard}, Applied.Body)))
      if (!Values[V.id()])
        Values[V.id()] = Variables.newVariable(V.type());
    const Term Guard = substitute(Applied.Guard, Values);
    const Truth Enabled = Variables.test(Guard);
    requireCertain(Enabled != Truth::Waits || isNotEntailed(Guard));
    if (Enabled != Truth::Holds)
      return std::nullopt;
    Terms Goals;
    for (const Term &Goal : Applied.Body)
      Goals.push_back(substitute(Goal, Values));
    const BodyResult Done = runBody(Variables, Goals, S.Waiting);
    return Done.Failed ? ConcreteState{.Failed = true} : successor(Done, Variables);
  }

  /// The answers of the firing, or else the failed state. None if the guard does not hold.
  std::vector<ConcreteState> answers(const Bindings &Values) const {
    std::vector<ConcreteState> All;
    ChoicePath Path;
    do {
      Path.Counts.clear();
      std::optional<ConcreteState> Next = fire(Values, Path);
      if (!Next)
        return {};
      if (!Next->Failed)
        All.push_back(std::move(*Next));
      while (!Path.Taken.empty() && ++Path.Taken.back() == Path.Counts[Path.Taken.size() - 1])
        Path.Taken.pop_back();
    } while (!Path.Taken.empty());
    if (All.empty())
      All.push_back({.Failed = true});
    for (ConcreteState &Answer : All)
      Answer.IsOneOfSeveral = S.IsOneOfSeveral || All.size() > 1;
    return All;
  }

  bool attempt(const Bindings &Values) const {
    std::vector<ConcreteState> All;
    try {
      requireCertain(Budget::withinSize([&] { All = answers(Values); }));
    } catch (const Uncertain &) {
      requireCertain(OnUncertain == IfUncertain::Skip);
    }
    return std::any_of(All.begin(), All.end(),
                       [this](ConcreteState &Next) { return Accept(std::move(Next)); });
  }

  bool extend(const Bindings &Values) {
    if (Chosen.size() == Heads.size())
      return attempt(Values);
    const Term &Head = Heads[Chosen.size()];
    Run.Work.spend(2 + S.Atoms.size());
    Terms Tried;
    for (size_t I = 0; I < S.Atoms.size(); ++I) {
      if (S.Atoms[I].name() != Head.name() || contains(Chosen, I) || contains(Tried, S.Atoms[I]))
        continue;
      Run.Work.spend(Head.size() + Values.size() + Tried.size());
      Tried.push_back(S.Atoms[I]);
      Bindings More = Values;
      if (!match(Head, S.Atoms[I], More))
        continue;
      Chosen.push_back(I);
      if (extend(More))
        return true;
      Chosen.pop_back();
    }
    return false;
  }
};

} // namespace

bool findStep(Session &Run, const Rule &Applied, const ConcreteState &S, IfUncertain OnUncertain,
              const std::function<bool(ConcreteState &&)> &Accept) {
  Run.Work.spend(8);
  return StepSearch{Run, Applied, S, OnUncertain, Accept}.extend(Bindings(variableCount(Applied)));
}

} // namespace chrconf::verify
