#include "prolog/lower/Modes.h"

#include "prolog/lower/Coverage.h"
#include "prolog/lower/Grounding.h"
#include "prolog/lower/MisleadingMode.h"
#include "prolog/solve/Arithmetic.h"
#include "prolog/solve/Catalog.h"

#include <algorithm>
#include <utility>

namespace chrconf::prolog {
namespace {

/// What is known of a variable or an argument. The type is that of its value once it has one.
struct AbstractValue {
  Type Ty;
  bool Ground = false;
  bool Fresh = false; ///< A local that has not occurred yet.

  friend bool operator==(const AbstractValue &, const AbstractValue &) = default;
};

/// What is known of each variable. None at a point that no run reaches.
using AbstractValues = std::optional<std::vector<AbstractValue>>;

AbstractValues leastUpperBound(AbstractValues A, const AbstractValues &B) {
  if (!A || !B)
    return A ? A : B;
  for (size_t I = 0; I < A->size(); ++I) {
    AbstractValue &Mine = (*A)[I];
    const AbstractValue &Theirs = (*B)[I];
    Mine = {commonType(Mine.Ty, Theirs.Ty), Mine.Ground && Theirs.Ground,
            Mine.Fresh && Theirs.Fresh};
  }
  return A;
}

class ModeInference {
public:
  ModeInference(Declarations &Declared, const Database &Code, const OperandAnalysis &Operands)
      : Declared(Declared), Code(Code), Operands(Operands) {}

  /// Lets the call of a constraint run its rules before the next goal, as Prolog does.
  void runCallsAtOnce(const std::vector<WrittenRule> &Rules) {
    for (const WrittenRule &R : Rules)
      for (const Term &Head : R.Parts.Removed)
        if (auto &Own = Removers[functorOf(Head)]; Own.empty() || Own.back() != &R)
          Own.push_back(&R);
  }

  void run(const std::vector<WrittenRule> &Rules) {
    do {
      Changed = false;
      ++Round;
      for (const WrittenRule &R : Rules) {
        ProgramPoint F = enter(R);
        visitRule(R, F);
      }
    } while (Changed && Fuel > 0);
    if (Fuel == 0)
      Declared.weakenAll();
  }

private:
  static constexpr size_t MaxDepth = 500;

  /// One rule or clause, at one point of its body.
  struct ProgramPoint {
    const void *Owner = nullptr;
    bool IsRule = false;
    AbstractValues Known;
    /// The equations so far, which pass on groundness when a side gets it later.
    Terms Equations;
    /// The arguments of constraints at which each variable stands while it may be unbound.
    std::multimap<VarId, std::pair<Term, size_t>> Places;

    AbstractValue &operator[](const Term &V) { return (*Known)[V.id()]; }
  };

  /// What holds of a call's arguments when it succeeds, for one way to call it.
  struct CallSummary {
    std::vector<AbstractValue> Call;
    AbstractValues Exit;
    size_t Round = 0;
  };

  bool spend(size_t Work) {
    Fuel -= std::min(Fuel, Work);
    return Fuel > 0;
  }

  static AbstractValue valueOf(const Term &T, ProgramPoint &F) {
    if (T.isVariable())
      return F[T];
    return {isNumber(T) ? T.type() : Type::term(),
            !anySubterm(T, [&](const Term &V) { return V.isVariable() && !F[V].Ground; })};
  }

  /// Notes that the variables of \p T may get bound, which makes \p T a value of the type \p Ty.
  void mayBind(const Term &T, const Type &Ty, ProgramPoint &F) {
    forEachSubterm(T, [&](const Term &V) {
      if (!V.isVariable() || F[V].Ground)
        return;
      const Type New = T.isVariable() ? Ty : Type::term();
      for (auto [Place, End] = F.Places.equal_range(V.id()); Place != End; ++Place)
        Changed |= Declared.weaken(Place->second.first, Place->second.second, {New, true});
      F[V] = {F[V].Fresh ? New : commonType(F[V].Ty, New)};
    });
  }

  /// Notes that \p T is ground, and of the type \p Ty.
  static void ground(const Term &T, const Type &Ty, ProgramPoint &F) {
    forEachSubterm(T, [&](const Term &V) {
      if (V.isVariable())
        F[V] = {T.isVariable() && F[V].Ty.includes(Ty) ? Ty : F[V].Ty, true};
    });
  }

  void unify(const Term &T, const AbstractValue &Other, ProgramPoint &F) {
    if (!Other.Fresh)
      mayBind(T, Other.Ty, F);
    if (Other.Ground)
      ground(T, Other.Ty, F);
  }

  void equate(const Term &A, const Term &B, ProgramPoint &F) {
    if (A.isCompound() && B.isCompound() && functorOf(A) == functorOf(B)) {
      for (size_t I = 0; I < A.arity(); ++I)
        equate(A.arg(I), B.arg(I), F);
      return;
    }
    const AbstractValue Left = valueOf(A, F);
    const AbstractValue Right = valueOf(B, F);
    // A fresh side becomes an alias of the other, and may be bound to anything later.
    unify(A, Right.Fresh ? AbstractValue() : Right, F);
    unify(B, Left.Fresh ? AbstractValue() : Left, F);
    if (!Left.Ground && !Right.Ground)
      F.Equations.push_back(make("=", {A, B}));
  }

  void propagate(ProgramPoint &F) {
    for (size_t Before = 0; Before != F.Equations.size();) {
      Before = F.Equations.size();
      std::erase_if(F.Equations, [&](const Term &Equation) {
        spend(Equation.size());
        for (const size_t Side : {0, 1})
          if (const AbstractValue Known = valueOf(Equation.arg(Side), F); Known.Ground) {
            ground(Equation.arg(1 - Side), Known.Ty, F);
            return true;
          }
        return false;
      });
    }
  }

  static bool givesFloat(const Term &T, ProgramPoint &F) {
    if (!T.isCompound())
      return valueOf(T, F).Ty.is(TypeKind::Float);
    const auto Gives = [&F](const Term &Arg) { return givesFloat(Arg, F); };
    if (isAnyOf(T, {"+", "-", "*", "/", "abs"}, T.arity()))
      return std::any_of(T.args().begin(), T.args().end(), Gives);
    if (isAnyOf(T, {"min", "max"}, 2))
      return Gives(T.arg(0)) && Gives(T.arg(1));
    return isAnyOf(T, {"float", "sqrt", "sin", "cos", "tan", "asin", "acos", "atan", "exp", "log"},
                   1) ||
           isAnyOf(T, {"pi", "e", "epsilon", "inf", "nan"}, 0);
  }

  /// The type of the value of the arithmetic expression \p T. It is `Term` where the file gives no
  /// reason to expect a float, and no listed assumption rules one out.
  Type resultType(const Term &T, ProgramPoint &F) const {
    if (T.isVariable() && !F[T].Ty.isScalar()) {
      if (Operands.operand(F.Owner, T.id()) != OperandKind::Integer)
        return Type::number();
      return F.IsRule ? Type::integer() : Type::term();
    }
    if (!T.isCompound())
      return T.isVariable() ? F[T].Ty : (isNumber(T) ? T.type() : Type::number());
    if (givesFloat(T, F))
      return Type::floating();
    if (mayGiveFloat(T))
      return Type::number();
    Type All = Type::integer();
    if (classifyFunction(T) == Numeric::Generic ||
        (classifyFunction(T) == Numeric::Rounding && mayBeNonFinite(T.arg(0))))
      for (const Term &Arg : T.args())
        if (const Type Part = resultType(Arg, F); All != Type::number() && Part != Type::integer())
          All = Part.isScalar() ? Type::number() : Part;
    return All;
  }

  bool isAmong(const Term &Arg, const Terms &Constants, const ProgramPoint &F) const {
    if (!Arg.isVariable())
      return std::find(Constants.begin(), Constants.end(), Arg) != Constants.end();
    const auto [First, End] = F.Places.equal_range(Arg.id());
    return std::any_of(First, End, [&](const auto &Entry) {
      return Declared.constantsAt(Entry.second.first, Entry.second.second) == Constants;
    });
  }

  void post(const Term &Atom, ProgramPoint &F) {
    for (size_t I = 0; I < Atom.arity(); ++I) {
      const Term &Arg = Atom.arg(I);
      if (const Terms &Constants = Declared.constantsAt(Atom, I);
          !Constants.empty() && !isAmong(Arg, Constants, F)) {
        Declared.passOtherConstant(Atom, I);
        Changed = true;
      }
      const AbstractValue Given = valueOf(Arg, F);
      const Parameter &Place = Declared.find(Atom)->Parameters[I];
      Changed |= Declared.weaken(Atom, I, {Given.Fresh ? Place.Ty : Given.Ty, Given.Ground});
      mayBind(Arg, Place.Ty, F);
      if (Arg.isVariable() && !Given.Ground && Place.Ty.isScalar())
        F.Places.insert({Arg.id(), {Atom, I}});
    }
    if (Removers.contains(functorOf(Atom)) && Depth < MaxDepth)
      awaitResults(Atom, F);
  }

  /// Notes what the rules have made ground when the call \p Atom returns.
  void awaitResults(const Term &Atom, ProgramPoint &F) {
    std::vector<AbstractValue> Args;
    for (const Term &Arg : Atom.args())
      Args.push_back({.Ground = valueOf(Arg, F).Ground});
    const AbstractValues Exit = exitOf(functorOf(Atom), Args);
    for (size_t I = 0; Exit && I < Args.size(); ++I)
      if ((*Exit)[I].Ground)
        ground(Atom.arg(I), Type::term(), F);
    if (!Exit)
      F.Known.reset();
  }

  /// What holds of the arguments of \p Head at the end of its body, if that is reached.
  static AbstractValues reached(const Term &Head, const std::vector<AbstractValue> &Args,
                                ProgramPoint &F) {
    if (!F.Known)
      return {};
    std::vector<AbstractValue> Exit;
    for (size_t I = 0; I < Args.size(); ++I) {
      const AbstractValue Reached = valueOf(Head.arg(I), F);
      Exit.push_back(Args[I].Ground ? Args[I] : AbstractValue{Reached.Ty, Reached.Ground});
    }
    return Exit;
  }

  AbstractValues visitClauses(const Functor &Called, const std::vector<AbstractValue> &Args) {
    AbstractValues Exit;
    for (const PredicateClause &C : Code.Predicates.at(Called)) {
      ProgramPoint F{&C, false, std::vector<AbstractValue>(C.Variables, {.Fresh = true})};
      for (size_t I = 0; I < Args.size(); ++I)
        unify(C.Head.arg(I), Args[I], F);
      visit(C.Body, F);
      Exit = leastUpperBound(std::move(Exit), reached(C.Head, Args, F));
    }
    return Exit;
  }

  /// An atom that cannot stay in the store gets what every rule that removes it gives, so the order
  /// of the rules does not matter.
  AbstractValues visitRemovers(const Functor &Called, const std::vector<AbstractValue> &Args) {
    const std::vector<const WrittenRule *> &Rules = Removers.at(Called);
    std::vector<bool> Ground;
    for (const AbstractValue &Arg : Args)
      Ground.push_back(Arg.Ground);
    constexpr size_t CoverageCost = 100; // For each rule.
    if (!spend(CoverageCost * Rules.size()) ||
        !isAlwaysRemoved(Rules, Ground, Declared, Code, Operands))
      return Args;
    AbstractValues Exit;
    for (const WrittenRule *R : Rules) {
      for (const Term &Head : R->Parts.Removed) {
        if (functorOf(Head) != Called)
          continue;
        ProgramPoint F = enter(*R);
        for (size_t I = 0; I < Args.size(); ++I)
          if (Args[I].Ground)
            ground(Head.arg(I), Type::term(), F);
        visitRule(*R, F);
        Exit = leastUpperBound(std::move(Exit), reached(Head, Args, F));
      }
    }
    return Exit;
  }

  /// What holds of the arguments when \p Called succeeds on \p Args. Its clauses are visited once
  /// in each round, so a recursive call gets the result so far.
  AbstractValues exitOf(const Functor &Called, const std::vector<AbstractValue> &Args) {
    std::vector<CallSummary> &All = Summaries[Called];
    const auto Index = static_cast<size_t>(
        std::find_if(All.begin(), All.end(), [&](const CallSummary &S) { return S.Call == Args; }) -
        All.begin());
    spend(Index);
    if (Index == All.size())
      All.push_back({Args});
    if (std::exchange(All[Index].Round, Round) == Round)
      return All[Index].Exit;
    const AbstractValues Exit =
        Removers.contains(Called) ? visitRemovers(Called, Args) : visitClauses(Called, Args);
    const AbstractValues Joined = leastUpperBound(All[Index].Exit, Exit);
    Changed |= std::exchange(All[Index].Exit, Joined) != Joined;
    return All[Index].Exit;
  }

  void call(const Term &Goal, ProgramPoint &F) {
    std::vector<AbstractValue> Args;
    for (const Term &Arg : Goal.args()) {
      const AbstractValue Given = valueOf(Arg, F);
      Args.push_back(Given.Ground ? Given : AbstractValue());
    }
    const AbstractValues Exit = exitOf(functorOf(Goal), Args);
    for (size_t I = 0; Exit && I < Args.size(); ++I)
      unify(Goal.arg(I), (*Exit)[I], F);
    if (!Exit)
      F.Known.reset();
  }

  /// Visits \p Goal, whose bindings are undone or may come later. Returns what \p Result is then.
  AbstractValue visitAside(const Term &Goal, const Term &Result, ProgramPoint &F) {
    AbstractValues Before = F.Known;
    Terms Equations = F.Equations;
    visit(Goal, F);
    const AbstractValue Found = F.Known ? valueOf(Result, F) : AbstractValue{.Ground = true};
    F.Known = leastUpperBound(std::move(Before), F.Known);
    F.Equations = std::move(Equations);
    return Found;
  }

  void applyGrounding(const Term &Goal, ProgramPoint &F) {
    std::vector<AbstractValue> Results(Goal.arity());
    bool IsResult = false;
    bool Holds = true;
    Type Ty;
    for (const char C : groundingOf(Goal)) {
      if (C < '1' || C > '9') {
        IsResult = C != ' ';
        Holds |= !IsResult;
        Ty = C == '#' ? Type::integer() : Type::term();
      } else if (!IsResult) {
        Holds &= valueOf(Goal.arg(C - '1'), F).Ground;
      } else if (Holds) {
        Results[C - '1'] = {Ty, true};
      }
    }
    for (size_t I = 0; I < Goal.arity(); ++I) {
      if (!isMonotonicTypeTest(Goal))
        unify(Goal.arg(I), Results[I], F);
      else if (Results[I].Ground)
        ground(Goal.arg(I), Results[I].Ty, F);
    }
  }

  void visitArithmetic(const Term &Goal, ProgramPoint &F) {
    const bool Assigns = is(Goal, "is", 2);
    const Term &Evaluated = Assigns ? Goal.arg(1) : Goal;
    forEachSubterm(Evaluated, [&](const Term &V) {
      if (V.isVariable())
        ground(V,
               Operands.operand(F.Owner, V.id()) == OperandKind::Expression ? Type::term()
                                                                            : resultType(V, F),
               F);
    });
    if (Assigns)
      unify(Goal.arg(0), {resultType(Evaluated, F), true}, F);
  }

  void visitBuiltin(const Term &Goal, ProgramPoint &F) {
    if (isAnyOf(Goal, {"fail", "false"}, 0) || is(Goal, "throw", 1)) {
      F.Known.reset();
    } else if (isAnyOf(Goal, {",", "->", "*->"}, 2) || is(Goal, "once", 1)) {
      for (const Term &Part : Goal.args())
        visit(Part, F);
    } else if (isAnyOf(Goal, {";", "|"}, 2)) {
      AbstractValues Other = F.Known;
      const Terms Equations = F.Equations;
      visit(Goal.arg(0), F);
      std::swap(Other, F.Known);
      F.Equations = Equations;
      visit(Goal.arg(1), F);
      F.Known = leastUpperBound(std::move(Other), F.Known);
      F.Equations = Equations;
    } else if (isAnyOf(Goal, {"\\+", "not", "ignore"}, 1) || isAnyOf(Goal, {"when", "freeze"}, 2)) {
      visitAside(Goal.args().back(), make("true"), F);
    } else if (is(Goal, "forall", 2)) {
      visitAside(join(",", Goal.args()), make("true"), F);
    } else if (isAnyOf(Goal, {"findall", "bagof", "setof"}, 3)) {
      const Term &Inner = Goal.arg(1);
      const AbstractValue Item =
          visitAside(is(Inner, "^", 2) ? Inner.arg(1) : Inner, Goal.arg(0), F);
      unify(Goal.arg(2), {.Ground = Item.Ground}, F);
    } else if (isAnyOf(Goal, {"=", "==", "unify_with_occurs_check"}, 2)) {
      equate(Goal.arg(0), Goal.arg(1), F);
    } else if (comparisonOf(Goal) || is(Goal, "is", 2)) {
      visitArithmetic(Goal, F);
    } else if (isFiniteDomainGoal(Goal)) {
      forEachSubterm(Goal, [&](const Term &V) {
        if (V.isVariable())
          mayBind(V, Type::integer(), F);
      });
      for (const size_t Side : {0, 1})
        if (is(Goal, "#=", 2) && Goal.arg(Side).isVariable() &&
            valueOf(Goal.arg(1 - Side), F).Ground)
          ground(Goal.arg(Side), Type::integer(), F);
    } else if (!isOutput(Goal) && !isAnyOf(Goal, {"\\==", "\\=", "dif"}, 2) &&
               !is(Goal, "var", 1)) {
      applyGrounding(Goal, F);
    }
  }

  void visit(const Term &Written, ProgramPoint &F) {
    const Term Goal = Code.unqualified(Written);
    if (!F.Known || !spend(isControl(Goal) ? F.Known->size() / 8 + 1 : Goal.size()))
      return;
    ++Depth;
    const Functor Called = Goal.isCompound() ? functorOf(Goal) : Functor();
    if (Declared.find(Goal) != nullptr)
      post(Goal, F);
    else if (Goal.isCompound() && !Code.defines(Called))
      visitBuiltin(Goal, F);
    else if (Code.Predicates.contains(Called) && !Code.isOpen(Called) && Depth < MaxDepth)
      call(Goal, F);
    else
      mayBind(Goal, Type::term(), F);
    --Depth;
    if (F.Known)
      propagate(F);
  }

  /// \p Body with `X` for `Y`, wherever an outermost goal `Y = X` is the first to hold `Y`.
  static Term withoutAliases(const Term &Body, ProgramPoint &F) {
    std::map<VarId, Term> Names;
    const auto IsNew = [&](const Term &V) { return F[V].Fresh && !Names.contains(V.id()); };
    const auto Renamed = [&](const Term &V) { return Names.try_emplace(V.id(), V).first->second; };
    Terms Goals;
    for (const Term &Goal : split(",", Body)) {
      if (is(Goal, "=", 2) && Goal.arg(0).isVariable() && Goal.arg(1).isVariable()) {
        if (const size_t Side = IsNew(Goal.arg(0)) ? 0 : 1; IsNew(Goal.arg(Side))) {
          const Term Old = Renamed(Goal.arg(1 - Side));
          Names.try_emplace(Goal.arg(Side).id(), Old);
          continue;
        }
      }
      Goals.push_back(mapVariables(Goal, Renamed));
    }
    return Goals.empty() ? make("true") : join(",", Goals);
  }

  /// What the heads of \p R say of its variables.
  ProgramPoint enter(const WrittenRule &R) const {
    ProgramPoint F{&R, true, std::vector<AbstractValue>(R.Variables, {.Fresh = true})};
    const Terms Heads = R.Parts.heads();
    const std::vector<Parameter> Types = Declared.variableTypes(Heads, R.Variables);
    for (const Term &Head : Heads) {
      forEachSubterm(Head, [&](const Term &V) {
        if (V.isVariable())
          F[V] = {Types[V.id()].Ty, Types[V.id()].Ground};
      });
      for (size_t I = 0; I < Head.arity(); ++I)
        if (Head.arg(I).isVariable())
          F.Places.insert({Head.arg(I).id(), {Head, I}});
    }
    return F;
  }

  void visitRule(const WrittenRule &R, ProgramPoint &F) {
    visit(R.Guard, F);
    if (F.Known)
      visit(withoutAliases(R.Body, F), F);
  }

  Declarations &Declared;
  const Database &Code;
  const OperandAnalysis &Operands;
  std::map<Functor, std::vector<CallSummary>> Summaries;
  std::map<Functor, std::vector<const WrittenRule *>> Removers; ///< Empty unless calls run at once.
  /// The work left, in subterms visited. Once it is spent, every mode and type is dropped.
  size_t Fuel = 20000000;
  size_t Round = 0;
  size_t Depth = 0;
  bool Changed = false;
};

} // namespace

void inferModes(Declarations &Declared, const std::vector<WrittenRule> &Rules, const Database &Code,
                const OperandAnalysis &Operands) {
  const auto HasModeOrType = [](const Constraint &C) {
    return std::any_of(C.Parameters.begin(), C.Parameters.end(),
                       [](const Parameter &P) { return P.Ground || P.Ty.isScalar(); });
  };
  if (std::none_of(Declared.constraints().begin(), Declared.constraints().end(), HasModeOrType))
    return;
  Declarations InOrder = Declared;
  ModeInference(Declared, Code, Operands).run(Rules);
  Declared.adoptCallModes(Declared);
  if (std::none_of(Rules.begin(), Rules.end(), [&](const WrittenRule &R) {
        return static_cast<bool>(misleadingMode(R, Declared));
      }))
    return;
  ModeInference AsProlog(InOrder, Code, Operands);
  AsProlog.runCallsAtOnce(Rules);
  AsProlog.run(Rules);
  Declared.adoptCallModes(InOrder);
}

} // namespace chrconf::prolog
