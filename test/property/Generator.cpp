#include "Generator.h"

#include "Interpreter.h"
#include "RuleWriter.h"

#include <algorithm>

namespace chrconf::property {
namespace {

/// Rules with unrelated heads rarely have peaks that join, so some are modelled on an earlier one.
Rule randomRule(const Program &Source, const Type &Integer, bool MayPropagate, RandomSource &Rng) {
  RuleWriter Writer(Source, Integer, Rng);
  Rule Out{.Label = "r" + std::to_string(Source.Rules.size())};
  Terms Heads;
  if (!Source.Rules.empty() && Rng.percent(25)) {
    const Rule Model = Rng.among(Source.Rules);
    Writer.adopt(Heads = Model.heads());
    const bool Negates = !Model.Guard.isTrue() && !Model.Guard.is(Op::Same) && Rng.percent(50);
    Out.Guard = Negates ? Term::operation(Op::Not, {Model.Guard}) : Writer.guard(60);
  } else if (Rng.percent(8)) {
    Out.Kept = Out.Removed = Writer.heads(1);
    return Out;
  } else {
    Heads = Writer.heads(Rng.among<size_t>({1, 1, 1, 1, 2, 2, 2, 3}));
    Out.Guard = Writer.guard(Integer.Bits == 0 ? 20 : 55);
  }
  const bool Propagates = MayPropagate && Rng.percent(35);
  const size_t Kept = Propagates ? Heads.size() : Rng.percent(50) ? Rng.below(Heads.size()) : 0;
  Out.Kept.assign(Heads.begin(), Heads.begin() + static_cast<ptrdiff_t>(Kept));
  Out.Removed.assign(Heads.begin() + static_cast<ptrdiff_t>(Kept), Heads.end());
  Out.Body = Writer.body(Propagates ? 1 : Rng.among<size_t>({0, 0, 1, 1, 1, 1, 2, 2}));
  if (!Propagates && Rng.percent(12))
    Writer.makeCounter(Out);
  return Out;
}

/// Adds rules that rewrite each atom to one of a later constraint, under guards that may or may not
/// cover all its values. Such a program is confluent, or fails to be in only a few cases.
void addLayeredRules(Program &Out, const Type &Integer, RandomSource &Rng) {
  const size_t Last = Out.Constraints.size() - 1;
  Out.Constraints[Last].Parameters.clear();
  for (size_t Level = 0; Level < Last; ++Level) {
    const Terms Heads = {RuleWriter(Out, Integer, Rng).head(Out.Constraints[Level])};
    Term Guard = Term::boolean(true);
    for (size_t Count = 0; Count < (Level + 1 == Last || Rng.percent(70) ? 2U : 1U); ++Count) {
      RuleWriter Writer(Out, Integer, Rng);
      Writer.adopt(Heads);
      const bool Negates = !Guard.isTrue() && !Guard.is(Op::Same) && Rng.percent(65);
      Guard = Negates ? Term::operation(Op::Not, {Guard}) : Writer.guard(Level == 0 ? 40 : 90);
      const size_t Next = Count == 0 ? Level + 1 : Level + 1 + Rng.below(Last - Level);
      Out.Rules.push_back({.Label = "r" + std::to_string(Out.Rules.size()),
                           .Removed = Heads,
                           .Guard = Guard,
                           .Body = {Writer.atom(Out.Constraints[Next])}});
    }
  }
}

/// Adds the rule that undoes \p R, if that is a rule. Cycles need decreasing diagrams.
void addInverse(Program &Out, Rule R) {
  Terms Typed; // The variables that the new heads give their own types.
  for (const Term &Goal : R.Body) {
    if (!Goal.isCompound() || Goal.hasOperations())
      return;
    for (size_t I = 0; I < Goal.arity(); ++I) {
      const auto &[Ty, Ground] = Out.findConstraint(Goal)->Parameters[I];
      for (const Term &V : variablesOf({Goal.arg(I)}))
        if (V.type() == Ty && V.isGround() == Ground)
          Typed.push_back(V);
    }
  }
  std::swap(R.Removed, R.Body);
  for (const Term &V : variablesOf({Term::compound("", R.heads()), Term::compound("", R.Body)}))
    if (V.isGround() && std::count(Typed.begin(), Typed.end(), V) == 0)
      return;
  R.Label += "_back";
  R.Guard = Term::boolean(true);
  if (!R.Removed.empty())
    Out.Rules.push_back(R);
}

Term randomValue(const Parameter &P, bool Integers, RandomSource &Rng) {
  if (P.Ty.isScalar() || (Integers && Rng.percent(40)))
    return smallInteger(P.Ty.isScalar() ? P.Ty : Type::integer(64), Rng);
  if (Rng.percent(15))
    return Term::compound("f", {randomValue(P, Integers, Rng)});
  if (P.Ground || Rng.percent(35))
    return constant(Rng);
  const auto Id = static_cast<VarId>(Rng.below(4));
  return Term::variable(Id, "Q" + std::to_string(Id));
}

} // namespace

Program randomProgram(RandomSource &Rng) {
  const Type Integer =
      Rng.among<Type>({Type::integer(), Type::integer(), Type::integer(32), Type::integer(32),
                       Type::integer(64), Type::integer(32, false)});
  std::vector<Parameter> ParameterChoices = {{Integer, true}};
  if (Integer.Bits == 0) // No arithmetic.
    ParameterChoices = {{}, {}, {}, {Type::term(), true}};
  if (Integer.Bits == 64)
    ParameterChoices = {{Integer, true}, {}, {Type::term(), true}};

  Program Out{.Label = "random"};
  for (size_t I = 0, Count = 2 + Rng.below(3); I < Count; ++I) {
    Constraint &Declared = Out.Constraints.emplace_back();
    Declared.Symbol = std::string(1, static_cast<char>('p' + I));
    for (size_t Arity = Rng.among<size_t>({0, 1, 1, 1, 2}); Arity > 0; --Arity)
      Declared.Parameters.push_back(Rng.among(ParameterChoices));
  }
  const bool MayPropagate = Rng.percent(40);
  size_t Rules = Rng.among<size_t>({1, 2, 2, 2, 3, 3, 4, 5});
  if (Out.Constraints.size() > 2 && Rng.percent(40)) {
    addLayeredRules(Out, Integer, Rng);
    Rules /= 4;
  }
  for (; Rules > 0; --Rules)
    Out.Rules.push_back(randomRule(Out, Integer, MayPropagate, Rng));
  for (size_t I = Rng.percent(20) ? Out.Rules.size() : 0; I > 0; --I)
    addInverse(Out, Out.Rules[I - 1]);
  for (size_t Count = Rng.among<size_t>({0, 0, 0, 0, 0, 1, 1, 2}); Count > 0; --Count) {
    RuleWriter Writer(Out, Integer, Rng);
    const Terms Atoms = Writer.heads(Rng.among<size_t>({1, 2, 2, 2}));
    Out.Declared.Invariants.push_back({{}, Atoms, Writer.guard(Atoms.size() == 1 ? 100 : 30)});
  }
  return Out;
}

Terms randomQuery(const Program &Source, RandomSource &Rng) {
  const bool Integers = Rng.percent(50);
  Terms Atoms;
  for (size_t Rules = Rng.percent(25) ? 3 : 2; Rules > 0; --Rules) {
    const Terms Heads = Source.Rules[Rng.below(Source.Rules.size())].heads();
    Terms Unused = Atoms;
    Rng.shuffle(Unused);
    Environment Values;
    for (const Term &Head : Heads) {
      const auto Shared = std::find_if(Unused.begin(), Unused.end(), [&](const Term &Atom) {
        Environment Trial = Values;
        return Rng.percent(70) && match(Head, Atom, Trial);
      });
      if (Shared != Unused.end()) {
        match(Head, *Shared, Values);
        Unused.erase(Shared);
        continue;
      }
      for (const Term &V : variablesOf({Head}))
        if (!Values.contains(V.id()))
          Values[V.id()] = randomValue({V.type(), V.isGround()}, Integers, Rng);
      Atoms.push_back(mapVariables(Head, [&Values](const Term &V) { return Values[V.id()]; }));
    }
  }
  return Atoms;
}

} // namespace chrconf::property
