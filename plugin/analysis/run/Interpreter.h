// Runs a program on concrete states, under any semantics.
#pragma once

#include "analysis/run/Semantics.h"

namespace chrconf {

/// A state, with what the semantics remembers of the run that led to it.
template <Semantics S>
struct Configuration : State {
  explicit Configuration(State Query) : State(std::move(Query)), Control(*this) {}
  Configuration(State &&Now, const S &Control) : State(std::move(Now)), Control(Control) {}

  [[no_unique_address]] S Control;
};

template <Semantics S>
class Interpreter {
public:
  using Config = Configuration<S>;

  explicit Interpreter(RuleApplier &Applier) : Applier(Applier) {}

  /// Calls `Visit(Step, Next)` on each step of rule \p Id, until it returns false. `Next` is empty
  /// where it is not known whether the rule fires, or what it does. Returns whether it came to the
  /// end.
  template <typename Fn>
  bool forEachStep(const Config &From, RuleId Id, Fn Visit) const {
    return From.Control.forEachFiring(Applier, From, Id, [&](const Firing &Step) {
      RuleApplier::FiringResult Result = Applier.apply(Step, From);
      if (Result.Answers == 1)
        return Result.How == RuleApplier::FiringStatus::Inapplicable ||
               Visit(Step, successor(From, Step, std::move(Result)));
      for (uint32_t Answer = 0; Answer < Result.Answers; ++Answer)
        if (const Firing Branch{Step.Rule, Step.Atoms, Answer}; !Visit(Branch, take(From, Branch)))
          return false;
      return true;
    });
  }

  /// None unless \p Step is certain to be a step from \p From.
  std::optional<Config> take(const Config &From, const Firing &Step) const {
    if (!From.Control.permits(Applier, Step))
      return std::nullopt;
    return successor(From, Step, Applier.apply(Step, From));
  }

  /// Runs \p Steps from \p Query, and returns what a user reads of them.
  std::optional<Derivation> replay(const State &Query, const std::vector<Firing> &Steps,
                                   Namer &Names) const {
    Derivation Shown;
    std::optional<Config> Now(std::in_place, Query);
    for (const Firing &Step : Steps) {
      Now = take(*Now, Step);
      if (!Now)
        return std::nullopt;
      Shown.push_back({Step.Rule, Names.snapshot(*Now)});
    }
    return Shown;
  }

private:
  std::optional<Config> successor(const Config &From, const Firing &Step,
                                  RuleApplier::FiringResult &&Result) const {
    std::optional<Config> Next;
    if (Result.How == RuleApplier::FiringStatus::Fired) {
      Next.emplace(std::move(Result.Next), From.Control);
      Next->Control.advance(Applier, Step, *Next);
    }
    return Next;
  }

  RuleApplier &Applier;
};

} // namespace chrconf
