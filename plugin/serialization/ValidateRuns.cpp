// What the reader checks of `RunFindings`: every index that a report will follow.

#include "ir/Overloaded.h"
#include "serialization/Validate.h"

#include <set>

namespace chrconf::serialization {

namespace {

class RunValidator {
public:
  explicit RunValidator(const Program &Source) : Source(Source) {
    for (const Constraint &C : Source.Constraints)
      Declared.emplace(C.Symbol, C.Parameters.size());
  }

  template <typename... Parts>
  void all(const Parts &...Listed) {
    (check(Listed), ...);
  }

private:
  template <typename T>
  void check(const std::vector<T> &Items) {
    for (const T &Item : Items)
      check(Item);
  }

  template <typename T>
  void check(const std::optional<T> &Item) {
    if (Item)
      check(*Item);
  }

  void check(RuleId Id) { require(Id < Source.Rules.size(), "a rule's index is out of range"); }
  void check(const Symbol &S) { require(Declared.contains(S), "an input is no constraint"); }
  void check(const InputSet &Inputs) { all(Inputs.Facts, Inputs.Commands); }
  void check(const UnrunGoal &Stuck) { check(Stuck.Rule); }

  void check(const ShownRun &Run) {
    require(Run.Firings.size() <= Run.Length, "a run shows more firings than it has");
    for (const auto &[Rule, Atoms] : Run.Firings) {
      check(Rule);
      require(Atoms.size() == Source.Rules[Rule].heads().size(),
              "a firing has not one atom for each head");
    }
  }

  static void firing(std::optional<uint32_t> Index, const ShownRun &Run) {
    require(!Index || *Index < Run.Firings.size(), "a firing's index is out of range");
  }

  void check(const Remedy &R) {
    visitCases(
        R.Change, [&](const Remedy::AddInvariants &C) { validate(C.Added, Source); },
        [&](const Remedy::DeclareInputs &C) { all(C.Inputs, C.Changed); },
        [&](const Remedy::MoveRule &C) { all(C.Moved, C.Before); });
  }

  void check(const OrderWitness &W) {
    require(!W.Rules.empty(), "a witness names no rule");
    all(W.Rules, W.First, W.Second, W.Remedies, W.AlsoAffected);
    firing(W.InFirst, W.First);
    firing(W.InSecond, W.Second);
  }

  void check(const EndlessRun &Loop) {
    require(!Loop.Rules.empty() && Loop.CycleStart < Loop.Run.Length, "a loop has no cycle");
    all(Loop.Run, Loop.Rules, Loop.Remedies);
  }

  void check(const InvariantBreach &Breach) {
    require(Breach.Invariant < Source.Declared.Invariants.size(),
            "an invariant's index is out of range");
    all(Breach.Rule, Breach.Run);
  }

  void check(const ExampleFault &Failed) {
    require(Failed.Example < Source.Declared.Examples.size(), "an example's index is out of range");
    check(Failed.Run);
  }

  void check(const DeterminismLemma &Lemma) { all(Lemma.Rules, Lemma.Active); }
  void check(const ArgumentAssumption &Assumed) { check(Assumed.Input); }
  void check(const DeterminismObstacle &Stop) { check(Stop.Rules); }

  void check(const Determinism &Argument) {
    validate(Argument.Inferred, Source);
    validate(Argument.Assumptions, Source);
    all(Argument.Lemmas, Argument.OfArguments, Argument.StoppedBy);
  }

  void check(const InOrderResult &Found) {
    all(Found.Inputs, Found.Fired, Found.Unrun, Found.Witnesses, Found.Loops, Found.Breaches,
        Found.Argument);
  }

  const Program &Source;
  std::set<Symbol> Declared;
};

} // namespace

void validate(const RunFindings &Found, const Program &Source) {
  const auto &[InOrder, Examples, ReliesOnOrder, KnownLoop] = Found;
  RunValidator(Source).all(InOrder, Examples, ReliesOnOrder, KnownLoop);
}

} // namespace chrconf::serialization
