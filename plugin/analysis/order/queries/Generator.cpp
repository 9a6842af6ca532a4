#include "analysis/order/queries/Generator.h"

namespace chrconf {

QueryGenerator::QueryGenerator(Context &Ctx, const Vocabulary &Words, const InputSet &Inputs)
    : Ctx(Ctx), Words(Words), Inputs(Inputs), Ways(Ctx, Words, Inputs),
      Index(Ctx.Source, allRules(Ctx.Source), Ctx.Work) {
  for (const Constraint &Declared : Ctx.Source.Constraints)
    if (const Symbol S(Declared.Symbol, Declared.Parameters.size());
        Inputs.has(S) && !Index.users(S).empty())
      Tellable.push_back(&Declared);
  for (RuleId Id = 0; Id < Ctx.Source.Rules.size(); ++Id)
    if (Ways.distance(Id))
      Reachable.push_back(Id);
  Unfired = Reachable;

  for (Terms Query : Words.Authored) {
    std::erase_if(Query, [&Inputs](const Term &Atom) { return !Inputs.has(Atom); });
    // A variable where a value belongs comes from the caller of the clause or of the function.
    ValueSource Values(Words, Rng, Query);
    Bindings Given;
    for (const Term &Atom : Query)
      for (size_t I = 0; I < Atom.arity(); ++I)
        if (const Term &Arg = Atom.arg(I);
            Arg.isVariable() && Words.ModeOf.of(Atom, I) == ArgumentMode::Value) {
          Given.resize(std::max<size_t>(Given.size(), Arg.id() + 1));
          Given[Arg.id()] = Values.argument(*Ctx.Source.findConstraint(Atom), I);
        }
    for (Term &Atom : Query)
      Atom = mapVariables(Atom, [&Given](const Term &V) {
        return V.id() < Given.size() && Given[V.id()] ? Given[V.id()] : V;
      });
    if (!Query.empty())
      Authored.push_back(withTidyVariables(Query));
  }
}

Terms QueryGenerator::next() {
  const size_t Number = Made++;
  if (Number < Authored.size())
    return Authored[Number];
  if (Reachable.empty())
    return {};
  if (const size_t Turn = Number - Authored.size(); Turn < Reachable.size())
    return aimAt(Reachable[Turn]);
  if (Corpus.empty() || Rng.oneIn(2))
    return aimed();
  Terms Query = vary(Rng.among(Corpus));
  while (Rng.oneIn(2))
    Query = vary(Query);
  return Query;
}

Terms QueryGenerator::aimAt(RuleId Id, Terms Start) {
  Aim Builder(Ctx, Words, Ways, Inputs, Rng, std::move(Start));
  Builder.at(Id);
  return arranged(Builder.take());
}

/// Aims at a rule, and then at up to three that compete with it or use its results.
Terms QueryGenerator::aimed() {
  const bool Explores = !Unfired.empty() && Rng.oneIn(2);
  RuleId Target = Rng.among(Explores ? Unfired : Reachable);
  Aim Builder(Ctx, Words, Ways, Inputs, Rng);
  Builder.at(Target);
  for (size_t More = Rng.below(Explores ? 2 : 4); More > 0; --More) {
    const RuleId Rival = Rng.among(Index.users(Rng.among(Words.Definitions[Target].Heads)));
    if (Rng.oneIn(4))
      Target = Rng.among(Reachable);
    else if (Ways.distance(Rival) && !Rng.oneIn(3))
      Target = Rival;
    Builder.at(Target);
  }
  return arranged(Builder.take());
}

/// Gives each result a variable of its own. Most real queries also give their facts first.
Terms QueryGenerator::arranged(Terms Query) {
  ValueSource Values(Words, Rng, Query);
  for (Term &Atom : Query) {
    Terms Args = Atom.args();
    for (size_t I = 0; I < Args.size(); ++I)
      if (Words.ModeOf.of(Atom, I) == ArgumentMode::Result)
        Args[I] = Values.argument(*Ctx.Source.findConstraint(Atom), I);
    Atom = Atom.withArgs(std::move(Args));
  }
  if (!Rng.oneIn(4))
    std::stable_partition(Query.begin(), Query.end(),
                          [this](const Term &Atom) { return contains(Inputs.Facts, Atom); });
  return withTidyVariables(Query);
}

Term QueryGenerator::withOtherArgument(const Term &Atom, ValueSource &Values) {
  const Constraint &Declared = *Ctx.Source.findConstraint(Atom);
  Terms Args = Atom.args();
  const size_t Changed = Rng.below(std::max<size_t>(Args.size(), 1));
  for (size_t I = 0; I < Args.size(); ++I) {
    if (I != Changed && Words.ModeOf.of(Atom, I) != ArgumentMode::Result)
      continue;
    Term Other = Values.argument(Declared, I);
    if (Other == Args[I])
      Other = Values.argument(Declared, I);
    if (Other)
      Args[I] = Other;
  }
  return Atom.withArgs(std::move(Args));
}

Terms QueryGenerator::vary(const Terms &Old) {
  constexpr size_t LongQuery = 10;
  if (Old.empty() || Tellable.empty())
    return Old;
  Ctx.Work.spend(40 * Old.size() + Ctx.Source.Constraints.size());
  Terms Query = Old;
  ValueSource Values(Words, Rng, Query);
  const auto Somewhere = [&] { return Query.begin() + Rng.below(Query.size()); };
  const auto Place = Somewhere();
  const size_t Change = Query.size() > LongQuery && Rng.oneIn(2) ? 0 : Rng.below(10);
  if (Change == 0) {
    Query.erase(Place);
  } else if (Change <= 3) {
    Query.insert(Place + 1, withOtherArgument(*Place, Values));
  } else if (Change <= 5) {
    *Place = withOtherArgument(*Place, Values);
  } else if (Change == 6) {
    std::iter_swap(Place, Somewhere());
  } else if (Change <= 8) {
    if (const Term Added = Values.atom(*Rng.among(Tellable)))
      Query.insert(contains(Inputs.Commands, Added) && Rng.oneIn(2) ? Query.end() : Place, Added);
  } else {
    return aimAt(Rng.among(Unfired.empty() || Rng.oneIn(2) ? Reachable : Unfired), Query);
  }
  return withTidyVariables(Query);
}

bool QueryGenerator::learn(const Terms &Query, const Run &Done) {
  // A feature is a head that was active, or a rule that fired straight after another.
  const size_t Before = Features.size();
  uint64_t Previous = 0;
  for (const Run::Firing &Step : Done.Firings) {
    if (Features.insert(mix(mix(1, Step.Rule), Step.ActiveHead)).second)
      std::erase(Unfired, Step.Rule);
    Features.insert(mix(mix(2, Step.Rule), std::exchange(Previous, Step.Rule + 1)));
  }
  for (const Run::Choice &Open : Done.Choices)
    Features.insert(mix(mix(3, Open.Rule), Open.Head));
  Ctx.Work.spend(2 * Done.Firings.size());
  if (Features.size() != Before && (Corpus.empty() || Corpus.back() != Query))
    Corpus.push_back(Query);
  return Features.size() != Before;
}

} // namespace chrconf
