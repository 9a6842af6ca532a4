#include "prolog/lower/Lowering.h"

#include "prolog/lower/MisleadingMode.h"

#include <algorithm>

namespace chrconf::prolog {

Term conjunction(const Terms &Parts) {
  Terms Flat;
  for (const Term &Part : Parts) {
    if (Part.is(Op::And))
      Flat.insert(Flat.end(), Part.args().begin(), Part.args().end());
    else if (!Part.isTrue())
      Flat.push_back(Part);
  }
  if (Flat.size() < 2)
    return Flat.empty() ? Term::boolean(true) : Flat[0];
  return Term::operation(Op::And, std::move(Flat));
}

Term effectOf(const Term &Goal) {
  return Term::operation(Op::Effect, Type::term(), Goal.args(), Goal.name());
}

bool Lowering::spend(size_t Work) {
  File.Fuel -= std::min(File.Fuel, Work);
  return File.Fuel > 0;
}

bool Lowering::isBuiltin(const Term &Goal) const {
  return Goal.isCompound() && !File.Code.defines(functorOf(Goal));
}

bool Lowering::hasCut(const Term &Goal) const {
  bool Found = false;
  forEachGoal(Goal, File.Code, [&Found](const Term &Part) { Found |= is(Part, "!", 0); });
  return Found;
}

bool Lowering::escapes(const Term &Goal, const Rest &After) {
  std::set<VarId> Locals;
  for (const Term &V : Known.freshIn(Goal))
    Locals.insert(V.id());
  const auto IsLocal = [&](const Term &T) { return T.isVariable() && Locals.contains(T.id()); };
  for (const Rest *Part = &After; Part != nullptr && !Locals.empty(); Part = Part->Next)
    for (const Term &Later : Part->Goals)
      if (!spend(Later.size()) || anySubterm(Later, IsLocal))
        return true;
  return false;
}

Term Lowering::unfold(const Term &Call) {
  constexpr size_t MaxClauses = 16;
  constexpr size_t MaxDepth = 4;
  constexpr size_t MaxSize = 400;
  const Functor F = functorOf(Call);
  const auto Found = File.Code.Predicates.find(F);
  if (Found == File.Code.Predicates.end() || File.Code.isOpen(F) ||
      File.Code.Constraints.contains(F) || Found->second.size() > MaxClauses ||
      Unfolding.size() >= MaxDepth || std::count(Unfolding.begin(), Unfolding.end(), F) > 0)
    return {};
  Terms Alternatives;
  for (const PredicateClause &C : Found->second) {
    if (UnfoldedSize + C.Head.size() + C.Body.size() > MaxSize || hasCut(C.Body))
      return {};
    Terms Values(C.Variables);
    const auto Rename = [&](const Term &V) {
      Term &Value = Values[V.id()];
      if (!Value)
        Value = Known.addLocal(V.name(), File.Operands.operand(&C, V.id()));
      return Value;
    };
    Terms Goals;
    for (size_t I = 0; I < Call.arity(); ++I) {
      const Term &Formal = C.Head.arg(I);
      if (Formal.isVariable() && !Values[Formal.id()])
        Values[Formal.id()] = Call.arg(I);
      else
        Goals.push_back(make("=", {Call.arg(I), mapVariables(Formal, Rename)}));
    }
    Goals.push_back(mapVariables(C.Body, Rename));
    Alternatives.push_back(join(",", Goals));
    UnfoldedSize += Alternatives.back().size();
    if (UnfoldedSize > MaxSize || hasCut(Goals.back()))
      return {};
    // The `true` keeps a bare `->` from becoming an if-then-else within the disjunction.
    Alternatives.back() = make(",", {make("true"), Alternatives.back()});
  }
  return join(";", Alternatives);
}

Term Lowering::isolate(const Term &Goal, Terms &Links) {
  std::map<VarId, Term> Renamed;
  for (const Term &V : Known.freshIn(Goal)) {
    Renamed[V.id()] = Known.addLocal(V.name().str() + "0", Known[V].AsOperand);
    Links.push_back(make("=", {V, Renamed[V.id()]}));
  }
  return mapVariables(Goal, [&](const Term &V) {
    const auto Found = Renamed.find(V.id());
    return Found == Renamed.end() ? V : Found->second;
  });
}

/// Gives the variables of \p R their types, and numbers them without gaps.
static void finish(Rule &R, const std::vector<Parameter> &Types) {
  std::map<VarId, Term> Renamed;
  const auto Retype = [&](const Term &V) {
    Term &New = Renamed[V.id()];
    if (!New) {
      const Parameter P = V.id() < Types.size() ? Types[V.id()] : Parameter();
      New = Term::variable(static_cast<VarId>(Renamed.size() - 1), V.name(), P.Ty, P.Ground);
    }
    return New;
  };
  for (Terms *Heads : {&R.Kept, &R.Removed})
    for (Term &Head : *Heads)
      Head = mapVariables(Head, Retype);
  R.Guard = mapVariables(R.Guard, Retype);
  for (Term &Goal : R.Body)
    Goal = mapVariables(Goal, Retype);
}

Rule Lowering::lower(const WrittenRule &Written, const void *Owner) {
  Rule R = Written.Parts;
  const Terms Heads = R.heads();
  const std::vector<Parameter> Types = File.Declared.variableTypes(Heads, Written.Variables);
  for (VarId Id = 0; Id < Written.Variables; ++Id)
    Known.add(File.Operands.operand(Owner, Id));
  forEachSubterm(make("heads", Heads), [&](const Term &V) {
    if (!V.isVariable())
      return;
    Known.raise(V, Types[V.id()].Ground ? Binding::Ground : Binding::Open);
    if (Types[V.id()].Ty.isScalar())
      Known.holdsNumber(V, Types[V.id()].Ty);
  });

  R.Guard = guard(Written.Guard, {{&Written.Body, 1}}, true);
  R.Body = Prologue;
  body(Written.Body, R.Body);
  finish(R, Types);
  return R;
}

Rule Lowering::lowerRule(const WrittenRule &Written, FileFacts &File) {
  const Term Modes =
      File.Use == Purpose::Checking ? misleadingMode(Written, File.Declared) : Term();
  const bool Locked = File.LocksGuards && !Modes;
  Rule R = Lowering(File, Locked ? OnBinding::Fails : OnBinding::Succeeds).lower(Written, &Written);
  // `unproved_mode` always succeeds when it is run, but as a foreign goal it prevents a proof.
  if (Modes)
    R.Guard = conjunction({Term::operation(Op::Foreign, {Modes}), R.Guard});
  return R;
}

Rule Lowering::lowerInvariant(const WrittenRule &Written, const void *Owner, FileFacts &File) {
  return Lowering(File, OnBinding::Waits).lower(Written, Owner);
}

} // namespace chrconf::prolog
