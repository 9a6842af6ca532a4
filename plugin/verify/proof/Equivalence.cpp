#include "verify/proof/Equivalence.h"

#include "theory/Conditions.h"
#include "verify/Snapshots.h"
#include "verify/WellFormed.h"

namespace chrconf::verify {

namespace {

/// The search recurses once for each atom and each variable.
constexpr size_t MaxParts = 4000;

/// Looks for values of the variables of `Pattern` that turn it into `Target`.
class Inclusion {
public:
  Inclusion(Session &Run, const State &Target, const State &Pattern)
      : Run(Run), Target(Target), Pattern(Pattern), Unknowns(variablesOf(Pattern.all())) {
    require(Pattern.Atoms.size() + Unknowns.size() <= MaxParts, "a state is too large");
  }

  /// Looks first for one pairing of the atoms that suits every instance of `Target`, and then for
  /// several that cover its instances between them.
  bool holds() {
    if (search())
      return true;
    ByCases = true;
    search();
    return entailed(anyOf(Cases));
  }

private:
  struct Attempt {
    Bindings Values;
    std::vector<bool> Taken;
    Terms Needs;
    std::vector<std::pair<Term, Term>> Postponed;
  };

  bool entailed(const Term &Condition) { return Run.Logic.entails(Target.Constraints, Condition); }

  bool need(const Term &Condition, Attempt &Try) {
    if (!ByCases)
      return entailed(Condition);
    Try.Needs.push_back(Condition);
    return !Condition.isFalse();
  }

  bool equal(const Term &A, const Term &B, Attempt &Try) {
    if (A == B)
      return true;
    const bool Unrelated = Target.Constraints.empty() && !A.hasOperations() && !B.hasOperations();
    return !Unrelated && need(Run.Logic.simplifier().equate(A, B), Try);
  }

  static bool canTake(const Term &Variable, const Term &T) {
    const Type &Ty = Variable.domain();
    return Ty.includes(T.type()) || (T.isLiteral() && Ty.is(TypeKind::Integer) &&
                                     T.type().is(TypeKind::Integer) && Ty.fits(T.intValue()));
  }

  bool match(const Term &P, const Term &T, Attempt &Try) {
    Run.Work.spend(1);
    if (P.isCompound()) {
      bool Matches = T.isCompound() && functorOf(P) == functorOf(T);
      for (size_t I = 0; Matches && I < P.arity(); ++I)
        Matches = match(P.arg(I), T.arg(I), Try);
      return Matches;
    }
    if (!anySubterm(P, [&Try](const Term &V) { return V.isVariable() && !Try.Values[V.id()]; }))
      return equal(Run.simplify(P, Try.Values), T, Try);
    if (P.isVariable())
      Try.Values[P.id()] = T;
    else
      Try.Postponed.emplace_back(P, T);
    return !P.isVariable() || canTake(P, T);
  }

  /// Returns true when there is no point in looking further.
  bool search() {
    Attempt Try{Bindings(Pattern.Unused), std::vector<bool>(Target.Atoms.size())};
    for (size_t I = 0; I < Pattern.Globals.size(); ++I)
      if (!match(Pattern.Globals[I], Target.Globals[I], Try))
        return false;
    return pairAtoms(0, Try);
  }

  bool pairAtoms(size_t Next, const Attempt &SoFar) {
    if (Next == Pattern.Atoms.size())
      return chooseWitnesses(SoFar);
    Terms Tried;
    for (size_t I = 0; I < Target.Atoms.size(); ++I) {
      const Term &Atom = Target.Atoms[I];
      if (SoFar.Taken[I] || Atom.name() != Pattern.Atoms[Next].name() || contains(Tried, Atom))
        continue;
      Run.Work.spend(4 + Tried.size() + Pattern.Unused);
      Tried.push_back(Atom);
      Attempt Try = SoFar;
      Try.Taken[I] = true;
      if (match(Pattern.Atoms[Next], Atom, Try) && pairAtoms(Next + 1, Try))
        return true;
    }
    return false;
  }

  /// Gives values to the unknowns that matching left open, because they occur only in operations
  /// and built-ins. Each is tried with the variables of `Target` that are not yet in use.
  bool chooseWitnesses(const Attempt &SoFar) {
    const auto Open = std::find_if(Unknowns.begin(), Unknowns.end(),
                                   [&SoFar](const Term &V) { return !SoFar.Values[V.id()]; });
    if (Open == Unknowns.end())
      return conclude(SoFar);
    return some(variablesOf(Target.all()), [&](const Term &Witness) {
      Run.Work.spend(4 + Pattern.Unused);
      Attempt Try = SoFar;
      return !contains(Try.Values, Witness) && match(*Open, Witness, Try) && chooseWitnesses(Try);
    });
  }

  bool conclude(Attempt Try) {
    constexpr size_t MaxCases = 720;
    for (const auto &[P, T] : Try.Postponed)
      if (!equal(Run.simplify(P, Try.Values), T, Try))
        return false;
    for (const Term &Constraint : Pattern.Constraints)
      for (const Term &Part : conjuncts(Run.simplify(Constraint, Try.Values)))
        if (!contains(Target.Constraints, Part) && !need(Part, Try))
          return false;
    Cases.push_back(allOf(Try.Needs));
    return !ByCases || Cases.size() == MaxCases;
  }

  Session &Run;
  const State &Target;
  const State &Pattern;
  Terms Unknowns;
  bool ByCases = false;
  Terms Cases;
};

std::vector<Functor> functorsOf(const Terms &Atoms) {
  std::vector<Functor> All;
  for (const Term &Atom : Atoms)
    All.push_back(functorOf(Atom));
  std::sort(All.begin(), All.end());
  return All;
}

/// The state that \p Shown stands for. The first equation for a global variable gives its value,
/// and the other variables get new ids.
State stateOf(Session &Run, const Snapshot &Shown, const State &Ancestor) {
  State Out{{}, Ancestor.Globals, {}, Ancestor.Unused};
  std::map<VarId, Term> Variables;
  const auto Read = [&](const Term &T) {
    return Run.simplify(mapVariables(T, [&](const Term &V) {
      Term &Read = Variables[V.id()];
      if (!Read)
        Read = Term::variable(contains(Ancestor.Globals, V) ? V.id() : Out.Unused++, V.name(),
                              V.type(), V.isGround());
      return Read;
    }));
  };
  for (const Term &Atom : Shown.Atoms)
    Out.Atoms.push_back(Read(Atom));
  for (const Term &Builtin : Shown.Builtins) {
    size_t Global = Builtin.is(Op::Same) ? 0 : Out.Globals.size();
    while (Global < Out.Globals.size() &&
           (Ancestor.Globals[Global] != Builtin.arg(0) || Out.Globals[Global] != Builtin.arg(0)))
      ++Global;
    if (Global < Out.Globals.size())
      Out.Globals[Global] = Read(Builtin.arg(1));
    else
      Out.Constraints = joined(std::move(Out.Constraints), conjuncts(Read(Builtin)));
  }
  for (Term &Global : Out.Globals)
    if (Global.isVariable() && Global.id() < Ancestor.Unused)
      Global = Read(Global);
  return Out;
}

} // namespace

bool areEquivalent(Session &Run, const State &A, const State &B) {
  if (A.Failed || B.Failed)
    return A.Failed && B.Failed;
  return functorsOf(A.Atoms) == functorsOf(B.Atoms) && Inclusion(Run, A, B).holds() &&
         Inclusion(Run, B, A).holds();
}

bool isSnapshotOf(Session &Run, const Snapshot &Shown, const State &S, const State &Ancestor) {
  if (Shown.Failed || S.Failed)
    return Shown.Failed && S.Failed && Shown.Atoms.empty() && Shown.Builtins.empty();
  if (Shown.Atoms.size() != S.Atoms.size() || !every(Shown.Atoms, std::mem_fn(&Term::isCompound)))
    return false;
  for (const Term &Atom : Shown.Atoms)
    checkExpression(Atom, Run);
  for (const Term &Builtin : Shown.Builtins)
    checkCondition(Builtin, Run);
  const Snapshot Own = snapshotOf(S.Atoms, Ancestor.Globals, S.Globals, S.Constraints);
  return areEquivalent(Run, stateOf(Run, Shown, Ancestor), stateOf(Run, Own, Ancestor));
}

} // namespace chrconf::verify
