#include "verify/proof/Termination.h"

#include "verify/proof/Levels.h"

namespace chrconf::verify {

const Measure::Weight *weightOf(const Measure &Level, const Term &Atom) {
  for (const Measure::Weight &W : Level.Weights)
    if (Functor(W.Symbol, W.Arity) == functorOf(Atom))
      return &W;
  return nullptr;
}

namespace {

/// Whether \p Goal may increase the size of a term. Binding a variable to a scalar or a constant
/// does not, since all three have size 0.
bool mayGrowATerm(const Term &Goal) {
  const auto IsLeaf = [](const Term &T) {
    return T.type().isScalar() || (T.isCompound() && T.arity() == 0);
  };
  if (Goal.is(Op::And) || Goal.is(Op::Or))
    return some(Goal.args(), mayGrowATerm);
  return !Goal.isGround() &&
         (Goal.is(Op::Test) || (Goal.is(Op::Same) && !some(Goal.args(), IsLeaf)));
}

/// Whether \p Goal, an atom or a built-in, holds a term that is built around a variable.
bool buildsTerm(const Term &Goal) {
  return some(Goal.args(), [](const Term &Arg) {
    return anySubterm(Arg, [](const Term &T) { return T.isCompound() && T.hasVariables(); });
  });
}

/// How far a step lowers the sum of weights: a constant, plus a multiple of each variable's size.
struct Drop {
  Int Constant = 0;
  std::map<Term, Int> PerVariable;
  bool Known = true;

  void addSize(const Term &T, Int Factor) {
    if (Factor == 0 || T.type().isScalar())
      return;
    Known &= !T.isOperation();
    if (T.isVariable())
      PerVariable[T] += Factor;
    Constant += T.arity() > 0 ? Factor : 0;
    for (const Term &Arg : T.args())
      addSize(Arg, Factor);
  }

  void addAtoms(const Measure &Level, const Terms &Atoms, int Sign) {
    for (const Term &Atom : Atoms) {
      const Measure::Weight *W = weightOf(Level, Atom);
      Constant += W != nullptr ? Int{Sign} * W->Constant : 0;
      for (size_t I = 0; W != nullptr && I < Atom.arity(); ++I)
        addSize(Atom.arg(I), Int{Sign} * W->Arguments[I]);
    }
  }
};

/// Unless terms grow, a local variable stays at size 0.
Change changeInSize(const Measure &Level, const ClassifiedClause &C, bool TermsGrow) {
  Drop Total;
  Total.addAtoms(Level, C.removed(), 1);
  Total.addAtoms(Level, C.Added, -1);
  const Terms InHeads = variablesOf(C.Heads);
  for (const auto &[Variable, Factor] : Total.PerVariable)
    Total.Known &= Factor >= 0 || (!TermsGrow && !contains(InHeads, Variable));
  if (!Total.Known || Total.Constant < 0)
    return Change::MayRise;
  return Total.Constant > 0 ? Change::Falls : Change::DoesNotRise;
}

Change changeIn(Session &Run, const Measure &Level, const std::optional<Levelling> &Ascent,
                const ClassifiedClause &C, bool TermsGrow, bool BuildsTerms) {
  switch (Level.Form) {
  case Measure::Kind::Size:
    return changeInSize(Level, C, TermsGrow);
  case Measure::Kind::Integer:
    return changeInRanks(Run, Level, C);
  case Measure::Kind::Selection:
    return changeInSelection(Run, Level, C, BuildsTerms);
  case Measure::Kind::Ascent:
    require(Ascent.has_value(), "it is a distance, but no step has a level");
    return changeInDistances(Run, *Ascent, Level, C);
  }
  return Change::MayRise;
}

void checkLevel(Session &Run, const Measure &Level, const std::optional<Levelling> &Ascent,
                const RuleSet &Rules) {
  std::vector<const ClassifiedClause *> Live; // A failed state is final.
  for (const RuleId Id : Rules)
    for (const ClassifiedClause &C : Run.clauses(Id))
      if (!C.alwaysFails())
        Live.push_back(&C);
  Run.Work.spend(Rules.size() + Level.Weights.size() * Run.Source.Constraints.size() / 16);
  const bool TermsGrow = mayGrowTerms(Run, Rules);
  const bool BuildsTerms = some(
      Live, [](const ClassifiedClause *C) { return some(joined(C->Added, C->Goals), buildsTerm); });
  if (Level.Form == Measure::Kind::Size) {
    require(!Level.Anchor, "a size has no anchor");
    for (const Measure::Weight &W : Level.Weights)
      checkSizeWeight(Run.Source, W, TermsGrow);
  }
  const RuleSet Strict(Level.Strict.begin(), Level.Strict.end());
  for (const ClassifiedClause *C : Live) {
    Run.Work.spend(8 + (C->Heads.size() + C->Added.size()) * (1 + Level.Weights.size() / 16));
    const Change Effect = changeIn(Run, Level, Ascent, *C, TermsGrow, BuildsTerms);
    if (Effect == Change::MayRise)
      throw Rejection{Run.rule(C->Rule) + " may raise it"};
    if (Effect == Change::DoesNotRise && Strict.contains(C->Rule))
      throw Rejection{Run.rule(C->Rule) + " need not lower it"};
  }
}

} // namespace

bool mayGrowTerms(Session &Run, const RuleSet &Rules) {
  return some(Rules, [&Run](RuleId Id) {
    return some(Run.clauses(Id), [](const ClassifiedClause &C) {
      return !C.alwaysFails() && some(C.Goals, mayGrowATerm);
    });
  });
}

void checkSizeWeight(const Program &Source, const Measure::Weight &W, bool TermsGrow) {
  const Constraint *Declared = Source.findConstraint(
      Term::compound(W.Symbol, Terms(W.Arguments.size(), Term::boolean(true))));
  require(Declared != nullptr, "a weight is for no declared constraint");
  require(W.Constant >= 0 && every(W.Arguments, [](int64_t Factor) { return Factor >= 0; }),
          "a weight is negative");
  for (size_t I = 0; TermsGrow && I < W.Arguments.size(); ++I) {
    const Parameter &Place = Declared->Parameters[I];
    require(W.Arguments[I] == 0 || Place.Ground || Place.Ty.isScalar(),
            "it measures an argument that a binding can grow");
  }
}

RuleSet checkMeasures(Session &Run, const std::vector<Measure> &Levels,
                      const std::optional<Levelling> &Ascent, RuleSet Rules) {
  for (size_t I = 0; I < Levels.size(); ++I) {
    within("termination measure " + std::to_string(I + 1), [&] {
      checkLevel(Run, Levels[I], Ascent, Rules);
      for (const RuleId Id : Levels[I].Strict)
        require(Rules.erase(Id) == 1, "it names a rule that is not among those left");
    });
  }
  return Rules;
}

} // namespace chrconf::verify
