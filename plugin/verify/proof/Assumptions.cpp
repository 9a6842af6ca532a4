#include "verify/proof/Assumptions.h"

#include "serialization/Schema.h"
#include "theory/Conditions.h"

namespace chrconf::verify {

using Kind = Assumption::Kind;

std::string describe(const Assumption &A) {
  const std::string Label = serialization::nameOf(A.Form);
  if (A.Form == Kind::Invariant || A.Form == Kind::DeclaredType)
    return Label + " " + std::to_string(A.Index + 1);
  return A.Subject.empty() ? Label : Label + " " + inQuotes(A.Subject);
}

namespace {

struct AssumptionCheck {
  const Program &Source;
  const std::vector<Assumption> &Listed;
  std::set<Name> Entered = {};
  Terms Pending = {};

  void need(Kind Form, Name Subject = {}) const {
    if (const Assumption Needed{Form, Subject.str()}; !contains(Listed, Needed))
      throw Rejection{"it rests on the assumption " + describe(Needed) + ", which is not listed"};
  }

  void atom(const Term &Atom) const {
    for (const Parameter &P : Source.findConstraint(Atom)->Parameters) {
      if (P.Ty.is(TypeKind::Float))
        need(Kind::SignedZero);
      if (P.Ty.is(TypeKind::Opaque))
        need(Kind::UserEquality, P.Ty.Spelling);
    }
  }

  /// A callee that is not in `Program::Functions` needs no assumption: it is a constant, a data
  /// member, or one of Prolog's own functions.
  void call(const Term &Call) {
    const Function *Callee = Source.findFunction(Call.name());
    if (Callee == nullptr || Source.dialect().FunctionsAreBuiltIn ||
        !Entered.insert(Call.name()).second)
      return;
    const auto IsUntranslated = [this](const Term &T) {
      return T.is(Op::Call) && Source.findFunction(T.name()) != nullptr;
    };
    if (!Callee->Body || anySubterm(Callee->Body, IsUntranslated))
      need(Kind::PureFunction, Call.name());
    if (Callee->Body)
      Pending.push_back(Callee->Body);
  }

  void arithmetic(const Term &T) const {
    if (T.has(OpTrait::Overflows) && T.domain().Signed && T.domain().Bits != 0)
      need(Kind::NoSignedOverflow);
    if (Source.dialect().OperandsAreUntyped &&
        some(T.args(), [](const Term &A) { return !A.type().is(TypeKind::Integer); }))
      need(Kind::IntegerNumbers);
  }

  void operations(const Terms &Roots) {
    for (Pending = Roots; !Pending.empty();) {
      const Term T = Pending.back();
      Pending.pop_back();
      Pending.insert(Pending.end(), T.args().begin(), T.args().end());
      if (T.is(Op::Effect))
        need(Kind::Effects, T.name());
      else if (T.is(Op::Call))
        call(T);
      else if (T.isOperation() && needsScalars(T.op()) && T.domain().is(TypeKind::Integer))
        arithmetic(T);
    }
  }

  void clauses(const ClassifiedClauses &All) const {
    for (const ClassifiedClause &C : All) {
      if (C.WaitsForOperands)
        need(Kind::BoundOperands);
      for (const Term &Atom : joined(C.Heads, C.Added))
        atom(Atom);
    }
  }
};

} // namespace

void checkAssumptions(Session &Run, const RuleSet &Rules, const InvariantIndexes &Assumed,
                      const std::vector<Assumption> &Listed) {
  AssumptionCheck Check{Run.Source, Listed};
  for (const RuleId Id : Rules) {
    within(Run.rule(Id), [&] {
      Check.clauses(Run.clauses(Id));
      Check.operations(joined({Run.Source.Rules[Id].Guard}, Run.Source.Rules[Id].Body));
    });
  }
  for (const uint32_t Index : Assumed) {
    within("invariant " + std::to_string(Index + 1), [&] {
      Check.clauses(Run.forbidden(Index));
      Check.operations({Run.Source.Declared.Invariants[Index].Guard});
    });
  }
}

} // namespace chrconf::verify
