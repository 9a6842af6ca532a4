#include "analysis/state/Equivalence.h"

#include "analysis/state/Symbol.h"
#include "theory/Conditions.h"

namespace chrconf {

static uint64_t equivalenceHash(const Term &T, VarId FirstLocal) {
  if (T.isVariable() && !T.type().isScalar())
    return T.id() < FirstLocal ? T.id() + 2 : 1;
  if (!T.isCompound())
    return 0;
  uint64_t Hash = T.name().hash();
  for (const Term &Arg : T.args())
    Hash = mix(Hash, equivalenceHash(Arg, FirstLocal));
  return Hash;
}

uint64_t equivalenceHash(const State &S) {
  uint64_t Hash = S.Failed ? 1 : 0;
  for (const Term &Global : S.Globals)
    Hash = mix(Hash, equivalenceHash(Global, S.FirstLocal));
  for (const Term &Atom : S.Atoms)
    Hash += equivalenceHash(Atom, S.FirstLocal);
  return Hash;
}

uint64_t variantHash(const State &S) {
  uint64_t Hash = 0;
  for (const Term &Global : S.Globals)
    Hash = mix(Hash, anonymize(Global, S).hash());
  for (const Term &Atom : S.Atoms)
    Hash += anonymize(Atom, S).hash();
  return Hash;
}

namespace {

/// Matches all of one state, whose variables are the unknowns, onto all of another.
class Embedding {
public:
  enum class Mode : uint8_t {
    Syntactic,  ///< Ignores types and constraints.
    Entailed,   ///< Skips the pairings that the constraints cannot possibly justify.
    Conditional ///< Takes every pairing.
  };

  Embedding(const State &Target, const State &Pattern, Theory &Logic, Mode How)
      : Target(Target), Pattern(Pattern), Logic(Logic), How(How), Values(Pattern.NextVariable),
        Used(Target.Atoms.size()) {}

  /// The disjunction, over the pairings of atoms, of what each pairing needs.
  Term condition() {
    if (Target.Failed || Pattern.Failed || Target.Atoms.size() != Pattern.Atoms.size())
      return Term::boolean(Target.Failed && Pattern.Failed);
    for (size_t I = 0; I < Pattern.Globals.size(); ++I)
      if (!match(Pattern.Globals[I], Target.Globals[I]))
        return Term::boolean(false);
    pairAtoms(0);
    return anyOf(Disjuncts);
  }

private:
  bool require(const Term &Left, const Term &Right) {
    if (Left == Right || How == Mode::Syntactic)
      return Left == Right;
    const Term Equal = Logic.simplifier().equate(Left, Right);
    if (Equal.isFalse() || (How == Mode::Entailed && Target.Constraints.empty() &&
                            !Left.hasOperations() && !Right.hasOperations()))
      return false;
    Needs.push_back(Equal);
    return isScalarCondition(Equal) || Left.hasOperations() || Right.hasOperations();
  }

  bool match(const Term &P, const Term &T) {
    Logic.budget().spend(1);
    if (P.isVariable()) {
      if (Values[P.id()])
        return require(Values[P.id()], T);
      Values[P.id()] = T;
      Trail.push_back(P.id());
      return How == Mode::Syntactic || P.type().includes(T.type()) ||
             (T.isLiteral() && admits(P.type(), T) && P.type().fits(T.intValue()));
    }
    if (P.isOperation()) { // Its variables may not have their values yet.
      Deferred.emplace_back(P, T);
      return true;
    }
    if (P.isLiteral())
      return require(P, T);
    if (!T.isCompound() || Symbol(P) != T)
      return false;
    for (size_t I = 0; I < P.arity(); ++I)
      if (!match(P.arg(I), T.arg(I)))
        return false;
    return true;
  }

  /// Pairs the pattern's atoms from \p Next on with unused atoms of the target. Returns true when
  /// there is no point in looking further.
  bool pairAtoms(size_t Next) {
    constexpr size_t MaxDisjuncts = 24;
    if (Next == Pattern.Atoms.size()) {
      Disjuncts.push_back(complete());
      if (Disjuncts.back().isFalse())
        Disjuncts.pop_back();
      return !Disjuncts.empty() && (Disjuncts.back().isTrue() || Disjuncts.size() >= MaxDisjuncts);
    }
    for (size_t Offset = 0; Offset < Used.size(); ++Offset) {
      const size_t I = (Next + Offset) % Used.size();
      if (Used[I] || (I > 0 && !Used[I - 1] && Target.Atoms[I - 1] == Target.Atoms[I]))
        continue;
      const size_t TrailSize = Trail.size();
      const size_t NeedsSize = Needs.size();
      const size_t DeferredSize = Deferred.size();
      Used[I] = true;
      if (match(Pattern.Atoms[Next], Target.Atoms[I]) && pairAtoms(Next + 1))
        return true;
      Used[I] = false;
      for (; Trail.size() > TrailSize; Trail.pop_back())
        Values[Trail.back()] = {};
      Needs.resize(NeedsSize);
      Deferred.resize(DeferredSize);
    }
    return false;
  }

  /// Whether each variable of \p T has a value. One that no atom has fixed may take any value of
  /// its type, so the target's variable with the same id and type will do, if there is one.
  bool hasWitnesses(const Term &T) const {
    const auto Mentions = [](const Terms &All, const Term &V) {
      return std::any_of(All.begin(), All.end(), [&V](const Term &Root) {
        return anySubterm(Root, [&V](const Term &W) { return W == V && W.type() == V.type(); });
      });
    };
    return !anySubterm(T, [&](const Term &V) {
      return V.isVariable() && !Values[V.id()] && !Mentions(Target.Atoms, V) &&
             !Mentions(Target.Globals, V) && !Mentions(Target.Constraints, V);
    });
  }

  /// The condition that the current pairing of all atoms needs.
  Term complete() {
    if (How == Mode::Syntactic)
      return Term::boolean(true);
    Simplifier &Rewriter = Logic.simplifier();
    Terms All = Needs;
    for (const auto &[P, T] : Deferred) {
      All.push_back(hasWitnesses(P) ? Rewriter.equate(Rewriter.instantiate(P, Values), T)
                                    : Term::boolean(false));
      if (All.back().isFalse())
        return All.back();
    }
    for (const Term &Constraint : Pattern.Constraints) {
      if (!hasWitnesses(Constraint))
        return Term::boolean(false);
      for (const Term &Part : conjuncts(Rewriter.instantiate(Constraint, Values)))
        if (!contains(Target.Constraints, Part))
          All.push_back(Part);
    }
    return allOf(All);
  }

  const State &Target;
  const State &Pattern;
  Theory &Logic;
  Mode How;
  Bindings Values;
  std::vector<bool> Used;
  std::vector<VarId> Trail;
  Terms Needs;
  std::vector<std::pair<Term, Term>> Deferred;
  Terms Disjuncts;
};

} // namespace

Term inclusion(const State &Specific, const State &General, Theory &Logic) {
  return Embedding(Specific, General, Logic, Embedding::Mode::Conditional).condition();
}

bool areEquivalent(const State &A, const State &B, Theory &Logic) {
  const auto Included = [&Logic](const State &Specific, const State &General) {
    return Logic.entails(
        Specific.Constraints,
        Embedding(Specific, General, Logic, Embedding::Mode::Entailed).condition());
  };
  return A == B || (Included(A, B) && Included(B, A));
}

bool mayBeEquivalent(const State &A, const State &B, Theory &Logic) {
  return Embedding(A, B, Logic, Embedding::Mode::Syntactic).condition().isTrue() &&
         Embedding(B, A, Logic, Embedding::Mode::Syntactic).condition().isTrue();
}

} // namespace chrconf
