#include "theory/Falsify.h"

#include "theory/Conditions.h"

#include <limits>

namespace chrconf {

namespace {

class Falsifier {
public:
  Falsifier(const Terms &Constraints, VarId FirstLocal, Theory &Logic)
      : Constraints(Constraints), FirstLocal(FirstLocal), Logic(Logic),
        Rewriter(Logic.simplifier()) {}

  bool falsify(const Term &Guard) {
    addTests(definedness(Guard));
    addTests(Guard);
    if (failsUnder({}))
      return true;
    for (const Term &Test : Tests)
      collectScalars(Test);
    if (Scalars.empty())
      return false;
    return failsUnder(assign([this](const Term &V) { return distinctValue(V); })) ||
           failsAtAConstant() || failsAtAModel();
  }

private:
  bool isLocal(const Term &T) const { return T.isVariable() && T.id() >= FirstLocal; }
  bool hasLocals(const Term &T) const {
    return anySubterm(T, [this](const Term &Part) { return isLocal(Part); });
  }

  /// Adds the conjuncts of \p Condition. One that only defines a local is substituted instead.
  void addTests(const Term &Condition) {
    for (const Term &Part : conjuncts(Condition)) {
      const Term Test = Rewriter.instantiate(Part, Definitions);
      if (Test.is(Op::And))
        addTests(Test);
      else if (!define(Test))
        Tests.push_back(Test);
    }
  }

  bool define(const Term &Test) {
    for (size_t Side = 0; Test.is(Op::Same) && Side < 2; ++Side) {
      if (const Term &Local = Test.arg(Side); isLocal(Local) && !hasLocals(Test.arg(1 - Side))) {
        Definitions.resize(std::max<size_t>(Definitions.size(), Local.id() + 1));
        Definitions[Local.id()] = Test.arg(1 - Side);
        return true;
      }
    }
    return false;
  }

  void addScalar(const Term &T) {
    if (T.isVariable() && !isLocal(T) && !contains(Scalars, T))
      Scalars.push_back(T);
  }

  void collectScalars(const Term &Test) {
    forEachSubterm(Test, [this](const Term &T) {
      if (T.type().isScalar())
        addScalar(T);
      if (T.isOperation() && (needsScalars(T.op()) || T.is(Op::Call)))
        for (const Term &Operand : T.args())
          addScalar(Operand);
      if (T.isLiteral() && !contains(Constants, T))
        Constants.push_back(T);
    });
  }

  /// Whether the shape of its terms alone shows that \p Test, which is in normal form, is not
  /// entailed.
  bool failsOnTerms(const Term &Test) {
    const Terms &Args = Test.args();
    if (Test.isFalse())
      return true;
    if (Test.is(Op::And))
      return std::any_of(Args.begin(), Args.end(), [&](auto &T) { return failsOnTerms(T); });
    if (Test.is(Op::Or))
      return std::all_of(Args.begin(), Args.end(), [&](auto &T) { return failsOnTerms(T); });
    if (isScalarCondition(Test) || Test.is(Op::Not) || Test.is(Op::Test) || Test.is(Op::Foreign) ||
        std::any_of(Args.begin(), Args.end(), std::mem_fn(&Term::hasOperations)))
      return false;
    // Locals can match the parts of a term, but an unbound variable has none.
    const bool Destructures =
        Test.is(Op::Same) && Args[0].isVariable() && !isLocal(Args[0]) && Args[1].isCompound();
    return Destructures || (!hasLocals(Test) && !Logic.entails(Constraints, Test));
  }

  bool failsUnder(const Bindings &Values) {
    for (const Term &Constraint : Constraints)
      if (Rewriter.instantiate(Constraint, Values).isFalse())
        return false;
    const uint64_t Overflows = Rewriter.undefinedResults();
    for (const Term &Test : Tests) {
      const Term Instance = Rewriter.instantiate(Test, Values);
      if (Rewriter.undefinedResults() != Overflows)
        return false;
      if (failsOnTerms(Instance))
        return true;
    }
    return false;
  }

  /// Binds each of `Scalars` to what \p ValueOf gives for it, where that is a value of its type.
  template <typename Fn>
  Bindings assign(Fn ValueOf) const {
    Bindings Values(FirstLocal);
    for (const Term &V : Scalars) {
      const Type &Ty = V.domain();
      const Term Value = ValueOf(V);
      const bool IsInteger = Value && Value.type().is(TypeKind::Integer);
      if (IsInteger && Ty.is(TypeKind::Integer) && Ty.fits(Value.intValue()))
        Values[V.id()] = Term::integer(Value.intValue(), Ty);
      else if (Value && !Ty.is(TypeKind::Integer) && Ty.includes(Value.type()))
        Values[V.id()] = Value;
      else
        Values[V.id()] = distinctValue(V);
    }
    return Values;
  }

  /// A small value that differs from those of the other variables, as far as the type allows.
  Term distinctValue(const Term &Variable) const {
    const Type &Ty = Variable.domain();
    const auto Number = std::find(Scalars.begin(), Scalars.end(), Variable) - Scalars.begin();
    switch (Ty.Kind) {
    case TypeKind::Integer:
      return Term::integer(Ty.wrap(Number), Ty);
    case TypeKind::Term:
    case TypeKind::Number:
      return Term::integer(Number);
    case TypeKind::Float:
      return Term::floating(static_cast<double>(Number + 1), Ty);
    case TypeKind::Bool:
      return Term::boolean(Number % 2 != 0);
    case TypeKind::String:
      return Term::string(std::string(Number, 'a'));
    case TypeKind::Opaque:
      break;
    }
    const std::map<Name, Terms> &Samples = Logic.program().FrontEnd.Samples;
    const auto Known = Samples.find(Ty.Spelling);
    return Known == Samples.end() || Known->second.empty()
               ? Term()
               : Known->second[Number % Known->second.size()];
  }

  /// Tries giving all variables the same value: a constant of the guard, or one at which tests
  /// often fail.
  bool failsAtAConstant() {
    constexpr size_t MaxConstants = 8;
    Constants.resize(std::min(Constants.size(), MaxConstants));
    Constants.insert(Constants.end(),
                     {Term::integer(0), Term::integer(-1), Term::integer(1), Term::boolean(true),
                      Term::floating(std::numeric_limits<double>::quiet_NaN()), Term::string(""),
                      Term::string("~")});
    return std::any_of(Constants.begin(), Constants.end(), [this](const Term &Constant) {
      return failsUnder(assign([&Constant](const Term &) { return Constant; }));
    });
  }

  /// Asks the solver for values that make the tests false. Its model is only a guess, and is
  /// checked.
  bool failsAtAModel() {
    Bindings Typed(FirstLocal);
    for (const Term &V : Scalars)
      if (!V.type().isScalar())
        Typed[V.id()] = Term::variable(V.id(), V.name(), Type::integer());
    Terms Arithmetic;
    for (const Term &Test : Tests)
      if (const Term Numeric = substitute(Test, Typed);
          isScalarCondition(Numeric) && !hasLocals(Test))
        Arithmetic.push_back(Numeric);
    const Term Negated = negation(allOf(Arithmetic));
    Bindings Model;
    return !Negated.isLiteral() &&
           Logic.solver().check({Negated}, Logic.budget(), &Model) == Solver::Answer::Possible &&
           failsUnder(assign(
               [&Model](const Term &V) { return V.id() < Model.size() ? Model[V.id()] : Term(); }));
  }

  const Terms &Constraints;
  VarId FirstLocal;
  Theory &Logic;
  Simplifier &Rewriter;
  Bindings Definitions; ///< Of the guard's locals.
  Terms Tests;
  Terms Scalars;   ///< The variables that need a value before arithmetic can decide a test.
  Terms Constants; ///< The literals of the tests.
};

} // namespace

bool isFalsifiable(const Term &Guard, const Terms &Constraints, VarId FirstLocal, Theory &Logic) {
  return Falsifier(Constraints, FirstLocal, Logic).falsify(Guard);
}

} // namespace chrconf
