#include "prolog/lower/Declarations.h"

#include <algorithm>

namespace chrconf::prolog {

Declarations::Declarations(const Unit &File, const std::vector<WrittenRule> &Rules) {
  for (const Term &Definition : File.Types)
    if (isAnyOf(Definition, {"--->", "=="}, 2) && Definition.arg(0).isCompound())
      Types.emplace(functorOf(Definition.arg(0)), Definition);
  for (const Stated &S : File.Declarations)
    declare(S.Value);
  for (const WrittenRule &R : Rules)
    relax(R, File.Code);
}

Term Declarations::expand(Term TypeName) const {
  constexpr int MaxAliases = 32;
  for (int Step = 0; Step < MaxAliases && TypeName.isCompound(); ++Step) {
    const auto Found = Types.find(functorOf(TypeName));
    if (Found == Types.end())
      return TypeName;
    const Terms &Formals = Found->second.arg(0).args();
    const Term Meaning = mapVariables(Found->second.arg(1), [&](const Term &V) {
      const auto Place = std::find(Formals.begin(), Formals.end(), V);
      return Place == Formals.end() ? make("any") : TypeName.arg(Place - Formals.begin());
    });
    if (Meaning.size() > limits::Nesting)
      break;
    if (is(Found->second, "--->", 2))
      return make("--->", {Meaning});
    TypeName = Meaning;
  }
  return make("any");
}

static Type scalarType(const Term &Expanded) {
  if (isAnyOf(Expanded, {"int", "natural", "dense_int"}, 0))
    return Type::integer();
  if (is(Expanded, "float", 0))
    return Type::floating();
  return is(Expanded, "number", 0) ? Type::number() : Type::term();
}

void Declarations::declare(const Term &Item) {
  Index[functorOf(Item)] = Constraints.size();
  Constraint &Declared = Constraints.emplace_back(Constraint{Item.name(), {}});
  Arguments.emplace_back();
  for (const Term &Mode : Item.args()) {
    const Term TypeName = isAnyOf(Mode, {"+", "-", "?"}, 1) ? Mode.arg(0) : make("any");
    Declared.Parameters.push_back(
        {scalarType(expand(TypeName)), is(Mode, "+", 0) || is(Mode, "+", 1)});
    Arguments.back().push_back({is(Mode, "-", 0) || is(Mode, "-", 1), TypeName});
  }
}

void Declarations::relax(const WrittenRule &R, const Database &Code) {
  std::vector<bool> Seen(R.Variables); // In a head, or in a goal that may give it a value.
  const auto HasUnbound = [&Seen](const Term &Root) {
    return anySubterm(Root, [&](const Term &T) { return T.isVariable() && !Seen[T.id()]; });
  };
  const auto Check = [&](const Term &Goal, bool Posted) {
    const auto Found = Goal.isCompound() ? Index.find(functorOf(Goal)) : Index.end();
    for (size_t I = 0; Found != Index.end() && I < Goal.arity(); ++I) {
      Parameter &P = Constraints[Found->second].Parameters[I];
      Argument &Written = Arguments[Found->second][I];
      const Term &Arg = Goal.arg(I);
      if (!Arg.isVariable() && !P.Ty.includes(Arg.type())) {
        P.Ty = isNumber(Arg) ? Type::number() : Type::term();
        Written.TypeName = make("any");
      }
      Written.Unbound &= Arg.isVariable();
      if (Posted && HasUnbound(Arg))
        P.Ground = false;
    }
    // A constraint may stay in the store and bind nothing, and so may an equation.
    if (Posted && (Found != Index.end() || is(Goal, "dif", 2) ||
                   (is(Goal, "=", 2) && HasUnbound(Goal.arg(0)) && HasUnbound(Goal.arg(1)))))
      return;
    forEachSubterm(Goal, [&](const Term &T) {
      if (T.isVariable())
        Seen[T.id()] = true;
    });
  };
  for (const Term &Head : R.Parts.heads())
    Check(Head, false);
  for (const Term &Part : {R.Guard, R.Body})
    forEachGoal(Part, Code, [&](const Term &Goal) { Check(Goal, true); });
}

const Constraint *Declarations::find(const Term &Atom) const {
  const auto Found = Atom.isCompound() ? Index.find(functorOf(Atom)) : Index.end();
  return Found == Index.end() ? nullptr : &Constraints[Found->second];
}

bool Declarations::hasType(const Term &Value, const Term &TypeName, size_t &Fuel) const {
  if (Value.isVariable())
    return true;
  if (Fuel == 0)
    return false;
  --Fuel;
  const Term Expanded = expand(TypeName);
  if (isAnyOf(Expanded, {"natural", "dense_int"}, 0))
    return isInteger(Value) && Value.intValue() >= 0;
  if (!is(Expanded, "--->", 1))
    return scalarType(Expanded).includes(Value.type());
  for (const Term &Form : split(";", Expanded.arg(0))) {
    bool Fits = Value.isCompound() ? Form.isCompound() && functorOf(Form) == functorOf(Value)
                                   : Form == Value;
    for (size_t I = 0; Fits && I < Value.arity(); ++I)
      Fits = hasType(Value.arg(I), Form.arg(I), Fuel);
    if (Fits)
      return true;
  }
  return false;
}

bool Declarations::admits(const Term &Atom) const {
  const auto Found = Index.find(functorOf(Atom));
  size_t Fuel = limits::RuleNodes;
  for (size_t I = 0; Found != Index.end() && I < Atom.arity(); ++I) {
    const Argument &Written = Arguments[Found->second][I];
    if ((Written.Unbound && !Atom.arg(I).isVariable()) ||
        !hasType(Atom.arg(I), Written.TypeName, Fuel))
      return false;
  }
  return true;
}

Terms Declarations::valuesOf(const Term &TypeName, size_t Depth, size_t &Fuel) const {
  constexpr size_t PerConstructor = 4;
  constexpr size_t Most = 12;
  const Term Expanded = expand(TypeName);
  if (is(Expanded, "float", 0))
    return {Term::floating(1), Term::floating(0.5), Term::floating(0)};
  if (!is(Expanded, "--->", 1))
    return {Term::integer(1), Term::integer(2), Term::integer(0)};
  Terms Values;
  for (const Term &Form : split(";", Expanded.arg(0))) {
    if (Form.arity() == 0 && !isInexact(Form) && Values.size() < Most)
      Values.push_back(Form);
    if (Form.arity() == 0 || Depth == 0 || Fuel < Form.size() || Values.size() >= Most)
      continue;
    Fuel -= Form.size();
    std::vector<Terms> Choices;
    for (const Term &Arg : Form.args())
      Choices.push_back(valuesOf(Arg, Depth - 1, Fuel));
    if (std::any_of(Choices.begin(), Choices.end(), [](const Terms &C) { return C.empty(); }))
      continue;
    // Each bit of the count moves every other argument on, so that the values differ in each.
    for (size_t Count = 0; Count < PerConstructor; ++Count) {
      Terms Args;
      for (const Terms &C : Choices)
        Args.push_back(C[((Count >> (Args.size() % 2)) & 1U) % C.size()]);
      if (const Term Value = Form.withArgs(Args);
          Value.size() < limits::Heads &&
          std::find(Values.begin(), Values.end(), Value) == Values.end())
        Values.push_back(Value);
    }
  }
  return Values;
}

std::map<Name, Terms> Declarations::samples() const {
  constexpr size_t Depth = 3;
  size_t Fuel = limits::RuleNodes;
  std::map<Name, Terms> All;
  for (const auto &[F, Place] : Index)
    for (size_t I = 0; I < F.second; ++I)
      if (const Term &TypeName = Arguments[Place][I].TypeName; is(expand(TypeName), "--->", 1))
        if (Terms Values = valuesOf(TypeName, Depth, Fuel); !Values.empty())
          All[indicator(F) + ":" + std::to_string(I)] = std::move(Values);
  return All;
}

Terms Declarations::written() const {
  Terms All;
  for (size_t I = 0; I < Constraints.size(); ++I) {
    Terms Modes;
    for (const Argument &Written : Arguments[I])
      Modes.push_back(make(Written.Unbound ? "-" : "?", {Written.TypeName}));
    All.push_back(make(Constraints[I].Symbol, std::move(Modes)));
  }
  for (const auto &Entry : Types)
    All.push_back(Entry.second);
  return All;
}

} // namespace chrconf::prolog
