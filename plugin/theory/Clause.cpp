#include "theory/Clause.h"

#include "theory/Alternatives.h"
#include "theory/BuiltinStore.h"
#include "theory/Conditions.h"

namespace chrconf {

bool Clause::alwaysFails() const {
  return std::any_of(Goals.begin(), Goals.end(), [](const Term &G) { return G.isFalse(); });
}

VarId variableCount(const Rule &Source) {
  VarId Count = 0;
  const auto Note = [&Count](const Term &T) {
    if (T.isVariable())
      Count = std::max(Count, T.id() + 1);
  };
  for (const Terms *Part : {&Source.Kept, &Source.Removed, &Source.Body})
    for (const Term &T : *Part)
      forEachSubterm(T, Note);
  forEachSubterm(Source.Guard, Note);
  return Count;
}

namespace {

/// Calls \p Visit on each operand in \p T that must turn out to be a value of the given type.
template <typename Fn>
void forEachOperand(const Term &T, Fn Visit) {
  forEachSubterm(T, [&](const Term &Node) {
    if (!Node.isOperation() || (!needsScalars(Node.op()) && !Node.is(Op::Call)))
      return;
    for (const Term &Arg : Node.args()) {
      const bool Untyped = !Arg.type().isScalar() || Arg.type().is(TypeKind::Number);
      // A C++ term holds 64-bit integers, whatever they are then converted to.
      const bool Prolog = Node.domain().is(TypeKind::Number) ||
                          (Node.domain().is(TypeKind::Integer) && Node.domain().Bits == 0);
      Visit(Arg, !Untyped || Node.is(Op::Call) ? Arg.type()
                 : Prolog                      ? Node.domain()
                                               : Type::integer(64));
    }
  });
}

/// Whether \p T has no value unless \p Operand is a number, whichever way its conditions go.
bool alwaysComputesWith(const Term &T, const Term &Operand) {
  const auto Computes = [&Operand](const Term &Part) { return alwaysComputesWith(Part, Operand); };
  const Terms &Args = T.args();
  if (T.is(Op::And) || T.is(Op::Or))
    return std::all_of(Args.begin(), Args.end(), Computes);
  if (T.is(Op::Ite))
    return Computes(Args[0]) || (Computes(Args[1]) && Computes(Args[2]));
  return (T.isOperation() && needsScalars(T.op()) && contains(Args, Operand)) ||
         std::any_of(Args.begin(), Args.end(), Computes);
}

/// Whether a short circuit in \p T may skip an operand that is a `chr::term`. \p T can then have a
/// value although that operand is no integer.
bool maySkipOperand(const Term &T) {
  return anySubterm(T, [&T](const Term &Node) {
    return Node.isOperation() && needsScalars(Node.op()) && Node.domain().Bits != 0 &&
           std::any_of(Node.args().begin(), Node.args().end(), [&T](const Term &Arg) {
             return !Arg.type().isScalar() && !alwaysComputesWith(T, Arg);
           });
  });
}

class ClauseBuilder {
public:
  ClauseBuilder(const Rule &Source, Theory &Logic)
      : Logic(Logic), Solved(Logic), Written(Source.heads()) {
    Out.Variables = variableCount(Source);
    Out.KeptCount = Source.Kept.size();
  }

  std::optional<Clause> build(const Alternative &Way) {
    Branches = std::any_of(Way.Body.begin(), Way.Body.end(),
                           [](const Term &Goal) { return Goal.is(Op::If); });
    for (const Term &Condition : Way.Guard)
      test(Condition);
    for (const Term &Goal : Way.Body) {
      if (Goal.is(Op::If))
        test(Goal.arg(0));
      else
        run(Goal);
    }
    if (Solved.failed())
      return std::nullopt;
    finish();
    BuiltinStore Check(Logic);
    Check.tell(allOf(Out.Guard));
    if (!Check.settle())
      return std::nullopt;
    return std::move(Out);
  }

private:
  /// \p T with the definitions so far, not rewritten, so that no operand and no divisor is lost.
  Term expand(const Term &T) const {
    return substitute(substitute(T, Definitions), Solved.bindings());
  }

  bool isLocal(const Term &T) const {
    return T.isVariable() && std::none_of(Written.begin(), Written.end(), [&](const Term &Head) {
             return occurs(T.id(), substitute(Head, Solved.bindings()));
           });
  }
  bool hasLocals(const Term &T) const {
    return anySubterm(T, [this](const Term &Part) { return isLocal(Part); });
  }

  /// Takes `Local = Value`, either way round, as a definition.
  bool define(const Term &Equation, bool AllowLocals) {
    for (const size_t Side : {0, 1}) {
      const Term &Local = Equation.arg(Side);
      const Term &Value = Equation.arg(1 - Side);
      if (!isLocal(Local) || occurs(Local.id(), Value) || !isWithin(Local.type(), Value) ||
          (!AllowLocals && hasLocals(Value)))
        continue;
      Bindings Single(Local.id() + 1);
      Single.back() = Value;
      for (Term &Old : Definitions)
        Old = Old ? substitute(Old, Single) : Old;
      Definitions.resize(std::max(Definitions.size(), Single.size()));
      Definitions[Local.id()] = Value;
      return true;
    }
    return false;
  }

  void giveUpOn(const Term &Goal) {
    if (!Out.Unmodelled)
      Out.Unmodelled = Goal;
  }

  static bool isForeign(const Term &T) {
    return anySubterm(T, [](const Term &Part) { return Part.is(Op::Foreign); });
  }

  bool skipsOperand(const Term &T) const {
    return !Logic.program().dialect().ArithmeticRaisesErrors && maySkipOperand(expand(T));
  }

  /// Whether \p T negates a test on a term that may be unbound. That is not monotonic: a test that
  /// fails now may hold after a binding.
  static bool deniesTypeTest(const Term &T) {
    return anySubterm(T, [](const Term &Part) {
      return Part.is(Op::Not) && !Part.isGround() &&
             (Part.arg(0).is(OpClass::TypeTest) || Part.arg(0).is(Op::Test) ||
              Part.arg(0).is(Op::Foreign));
    });
  }

  /// Replaces the locals of \p Test by numbers. They are existentially quantified, so two tests
  /// that differ only in them then compare equal.
  Term hideLocals(const Term &Test) const {
    Bindings Hidden(Out.Variables);
    Int Count = 0;
    for (const Term &V : variablesOf({Test}))
      if (isLocal(V))
        Hidden[V.id()] = Term::compound("$VAR", {Term::integer(Count++)});
    return substitute(Test, Hidden);
  }

  /// Adds a condition of the guard. It holds only once its operands are bound to values of the
  /// right type, so the heads are narrowed to those types.
  void test(const Term &Original) {
    if (isForeign(Original) || skipsOperand(Original))
      return giveUpOn(Original);
    Term Condition = expand(Original);
    forEachOperand(Condition, [this](const Term &Operand, const Type &Ty) {
      Out.WaitsForOperands |= !Operand.isGround() && !isLocal(Operand);
      if (!Operand.isOperation())
        Solved.narrow(Operand, Ty, true);
    });
    if (Solved.failed())
      return;
    Condition = expand(Original);
    if (deniesTypeTest(Condition.is(Op::Not) ? hideLocals(Condition) : Condition))
      return giveUpOn(Original);
    if (Condition.is(Op::Same) && define(Condition, false))
      return;
    const bool Solvable = (Condition.is(Op::Same) && !Condition.arg(0).hasOperations() &&
                           !Condition.arg(1).hasOperations()) ||
                          Condition.is(Op::IsInteger) || Condition.is(Op::IsNumber);
    if (Solvable && !Condition.is(Op::Same) && !Condition.isGround())
      MustBeBound.push_back(Condition.arg(0));
    if (Solvable)
      Solved.tell(Condition);
    if (Condition.is(Op::Test))
      Condition = hideLocals(Condition);
    // Expanding a local's definition may have brought in divisions, which need tests for zero.
    Tests.emplace_back(Original, allOf({definedness(Condition), Condition}));
  }

  /// Replaces each operand of \p Goal whose type is too wide by a new variable of the right type,
  /// and adds a goal that equates the two. In a body, an operand need not be bound yet.
  Term typeOperands(const Term &Goal) {
    Bindings Typed(Out.Variables);
    forEachOperand(Goal, [&](const Term &Operand, const Type &Ty) {
      Out.WaitsForOperands |= !Operand.isGround();
      if (Ty.includes(Operand.type()) || Operand.isOperation())
        return;
      if (!Operand.isVariable())
        return giveUpOn(Goal);
      if (Typed[Operand.id()] && Ty.includes(Typed[Operand.id()].type()))
        return;
      Typed[Operand.id()] = Term::variable(Out.Variables++, Operand.name(), Ty);
      Goals.push_back(same(Operand, Typed[Operand.id()]));
    });
    return substitute(Goal, Typed);
  }

  /// Notes in `Clause::Presumed` the types that \p Goal needs of the heads' variables. In Prolog it
  /// is an error to compute with what is not a number, or to break a declaration.
  void presumeTypes(const Term &Goal) {
    const auto Presume = [this](const Term &T, const Type &Ty) {
      const bool MayBeBoundHere = std::any_of(Atoms.begin(), Atoms.end(), [&](const Term &Atom) {
        return T.isVariable() && occurs(T.id(), Atom);
      });
      if (!T.isVariable() || isLocal(T) || MayBeBoundHere || AfterGoal)
        return;
      Out.WaitsForOperands |= !T.isGround();
      Out.Presumed.push_back(Term::variable(T.id(), T.name(), Ty, true));
      if (Branches) // The condition of a branch may depend on it, and moves into the guard.
        Solved.narrow(T, Ty, true);
    };
    forEachOperand(Goal, Presume);
    const Constraint *Declared = Goal.isCompound() ? Logic.program().findConstraint(Goal) : nullptr;
    for (size_t I = 0; Declared != nullptr && I < Goal.arity(); ++I)
      if (Declared->Parameters[I].Ground)
        Presume(Goal.arg(I), Declared->Parameters[I].Ty);
  }

  /// Whether \p Goal is a disjunction that holds a unification, and so may bind a variable at any
  /// later time.
  static bool choosesBinding(const Term &Goal) {
    return Goal.is(Op::Or) &&
           anySubterm(Goal, [](const Term &T) { return T.is(Op::Same) && !T.isGround(); });
  }

  void run(const Term &Original) {
    if (isForeign(Original) || skipsOperand(Original) || choosesBinding(expand(Original)))
      return giveUpOn(Original);
    if (Logic.program().dialect().ArithmeticRaisesErrors)
      presumeTypes(expand(Original));
    const Term Goal = typeOperands(expand(Original));
    Goals.push_back(definedness(Goal));
    // An engine's guards do not see a disequality that waits.
    Out.WaitsForOperands |= !Goal.isCompound() && anySubterm(Goal, [](const Term &T) {
      return (T.is(Op::Apart) || T.is(Op::Not)) && !T.isGround();
    });
    if (Goal.isCompound()) {
      Atoms.push_back(Goal);
    } else if (!Goal.is(Op::Effect) && !(Goal.is(Op::Same) && define(Goal, true))) {
      Goals.push_back(Goal);
      AfterGoal = true;
    }
  }

  void finish() {
    Simplifier &Rewriter = Logic.simplifier();
    Out.Heads = Solved.resolve(Written);
    for (const auto &[Original, Test] : Tests) {
      // `Definitions` is not applied again: it now holds the body's too, which a guard does not
      // see.
      const Term Condition = Solved.resolve(Test);
      if (hasLocals(Condition))
        giveUpOn(Original);
      else
        for (const Term &Part : conjuncts(Condition))
          Out.Guard.push_back(Part);
    }
    // Matching checks a variable's type, but not whether it is bound.
    for (const Term &T : MustBeBound)
      Out.Guard.push_back(Term::operation(Op::IsGround, {Solved.resolve(T)}));
    if (Out.Unmodelled)
      return;
    for (const Term &Atom : Atoms)
      Out.Added.push_back(Rewriter.instantiate(expand(Atom)));
    for (const Term &Goal : Goals)
      for (const Term &Part : conjuncts(Rewriter.instantiate(expand(Goal))))
        if (!contains(Out.Goals, Part))
          Out.Goals.push_back(Part);
  }

  Theory &Logic;
  BuiltinStore Solved; ///< The guard's equations and types, which hold of the heads.
  Terms Written;
  Bindings Definitions;
  std::vector<std::pair<Term, Term>> Tests; ///< As written, and expanded.
  Terms MustBeBound;
  Terms Atoms;
  Terms Goals;
  bool Branches = false;
  bool AfterGoal = false; ///< An earlier goal may have bound an operand, or failed before its use.
  Clause Out;
};

} // namespace

std::vector<Clause> clausesOf(const Rule &Source, RuleId Id, Theory &Logic) {
  std::vector<Clause> All;
  uint32_t Number = 0;
  for (const Alternative &Way : alternativesOf(Source, Logic.budget())) {
    if (std::optional<Clause> Built = ClauseBuilder(Source, Logic).build(Way)) {
      Built->Rule = Id;
      Built->Alternative = Number;
      All.push_back(std::move(*Built));
    }
    ++Number;
  }
  return All;
}

std::vector<Clause> clausesOf(const Invariant &Forbidden, Theory &Logic) {
  return clausesOf(Rule{.Kept = Forbidden.Atoms, .Guard = Forbidden.Guard}, 0, Logic);
}

} // namespace chrconf
