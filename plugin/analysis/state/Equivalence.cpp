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

  Embedding(const State &Target, const State &PreparedClause, Theory &Logic, Mode How)
      : Target(Target), PreparedClause(PreparedClause), Logic(Logic), How(How),
        Values(PreparedClause.NextVariable), Used(Target.Atoms.size()) {}

  /// The disjunction, over the pairings of atoms, of what each pairing needs.
  Term condition() {
    if (Target.Failed || PreparedClause.Failed ||
        Target.Atoms.size() != PreparedClause.Atoms.size())
      return Term::boolean(Target.Failed && PreparedClause.Failed);
    for (size_t I = 0; I < PreparedClause.Globals.size(); ++I)
      if (!match(PreparedClause.Globals[I], Target.Globals[I]))
        return Term::boolean(false);
    pair(0);
    return anyOf(Ways);
  }

private:
  bool require(const Term &Mine, const Term &Theirs) {
    if (Mine == Theirs || How == Mode::Syntactic)
      return Mine == Theirs;
    const Term Equal = Logic.simplifier().equate(Mine, Theirs);
    if (Equal.isFalse() || (How == Mode::Entailed && Target.Constraints.empty() &&
                            !Mine.hasOperations() && !Theirs.hasOperations()))
      return false;
    Needs.push_back(Equal);
    return isArithmetic(Equal) || Mine.hasOperations() || Theirs.hasOperations();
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

  /// Returns true when there is no point in looking further.
  bool pair(size_t Next) {
    constexpr size_t MaxWays = 24;
    if (Next == PreparedClause.Atoms.size()) {
      Ways.push_back(complete());
      if (Ways.back().isFalse())
        Ways.pop_back();
      return !Ways.empty() && (Ways.back().isTrue() || Ways.size() >= MaxWays);
    }
    for (size_t Offset = 0; Offset < Used.size(); ++Offset) {
      const size_t I = (Next + Offset) % Used.size();
      if (Used[I] || (I > 0 && !Used[I - 1] && Target.Atoms[I - 1] == Target.Atoms[I]))
        continue;
      const size_t TrailSize = Trail.size();
      const size_t NeedsSize = Needs.size();
      const size_t DeferredSize = Deferred.size();
      Used[I] = true;
      if (match(PreparedClause.Atoms[Next], Target.Atoms[I]) && pair(Next + 1))
        return true;
      Used[I] = false;
      for (; Trail.size() > TrailSize; Trail.pop_back())
        Values[Trail.back()] = {};
      Needs.resize(NeedsSize);
      Deferred.resize(DeferredSize);
    }
    return false;
  }

  /// An unknown that no atom fixes may take any value of its type, such as its namesake.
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
    for (const Term &Constraint : PreparedClause.Constraints) {
      if (!hasWitnesses(Constraint))
        return Term::boolean(false);
      for (const Term &Part : conjuncts(Rewriter.instantiate(Constraint, Values)))
        if (std::find(Target.Constraints.begin(), Target.Constraints.end(), Part) ==
            Target.Constraints.end())
          All.push_back(Part);
    }
    return allOf(All);
  }

  const State &Target;
  const State &PreparedClause;
  Theory &Logic;
  Mode How;
  Bindings Values;
  std::vector<bool> Used;
  std::vector<VarId> Trail;
  Terms Needs;
  std::vector<std::pair<Term, Term>> Deferred;
  Terms Ways;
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
