#include "verify/proof/Labels.h"

#include "theory/Conditions.h"
#include "verify/proof/Peaks.h"

namespace chrconf::verify {

namespace {

struct ValueLabels {
  const Measure::Weight &Labelling;
  size_t Place = std::find_if(Labelling.Arguments.begin(), Labelling.Arguments.end(),
                              [](int64_t Factor) { return Factor != 0; }) -
                 Labelling.Arguments.begin();

  bool grades(const Term &Atom) const {
    return functorOf(Atom) == Functor(Labelling.Symbol, Labelling.Arity);
  }

  Terms valuesIn(const Terms &Atoms) const {
    Terms Values;
    for (const Term &Atom : Atoms)
      if (grades(Atom))
        Values.push_back(Atom.arg(Place));
    return Values;
  }

  /// The condition that the label of \p Low is below that of \p High, for `Lt`, or at most that,
  /// for `Le`.
  Term compare(Op Code, const Term &Low, const Term &High) const {
    if (!isBoundInteger(Low) || !isBoundInteger(High))
      return Term::boolean(false);
    return Term::operation(Code, Type::integer(),
                           Labelling.Arguments[Place] > 0 ? Terms{Low, High} : Terms{High, Low});
  }
};

void checkLabelsOf(Session &Run, const ValueLabels &By, const ClassifiedClause &C,
                   const std::set<Functor> &Derived) {
  const std::optional<Peak> Alone = mostGeneralStep(Run, C);
  const State After = Alone ? fire(Run, C, Alone->Left, Alone->Ancestor) : State{.Failed = true};
  if (After.Failed)
    return;
  const State &Before = Alone->Ancestor;
  require(After.Globals == Before.Globals && After.Constraints == Before.Constraints,
          "it binds or constrains a variable of the state");
  require(!C.isPropagation() || By.valuesIn(C.Added).size() <= 1, "it has two labels");

  Terms Floors = By.valuesIn(Before.Atoms);
  for (const Term &Head : Before.Atoms)
    if (!Derived.contains(functorOf(Head)))
      Floors = joined(std::move(Floors), Head.args());
  for (const Term &Value : By.valuesIn(After.Atoms)) {
    Terms Ways = {Term::boolean(Value.isLiteral() || contains(Floors, Value))};
    for (const Term &Floor : Floors)
      Ways.push_back(By.compare(Op::Le, Floor, Value));
    require(Run.Logic.entails(Before.Constraints, Run.simplify(anyOf(Ways))),
            "its labels may fall for ever");
  }
}

} // namespace

void checkLabelsWellFounded(Session &Run, const Measure::Weight &Labelling, const RuleSet &Rules) {
  const std::vector<int64_t> &Factors = Labelling.Arguments;
  require(Factors.size() == Labelling.Arity &&
              std::count_if(Factors.begin(), Factors.end(), [](int64_t F) { return F != 0; }) == 1,
          "a grade must have one factor");
  std::set<Functor> Derived;
  for (const RuleId Id : Rules)
    for (const ClassifiedClause &C : Run.clauses(Id))
      for (const Term &Atom : C.Added)
        Derived.insert(functorOf(Atom));
  for (const RuleId Id : Rules)
    for (const ClassifiedClause &C : Run.clauses(Id))
      within(Run.rule(Id), [&] { checkLabelsOf(Run, {Labelling}, C, Derived); });
}

bool isDecreasingByValue(Session &Run, const Measure::Weight &Labelling, const JoinSide &Side,
                         const JoinSide &Opposite, const State &Ancestor) {
  const ValueLabels By{Labelling};
  const auto Propagates = [&Run](RuleId Id) { return Run.Source.Rules[Id].isPropagation(); };
  // Inductive steps are below all labels. In a critical peak, at most one of the two is labelled.
  const bool Own = Propagates(Side.Rules[0]);
  const bool Labelled = Own || Propagates(Opposite.Rules[0]);
  const Terms PeakLabel = By.valuesIn((Own ? Side : Opposite).Added[0]);
  const auto Compares = [&](Op Code, const Terms &Label) {
    if (PeakLabel.empty()) // The greatest label.
      return Code == Op::Le || some(Label, isBoundInteger);
    return !Label.empty() &&
           Run.Logic.entails(Ancestor.Constraints,
                             Run.simplify(By.compare(Code, Label[0], PeakLabel[0])));
  };
  bool MayEqual = !Own;
  for (size_t I = 1; I < Side.Rules.size(); ++I) {
    if (!Propagates(Side.Rules[I]))
      continue;
    if (!Labelled || !Compares(MayEqual ? Op::Le : Op::Lt, By.valuesIn(Side.Added[I])))
      return false;
    MayEqual = false;
  }
  return true;
}

} // namespace chrconf::verify
