#include "Transformations.h"

#include <array>

namespace chrconf::property {

Program reordered(Program Source, RandomSource &Rng) {
  Rng.shuffle(Source.Rules);
  Rng.shuffle(Source.Declared.Invariants);
  for (Rule &R : Source.Rules) {
    Rng.shuffle(R.Kept);
    Rng.shuffle(R.Removed);
  }
  for (Invariant &Never : Source.Declared.Invariants)
    Rng.shuffle(Never.Atoms);
  return Source;
}

namespace {

struct Renaming {
  RandomSource &Rng;
  std::map<Name, Name> Names = {};
  std::map<VarId, VarId> Numbers = {};

  /// The prefix changes the order of the names, and their hashes.
  Name name(Name Old) {
    return Names.emplace(Old, static_cast<char>('a' + Rng.below(26)) + Old.str()).first->second;
  }

  Term term(const Term &T) {
    if (T.isVariable())
      return Term::variable(Numbers.at(T.id()), name(T.name()), T.type(), T.isGround());
    Terms Args;
    for (const Term &Arg : T.args())
      Args.push_back(term(Arg));
    if (T.isCompound())
      return Term::compound(name(T.name()), Args);
    return T.isLiteral() ? T : T.withArgs(Args);
  }

  void clause(Term &Guard, const std::vector<Terms *> &Parts) {
    Terms Variables = variablesOf({Guard});
    for (const Terms *Part : Parts)
      for (const Term &T : *Part)
        collectVariables(T, Variables);
    Rng.shuffle(Variables);
    for (VarId Id = 0; Id < Variables.size(); ++Id)
      Numbers[Variables[Id].id()] = Id;
    Guard = term(Guard);
    for (Terms *Part : Parts)
      for (Term &T : *Part)
        T = term(T);
  }
};

} // namespace

Program renamed(Program Source, RandomSource &Rng) {
  Renaming New{Rng};
  for (Constraint &Declared : Source.Constraints)
    Declared.Symbol = New.name(Declared.Symbol);
  for (Rule &R : Source.Rules)
    New.clause(R.Guard, {&R.Kept, &R.Removed, &R.Body});
  for (Invariant &Never : Source.Declared.Invariants)
    New.clause(Never.Guard, {&Never.Atoms});
  return Source;
}

Program inModules(const Program &Source, RandomSource &Rng) {
  // `top` includes `left` and `right`, and each of those may include `base`.
  std::array<Program, 4> Parts = {{{"base"}, {"left"}, {"right"}, {"top"}}};
  std::array<std::shared_ptr<const Program>, 3> Built;
  std::array<std::vector<Rule>, 4> Rules;
  for (const Rule &R : Source.Rules)
    Rules[Rng.below(Parts.size())].push_back(R);
  for (const Invariant &Never : Source.Declared.Invariants)
    Parts[Rng.below(Parts.size())].Declared.Invariants.push_back(Never);
  for (size_t I = 0; I < Parts.size(); ++I) {
    Parts[I].Constraints = Source.Constraints;
    if (I == 1 || (I == 2 && Rng.percent(50)))
      Parts[I].include(Built[0]);
    for (size_t Inner = 1; I == 3 && Inner < I; ++Inner)
      Parts[I].include(Built[Inner]);
    Parts[I].Rules.insert(Parts[I].Rules.end(), Rules[I].begin(), Rules[I].end());
    if (I < Built.size())
      Built[I] = std::make_shared<const Program>(Parts[I]);
  }
  return Parts.back();
}

} // namespace chrconf::property
