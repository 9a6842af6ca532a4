#include "prolog/lower/Declarations.h"

#include <algorithm>
#include <utility>

namespace chrconf::prolog {

Declarations::Declarations(const ConsultedFile &File, const std::vector<WrittenRule> &Rules)
    : ChecksTypes(File.ChecksTypes) {
  for (const Term &Definition : File.Types)
    if (isAnyOf(Definition, {"--->", "=="}, 2) && Definition.arg(0).isCompound())
      Types.emplace(functorOf(Definition.arg(0)), Definition);
  for (const LocatedTerm &S : File.Declarations)
    declare(S.Value);
  for (const WrittenRule &R : Rules) {
    for (const Term &Head : R.Parts.heads())
      dropContradicted(Head);
    forEachGoal(R.Body, File.Code, [this](const Term &Goal) { dropContradicted(Goal); });
  }
  if (File.Optimizes)
    findHashKeys(Rules);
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

/// The alternatives of a type that has only constants.
static Terms enumerated(const Term &Expanded) {
  const Terms Forms = is(Expanded, "--->", 1) ? split(";", Expanded.arg(0)) : Terms();
  const auto IsConstant = [](const Term &Form) { return Form.arity() == 0; };
  return std::all_of(Forms.begin(), Forms.end(), IsConstant) ? Forms : Terms();
}

void Declarations::declare(const Term &Item) {
  Index[functorOf(Item)] = Constraints.size();
  Constraint &Declared = Constraints.emplace_back(Constraint{Item.name(), {}});
  Arguments.emplace_back();
  for (const Term &Mode : Item.args()) {
    const Term TypeName = isAnyOf(Mode, {"+", "-", "?"}, 1) ? Mode.arg(0) : make("any");
    const Term Sign = make(Mode.isCompound() && Mode.arity() <= 1 ? Mode.name() : Name("?"));
    Declared.Parameters.push_back({scalarType(expand(TypeName)), is(Sign, "+", 0)});
    Arguments.back().push_back(
        {Sign, is(Sign, "-", 0), TypeName,
         is(Sign, "+", 0) && !ChecksTypes ? enumerated(expand(TypeName)) : Terms()});
  }
}

void Declarations::dropContradicted(const Term &Atom) {
  const auto Found = Atom.isCompound() ? Index.find(functorOf(Atom)) : Index.end();
  for (size_t I = 0; Found != Index.end() && I < Atom.arity(); ++I) {
    Argument &Written = Arguments[Found->second][I];
    const Term &Arg = Atom.arg(I);
    if (Arg.isVariable())
      continue;
    if (weaken(Atom, I, {Arg.type(), true}))
      Written.TypeName = make("any");
    Written.Unbound = false;
  }
}

/// The compiler's choice of an index is certain in one case: a constraint has partners in one rule
/// only, which joins two of its atoms on plain `+` arguments, as a rule for memoisation does.
void Declarations::findHashKeys(const std::vector<WrittenRule> &Rules) {
  std::map<Functor, size_t> Partners;
  for (const WrittenRule &R : Rules)
    if (const Terms Heads = R.Parts.heads(); Heads.size() > 1)
      for (const Term &Head : Heads)
        ++Partners[functorOf(Head)];
  for (const WrittenRule &R : Rules) {
    const Terms Heads = R.Parts.heads();
    if (Heads.size() != 2 || functorOf(Heads[0]) != functorOf(Heads[1]) ||
        Partners[functorOf(Heads[0])] != 2 || !is(R.Guard, "true", 0) || R.Parts.Passive)
      continue;
    std::vector<Argument> &Written = Arguments[Index.at(functorOf(Heads[0]))];
    std::set<Term> Seen;
    bool IsPlain = true;
    for (size_t I = 0; I < Written.size(); ++I) {
      const Term &A = Heads[0].arg(I);
      const Term &B = Heads[1].arg(I);
      IsPlain &= A.isVariable() && B.isVariable() && Seen.insert(A).second &&
                 (A != B ? Seen.insert(B).second
                         : is(Written[I].Mode, "+", 0) &&
                               isAnyOf(expand(Written[I].TypeName),
                                       {"any", "int", "natural", "float", "number"}, 0));
    }
    for (size_t I = 0; IsPlain && I < Written.size(); ++I)
      Written[I].IsHashKey = Heads[0].arg(I) == Heads[1].arg(I);
  }
}

bool Declarations::isHashKey(const Term &Atom, size_t Place) const {
  return Arguments[Index.at(functorOf(Atom))][Place].IsHashKey;
}

const Term &Declarations::declaredType(const Term &Atom, size_t Place) const {
  return Arguments[Index.at(functorOf(Atom))][Place].TypeName;
}

Term Declarations::checkedType(const Term &Atom, size_t Place) const {
  return ChecksTypes ? declaredType(Atom, Place) : make("any");
}

Type commonType(const Type &A, const Type &B) {
  if (A.includes(B) || B.includes(A))
    return A.includes(B) ? A : B;
  return Type::number().includes(A) && Type::number().includes(B) ? Type::number() : Type::term();
}

bool Declarations::weaken(const Term &Atom, size_t Place, const Parameter &Given) {
  Parameter &P = Constraints[Index.at(functorOf(Atom))].Parameters[Place];
  const Parameter Old = std::exchange(P, {commonType(P.Ty, Given.Ty), P.Ground && Given.Ground});
  return Old.Ty != P.Ty || Old.Ground != P.Ground;
}

void Declarations::passOtherConstant(const Term &Atom, size_t Place) {
  Argument &Written = Arguments[Index.at(functorOf(Atom))][Place];
  Written.Constants.clear();
  Written.GetsOthers = true;
}

const Terms &Declarations::constantsAt(const Term &Atom, size_t Place) const {
  return Arguments[Index.at(functorOf(Atom))][Place].Constants;
}

void Declarations::weakenAll() {
  for (Constraint &C : Constraints)
    std::fill(C.Parameters.begin(), C.Parameters.end(), Parameter());
}

void Declarations::assume(const std::vector<Constraint> &Wanted) {
  for (size_t Id = 0; Id < Constraints.size(); ++Id) {
    for (size_t I = 0; I < Arguments[Id].size(); ++I) {
      Parameter &Old = Constraints[Id].Parameters[I];
      const Parameter &New = Wanted[Id].Parameters[I];
      if (New.Ground && !Arguments[Id][I].Unbound)
        Old = {Old.Ty.includes(New.Ty) ? New.Ty : Old.Ty, true};
    }
  }
}

void Declarations::adoptCallModes(const Declarations &InOrder) {
  for (size_t Id = 0; Id < Arguments.size(); ++Id)
    for (size_t I = 0; I < Arguments[Id].size(); ++I)
      Arguments[Id][I].GroundAtCalls |= InOrder.Constraints[Id].Parameters[I].Ground;
}

void Declarations::widenFloats() {
  for (Constraint &C : Constraints)
    for (Parameter &P : C.Parameters)
      if (P.Ty.is(TypeKind::Float))
        P.Ty = Type::number();
}

bool Declarations::misleadsCompiler(const Term &Atom, size_t Place) const {
  const size_t Id = Index.at(functorOf(Atom));
  const Term &Mode = Arguments[Id][Place].Mode;
  return Arguments[Id][Place].GetsOthers || is(Mode, "-", 0) ||
         (is(Mode, "+", 0) && !Arguments[Id][Place].GroundAtCalls);
}

Term Declarations::modesOf(const Term &Atom) const {
  Terms Modes;
  for (const Argument &Written : Arguments[Index.at(functorOf(Atom))])
    Modes.push_back(Written.GetsOthers ? make(Written.Mode.name(), {Written.TypeName})
                                       : Written.Mode);
  return make(Atom.name(), std::move(Modes));
}

std::vector<Parameter> Declarations::variableTypes(const Terms &Heads, VarId Variables) const {
  std::vector<Parameter> All(Variables);
  for (const Term &Head : Heads) {
    for (size_t I = 0; I < Head.arity(); ++I) {
      const Parameter &Place = find(Head)->Parameters[I];
      forEachSubterm(Head.arg(I), [&](const Term &V) {
        if (V.isVariable())
          All[V.id()].Ground |= Place.Ground;
      });
      if (Head.arg(I).isVariable() && All[Head.arg(I).id()].Ty.includes(Place.Ty))
        All[Head.arg(I).id()].Ty = Place.Ty;
    }
  }
  return All;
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

bool Declarations::excludes(const Term &TypeName, const Term &Value) const {
  size_t Fuel = limits::RuleNodes;
  return !hasType(Value, TypeName, Fuel) && Fuel > 0;
}

bool Declarations::areDisjoint(const Term &A, const Term &B) const {
  if (A == B)
    return false;
  const Term First = expand(A);
  const Term Second = expand(B);
  if (!is(First, "--->", 1))
    return is(Second, "--->", 1) ? areDisjoint(B, A)
                                 : !scalarType(First).overlaps(scalarType(Second));
  const Terms Forms = split(";", First.arg(0));
  return std::all_of(Forms.begin(), Forms.end(), [&](const Term &Form) {
    return !isInexact(Form) &&
           excludes(B, Form.isCompound()
                           ? Form.withArgs(Terms(Form.arity(), Term::variable(0, "_")))
                           : Form);
  });
}

bool Declarations::admits(const Term &Atom) const {
  const auto Found = Index.find(functorOf(Atom));
  size_t Fuel = limits::RuleNodes;
  for (size_t I = 0; Found != Index.end() && I < Atom.arity(); ++I) {
    const Argument &Written = Arguments[Found->second][I];
    if ((Written.Unbound && !Atom.arg(I).isVariable()) ||
        (is(Written.Mode, "+", 0) && Atom.arg(I).hasVariables()) ||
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
    // Bit 0 of `Count` picks the values of the even arguments and bit 1 those of the odd ones, so
    // that every argument varies.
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
      if (const Term &TypeName = Arguments[Place][I].TypeName;
          is(expand(TypeName), "--->", 1) || is(expand(TypeName), "float", 0))
        if (Terms Values = valuesOf(TypeName, Depth, Fuel); !Values.empty())
          All[indicator(F) + ":" + std::to_string(I)] = std::move(Values);
  return All;
}

std::vector<ArgumentType> Declarations::argumentTypes() const {
  std::vector<ArgumentType> All;
  for (size_t Id = 0; Id < Constraints.size(); ++Id) {
    const auto Arity = static_cast<uint32_t>(Arguments[Id].size());
    for (uint32_t Place = 0; Place < Arity; ++Place) {
      const Parameter &Held = Constraints[Id].Parameters[Place];
      const Term Expanded = expand(Arguments[Id][Place].TypeName);
      const Terms Constants = enumerated(Expanded);
      const auto IsUnclear = [](const Term &T) {
        return T.isVariable() || isInexact(T) || isFloat(T);
      };
      const bool IsNatural =
          isAnyOf(Expanded, {"natural", "dense_int"}, 0) && Held.Ty == Type::integer();
      if (Held.Ground && (IsNatural || !Constants.empty()) &&
          std::none_of(Constants.begin(), Constants.end(), IsUnclear))
        All.push_back({Constraints[Id].Symbol, Arity, Place, Constants});
    }
  }
  return All;
}

Terms Declarations::written() const {
  Terms All;
  for (size_t I = 0; I < Constraints.size(); ++I) {
    Terms Modes;
    for (const Argument &Written : Arguments[I])
      Modes.push_back(make(Written.Unbound ? "-" : "?", {Written.Mode, Written.TypeName}));
    All.push_back(make(Constraints[I].Symbol, std::move(Modes)));
  }
  for (const auto &Entry : Types)
    All.push_back(Entry.second);
  return All;
}

} // namespace chrconf::prolog
