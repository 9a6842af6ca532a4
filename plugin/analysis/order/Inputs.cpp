#include "analysis/order/Inputs.h"

#include "analysis/state/Steps.h"
#include "ir/ModuleInputs.h"
#include "theory/Conditions.h"

namespace chrconf {

Symbols addedBy(const Program &Source, RuleId Id) {
  const Terms Atoms = addedAtoms(Source.Rules[Id]);
  Symbols Added(Atoms.begin(), Atoms.end());
  const auto &Indirect = Source.FrontEnd.Used.AddedByPredicates;
  if (const auto Found = Indirect.find(Id); Found != Indirect.end())
    Added.insert(Added.end(), Found->second.begin(), Found->second.end());
  return Added;
}

Reach::Reach(const Program &Source) : Source(Source), Lacking(Source.Rules.size()) {
  for (RuleId Id = 0; Id < Source.Rules.size(); ++Id) {
    for (const Term &Head : Source.Rules[Id].heads()) {
      Users[Head].push_back(Id);
      ++Lacking[Id];
    }
  }
}

void Reach::add(const Symbol &Input) {
  for (Symbols Pending = {Input}; !Pending.empty();) {
    const Symbol Next = Pending.back();
    Pending.pop_back();
    if (!Present.insert(Next).second)
      continue;
    for (const RuleId Id : Users[Next])
      if (--Lacking[Id] == 0)
        for (const Symbol &Added : addedBy(Source, Id))
          Pending.push_back(Added);
  }
}

namespace {

/// Whether \p Other has each constructor of \p Pattern, which holds no constant.
bool hasShapeOf(const Term &Other, const Term &Pattern) {
  if (Pattern.isVariable())
    return true;
  return Pattern.arity() != 0 && Other.isCompound() && Symbol(Other) == Pattern &&
         std::equal(Other.args().begin(), Other.args().end(), Pattern.args().begin(), hasShapeOf);
}

/// Whether \p Head matches each atom that any rule could: it tests nothing but a wrapper that all
/// heads of its constraint have, as in `insert(row(_))`.
bool coversAllHeads(const Term &Head, const RuleIndex &Index, Context &Ctx) {
  size_t Occurrences = 0;
  forEachSubterm(Head, [&](const Term &T) { Occurrences += T.isVariable() ? 1 : 0; });
  if (Occurrences != variablesOf({Head}).size())
    return false;
  for (const RuleId Id : Index.users(Head))
    for (const Term &Other : Ctx.rule(Id).heads())
      if (Head.arity() != 0 && Symbol(Other) == Head && !hasShapeOf(Other, Head))
        return false;
  return true;
}

/// Whether the rules with one head remove every atom of \p Declared whose arguments have values.
bool neverStays(const Constraint &Declared, const RuleIndex &Index, Context &Ctx) {
  Terms Args;
  for (const Parameter &P : Declared.Parameters)
    Args.push_back(Term::variable(static_cast<VarId>(Args.size()), {}, P.Ty, true));
  const Term Atom = Term::compound(Declared.Symbol, Args);
  const State Alone = State::initial({Atom}, {}, static_cast<VarId>(Args.size()));
  const auto MayWait = [](const Term &T) {
    return T.is(Op::Foreign) || T.is(Op::IsNonvar) || T.is(Op::IsGround);
  };
  Terms Conditions;
  for (const RuleId Id : Index.users(Atom)) {
    const Rule &R = Ctx.rule(Id);
    if (!R.Kept.empty() || R.Removed.size() != 1 || R.PassiveHeads != 0 ||
        anySubterm(R.Guard, MayWait))
      continue;
    if (R.Guard.isTrue() && coversAllHeads(R.Removed[0], Index, Ctx))
      return true;
    for (const PreparedClause &C : Ctx.clauses(Id))
      forEachMatch(C, Alone, Ctx.Logic, Matching::Conditional, [&](const Match &Where) {
        Conditions.push_back(allOf(Where.Open));
        return true;
      });
  }
  return !Conditions.empty() && Ctx.Logic.entails({}, anyOf(Conditions));
}

std::unordered_set<Symbol> inferredInputs(const Program &Source) {
  const Usage &Used = Source.FrontEnd.Used;
  std::unordered_set<Symbol> Inputs(Used.Called.begin(), Used.Called.end());
  if (Used.IsExported)
    return Inputs;

  std::unordered_set<Symbol> Added;
  for (RuleId Id = 0; Id < Source.Rules.size(); ++Id)
    for (const Symbol &S : addedBy(Source, Id))
      Added.insert(S);
  for (const Rule &R : Source.Rules)
    for (const Term &Head : R.heads())
      if (!Added.contains(Head))
        Inputs.insert(Head);

  Reach Reached(Source);
  for (const Symbol &Input : Inputs)
    Reached.add(Input);
  for (const Rule &R : Source.Rules) {
    Terms Lacking = R.heads();
    std::erase_if(Lacking, [&Reached](const Term &Head) { return Reached.has(Head); });
    for (const Term &Head : Lacking) {
      Inputs.insert(Head);
      Reached.add(Head);
    }
  }
  return Inputs;
}

} // namespace

std::unordered_set<Symbol> transientConstraints(Context &Ctx) {
  std::unordered_set<Symbol> Transient;
  const RuleIndex Index(Ctx.Source, allRules(Ctx.Source), Ctx.Work);
  for (const Constraint &Declared : Ctx.Source.Constraints)
    Ctx.attempt(Ctx.WorkShares.inputKind(), [&] {
      if (neverStays(Declared, Index, Ctx))
        Transient.emplace(Declared.Symbol, Declared.Parameters.size());
    });
  return Transient;
}

ProgramInputs inputsOf(Context &Ctx) {
  using Origin = InOrderResult::Origin;
  const Program &Source = Ctx.Source;
  if (!Source.Declared.Inputs.empty())
    return {Source.Declared.Inputs, Origin::Declared};

  ProgramInputs Found{.From =
                          Source.FrontEnd.Used.IsExported ? Origin::Exported : Origin::Inferred};
  const std::unordered_set<Symbol> Inputs = inferredInputs(Source);
  const InputSet OfModules = inputsOfModules(Source);
  const std::unordered_set<Symbol> Transient = transientConstraints(Ctx);
  const auto IsCommand = [&](const Symbol &S) {
    return OfModules.has(S) ? contains(OfModules.Commands, S) : Transient.contains(S);
  };
  for (const Constraint &Declared : Source.Constraints)
    if (const Symbol S(Declared.Symbol, Declared.Parameters.size()); Inputs.contains(S))
      (IsCommand(S) ? Found.Set.Commands : Found.Set.Facts).push_back(S);
  return Found;
}

} // namespace chrconf
