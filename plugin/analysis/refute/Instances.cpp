#include "analysis/refute/Instances.h"

#include "theory/Conditions.h"

#include <array>

namespace chrconf {

namespace {

using Style = Sampler::Style;

class Instantiation {
public:
  Instantiation(const State &General, Context &Ctx, ArgumentUses &Uses, uint64_t Seed)
      : General(General), Ctx(Ctx), Uses(Uses), Rng(Seed),
        Constrained(variablesOf(General.Constraints)) {
    for (const Term &Atom : General.Atoms)
      collect(Atom);
    for (const Term &V : Constrained)
      note(V, Unknown);
  }

  bool hasVariables() const { return !Slots.empty(); }

  std::optional<State> draw(Style How) {
    constexpr size_t MaxGuesses = 12;
    Ctx.Work.spend(40 + 10 * Slots.size());
    Sampler Source(Ctx.Source, Uses, Rng, How, General.NextVariable);
    Bindings Values(General.NextVariable);
    for (const auto &[V, Use] : Slots)
      if (Values[V.id()] = Source.draw(V, *Use, V.isGround() || isConstrained(V)); !Values[V.id()])
        return std::nullopt;
    VarId Next = Source.NextVariable;
    for (size_t Guess = 0; !holds(Values); ++Guess) {
      if (Guess == MaxGuesses) {
        if (!takeModel(Values))
          return std::nullopt;
        break;
      }
      Sampler Again(Ctx.Source, Uses, Rng, Guess < MaxGuesses / 2 ? Style::Small : Style::Wide,
                    Next);
      Ctx.Work.spend(8 * Slots.size());
      for (const auto &[V, Use] : Slots)
        if (isConstrained(V))
          Values[V.id()] = Again.draw(V, *Use, true);
      Next = Again.NextVariable;
    }
    Simplifier &Rewriter = Ctx.Logic.simplifier();
    Terms Atoms;
    for (const Term &Atom : General.Atoms)
      Atoms.push_back(Rewriter.instantiate(Atom, Values));
    return State::initial(std::move(Atoms), {}, Next);
  }

private:
  void note(const Term &Variable, const ArgumentUse &Use) {
    if (std::none_of(Slots.begin(), Slots.end(),
                     [&](const auto &S) { return S.first == Variable; }))
      Slots.emplace_back(Variable, &Use);
  }

  void collect(const Term &T) {
    for (size_t I = 0; I < T.arity() && T.hasVariables(); ++I) {
      if (T.arg(I).isVariable())
        note(T.arg(I), T.isCompound() ? Uses.at(T, I) : Unknown);
      else
        collect(T.arg(I));
    }
  }

  bool isConstrained(const Term &Variable) const { return contains(Constrained, Variable); }

  /// Whether \p Values falsify no constraint. One that only Prolog can decide passes here, and is
  /// tested when the rule's guard runs.
  bool holds(const Bindings &Values) {
    return std::none_of(General.Constraints.begin(), General.Constraints.end(), [&](const Term &C) {
      return Ctx.Logic.simplifier().instantiate(C, Values).isFalse();
    });
  }

  /// A solution of the constraints that differs from the earlier ones. Small bounds on the numbers
  /// are tried first, and no bound last.
  std::optional<Bindings> nextModel() {
    constexpr std::array<int, 4> Bounds = {10, 1000, 1000000, 0};
    for (; BoundIndex < Bounds.size(); ++BoundIndex) {
      Terms Conditions = General.Constraints;
      Conditions.insert(Conditions.end(), Excluded.begin(), Excluded.end());
      for (const Term &V : Constrained) {
        if (Bounds[BoundIndex] == 0 || !V.type().isScalar() || !Type::number().overlaps(V.type()))
          continue;
        Conditions.push_back(
            Term::operation(Op::Le, V.type(), {V, Term::integer(Bounds[BoundIndex])}));
        Conditions.push_back(
            Term::operation(Op::Ge, V.type(), {V, Term::integer(-Bounds[BoundIndex])}));
      }
      if (Bindings Model;
          Ctx.Logic.solver().check(Conditions, Ctx.Work, &Model) == Solver::Answer::Possible)
        return Model;
    }
    return std::nullopt;
  }

  /// Takes values from the solver, for when random ones did not satisfy the constraints.
  bool takeModel(Bindings &Values) {
    constexpr size_t MaxModels = 4;
    if (std::none_of(General.Constraints.begin(), General.Constraints.end(), isScalarCondition))
      return false;
    std::optional<Bindings> Model = Models.size() < MaxModels ? nextModel() : std::nullopt;
    if (Model) {
      Terms Equations;
      for (const Term &V : Constrained)
        if (V.id() < Model->size() && (*Model)[V.id()])
          Equations.push_back(same(V, (*Model)[V.id()]));
      Excluded.push_back(negation(allOf(Equations)));
      Models.push_back(*Model);
    } else if (Models.empty()) {
      return false;
    }
    const Bindings &Chosen = Model ? *Model : Rng.among(Models);
    for (const Term &V : Constrained)
      if (V.id() < Chosen.size() && Chosen[V.id()])
        Values[V.id()] = named(Chosen[V.id()]);
    return holds(Values);
  }

  /// The enumerator that has the value \p Value, or else \p Value itself.
  Term named(const Term &Value) const {
    const auto Entry = Ctx.Source.FrontEnd.Samples.find(Value.type().Spelling);
    if (Entry == Ctx.Source.FrontEnd.Samples.end())
      return Value;
    const auto Found = std::find(Entry->second.begin(), Entry->second.end(), Value);
    return Found == Entry->second.end() ? Value : *Found;
  }

  const State &General;
  Context &Ctx;
  ArgumentUses &Uses;
  Random Rng;
  const ArgumentUse Unknown{.Numeric = true};
  Terms Constrained;
  std::vector<std::pair<Term, const ArgumentUse *>> Slots;
  std::vector<Bindings> Models;
  Terms Excluded;
  size_t BoundIndex = 0;
};

Style styleOf(size_t Attempt) {
  constexpr size_t SmallOnes = 14;
  if (Attempt <= static_cast<size_t>(Style::Ground))
    return static_cast<Style>(Attempt);
  return Attempt < SmallOnes || Attempt % 3 == 0 ? Style::Small : Style::Wide;
}

} // namespace

void Instances::forEach(const State &General, size_t Count,
                        const std::function<bool(const State &)> &Visit) {
  Context &Ctx = Applier.context();
  if (!Uses)
    Uses.emplace(Ctx.Source);
  Instantiation Source(General, Ctx, *Uses, Count);
  std::unordered_set<State> Seen;
  const size_t Attempts = Source.hasVariables() ? 3 * Count : 1;
  for (size_t Attempt = 0; Attempt < Attempts && Count > 0; ++Attempt) {
    std::optional<State> Query;
    Budget::withinSize([&] { Query = Source.draw(styleOf(Attempt)); });
    if (!Query || !Seen.insert(*Query).second || !Applier.isQuery(*Query))
      continue;
    --Count;
    if (!Visit(*Query))
      return;
  }
}

} // namespace chrconf
