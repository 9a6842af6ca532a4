#include "prolog/lower/Coverage.h"

#include "ir/Arithmetic.h"
#include "prolog/solve/Arithmetic.h"

#include <algorithm>
#include <cmath>

namespace chrconf::prolog {
namespace {

/// How one value can compare with another. These are the bits of a set.
enum Outcome : uint8_t { Less = 1, Equal = 2, Greater = 4, Unordered = 8 };
constexpr unsigned Ordered = Less | Equal | Greater;
constexpr unsigned Any = Ordered | Unordered;

unsigned outcomesOf(Op Comparison) {
  const auto If = [Comparison](double A, double B, Outcome Found) {
    return compareValues(Comparison, A, B) ? unsigned{Found} : 0U;
  };
  return If(0, 1, Less) | If(0, 0, Equal) | If(1, 0, Greater) | If(0, NAN, Unordered);
}

Outcome outcomeOf(const Term &A, const Term &B) {
  if (A == B)
    return Equal;
  if (!isInteger(A) || !isInteger(B))
    return Unordered;
  return A.intValue() < B.intValue() ? Less : Greater;
}

/// \p T without its arguments.
Term shapeOf(const Term &T) { return T.isCompound() ? T.withArgs(Terms(T.arity(), make("_"))) : T; }

/// Passes if `Subject`, which is computed from the atom, compares with `Value` in one of these
/// ways.
struct Test {
  Term Subject;
  Term Value;
  unsigned Passing;
};

/// What one rule demands of the atom.
using Row = std::vector<Test>;

/// Tries every combination of cases. Subjects are taken as independent, which only adds cases.
class Coverage {
public:
  Coverage(const Declarations &Declared, const Database &Code, const OperandAnalysis &Operands)
      : Declared(Declared), Code(Code), Operands(Operands) {}

  /// Leaves out a rule that demands something other than a test.
  void add(const WrittenRule &R, const std::vector<bool> &Ground) {
    const Term &Head = R.Parts.Removed.front();
    Current = &R;
    Paths.clear();
    Tests.clear();
    for (size_t I = 0; I < Head.arity(); ++I) {
      const Term &Arg = Head.arg(I);
      const Term Path = make("$argument", {Term::integer(I)});
      if (Declared.find(Head)->Parameters[I].Ty.is(TypeKind::Integer))
        Integers.insert(Path);
      if (Ground[I] ? !match(Arg, Path, Declared.checkedType(Head, I))
                    : !Arg.isVariable() || !Paths.emplace(Arg.id(), Term()).second)
        return;
    }
    const Terms Goals = split(",", R.Guard);
    if (std::all_of(Goals.begin(), Goals.end(), [this](const Term &G) { return ask(G, false); }))
      Rows.push_back(Tests);
  }

  bool isComplete() { return covers(Rows); }

private:
  bool match(const Term &Pattern, const Term &Path, const Term &TypeName) {
    const Term Expanded = Declared.expand(TypeName);
    const Terms Forms = is(Expanded, "--->", 1) ? split(";", Expanded.arg(0)) : Terms();
    if (is(Expanded, "natural", 0))
      Naturals.insert(Path);
    if (isAnyOf(Expanded, {"int", "natural"}, 0))
      Integers.insert(Path);
    for (const Term &Form : Forms)
      Alternatives[Path].insert(shapeOf(Form));
    if (Pattern.isVariable())
      return Paths.emplace(Pattern.id(), Path).second;
    const Term Shape = shapeOf(Pattern);
    require({Path, Shape, Equal});
    const auto Form = std::find_if(Forms.begin(), Forms.end(),
                                   [&Shape](const Term &F) { return shapeOf(F) == Shape; });
    for (size_t I = 0; I < Pattern.arity(); ++I)
      if (!match(Pattern.arg(I), make("$part", {Path, Shape, Term::integer(I)}),
                 Form == Forms.end() ? make("any") : Form->arg(I)))
        return false;
    return !isInexact(Pattern);
  }

  bool isIntegral(const Term &T) const {
    if (T.isVariable())
      return Integers.contains(Paths.at(T.id())) ||
             Operands.operand(Current, T.id()) == OperandKind::Integer;
    if (!T.isCompound())
      return isInteger(T);
    return (classifyFunction(T) == Numeric::Generic || classifyFunction(T) == Numeric::Integral) &&
           !mayGiveFloat(T) &&
           std::all_of(T.args().begin(), T.args().end(), [&](auto &A) { return isIntegral(A); });
  }

  bool ask(const Term &Goal, bool Negated) {
    if (is(Goal, "\\+", 1))
      return ask(Goal.arg(0), !Negated);
    if (isAnyOf(Goal, {"true", "!"}, 0))
      return !Negated;
    const std::optional<Op> Comparison = comparisonOf(Goal);
    const bool Differs = isAnyOf(Goal, {"\\==", "\\="}, 2);
    const auto Varies = [this](const Term &T) {
      return T.isVariable() ? !Paths.contains(T.id()) || !Paths.at(T.id())
                            : isInexact(T) || classifyFunction(T) == Numeric::Impure;
    };
    if ((!Comparison && !Differs && !isAnyOf(Goal, {"==", "="}, 2)) || anySubterm(Goal, Varies) ||
        Code.defines(functorOf(Goal)) || Operands.passesImpureData())
      return false;

    unsigned Passing = Comparison ? outcomesOf(*Comparison)
                       : Differs  ? Any - Equal
                                  : unsigned{Equal};
    if (Negated)
      Passing = Any - Passing;
    Terms Sides = mapVariables(Goal, [this](const Term &V) { return Paths.at(V.id()); }).args();
    const auto IsConstant = [&](size_t Side) {
      return isInteger(Goal.arg(Side)) || (!Comparison && isAtom(Goal.arg(Side)));
    };
    if (IsConstant(0) || (!IsConstant(1) && Sides[1] < Sides[0])) {
      std::swap(Sides[0], Sides[1]);
      Passing = (Passing & (Equal | Unordered)) | ((Passing & Less) != 0 ? Greater : 0) |
                ((Passing & Greater) != 0 ? Less : 0);
    }
    const bool Integral = Comparison && isIntegral(Goal.arg(0)) && isIntegral(Goal.arg(1));
    const bool HasVariable = Goal.arg(0).isVariable() || Goal.arg(1).isVariable();
    if ((Integral || (!Comparison && HasVariable)) && (IsConstant(0) || IsConstant(1))) {
      require({Sides[0], Sides[1], Integral ? Passing & Ordered : Passing});
      return true;
    }
    const Term Difference = make(Comparison ? "difference" : "distance", Sides);
    require({Difference, Term::integer(0), Passing});
    if (!Integral)
      Cases[Difference].insert(make("nan"));
    return true;
  }

  /// Adds \p T to the rule's tests, with cases on each side of it.
  void require(const Test &T) {
    Tests.push_back(T);
    std::set<Term> &Into = Cases[T.Subject];
    if (!isInteger(T.Value)) {
      Into.insert({T.Value, make("other", {T.Subject})});
      return;
    }
    for (const Int Near : {T.Value.intValue() - 1, T.Value.intValue(), T.Value.intValue() + 1})
      Into.insert(Term::integer(Naturals.contains(T.Subject) ? std::max<Int>(Near, 0) : Near));
  }

  bool covers(const std::vector<Row> &Left) {
    if (std::any_of(Left.begin(), Left.end(), std::mem_fn(&Row::empty)))
      return true;
    if (Left.empty())
      return false;
    const Term &Subject = Left.front().front().Subject;
    for (const Term &Case : (Alternatives.contains(Subject) ? Alternatives : Cases).at(Subject)) {
      std::vector<Row> Rest;
      for (Row Demands : Left) {
        if (Fuel <= Demands.size())
          return false;
        Fuel -= Demands.size();
        bool Passes = true;
        std::erase_if(Demands, [&](const Test &T) {
          Passes &= T.Subject != Subject || (T.Passing & outcomeOf(Case, T.Value)) != 0;
          return T.Subject == Subject;
        });
        if (Passes)
          Rest.push_back(std::move(Demands));
      }
      if (!covers(Rest))
        return false;
    }
    return true;
  }

  const Declarations &Declared;
  const Database &Code;
  const OperandAnalysis &Operands;
  std::vector<Row> Rows;
  std::map<Term, std::set<Term>> Cases;        ///< For each subject, values that stand for all.
  std::map<Term, std::set<Term>> Alternatives; ///< Its only shapes, if its type lists them.
  std::set<Term> Integers;
  std::set<Term> Naturals;
  size_t Fuel = 50000; ///< In tests tried.

  const WrittenRule *Current = nullptr;
  std::map<VarId, Term> Paths; ///< Where in the atom each variable is. Null if it may be unbound.
  Row Tests;
};

} // namespace

bool isAlwaysRemoved(const std::vector<const WrittenRule *> &Rules, const std::vector<bool> &Ground,
                     const Declarations &Declared, const Database &Code,
                     const OperandAnalysis &Operands) {
  Coverage Cases(Declared, Code, Operands);
  for (const WrittenRule *R : Rules)
    if (R->Parts.heads().size() == 1 && !R->Parts.Passive)
      Cases.add(*R, Ground);
  return Cases.isComplete();
}

} // namespace chrconf::prolog
