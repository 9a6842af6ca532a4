// Matches and applies one rule in a concrete state: one whose value parameters hold values. A
// state's `Constraints` are the goals that wait for a binding.
#pragma once

#include "analysis/Context.h"
#include "analysis/state/State.h"

#include <functional>

namespace chrconf {

/// For each head of a rule, the index of its atom.
using Tuple = std::vector<uint32_t>;

struct Firing {
  RuleId Rule = 0;
  Tuple Atoms;
  std::optional<uint32_t> Answer; ///< Where the body has several answers, the one that is followed.
};

class Backtracker;

/// Whether \p S is exact: its waiting goals are only simple disequalities, so it is certain that it
/// has not failed, and which guards it does not entail.
bool isExact(const State &S);
/// Whether two exact states may be the same. If not, it is certain that no renaming of locals makes
/// them equal.
bool mayCoincide(const State &A, const State &B, Theory &Logic);

class RuleApplier {
public:
  /// What a firing does whose body has several answers.
  enum class Disjunctions : uint8_t {
    Unknown,
    Followed, ///< Each answer is a step. One derivation then shows only a part of the result.
  };
  explicit RuleApplier(Context &Ctx, Disjunctions Bodies = Disjunctions::Unknown);

  bool followsDisjunctions() const { return Bodies == Disjunctions::Followed; }
  Context &context() const { return Ctx; }
  const RuleIndex &index() const { return Index; }

  /// Whether matches that differ only in which of several equal atoms they use count as one.
  enum class Copies : uint8_t { Merged, Distinct };
  /// Calls \p Visit on each match of the heads of rule \p Id, until it returns false.
  bool forEachTuple(RuleId Id, const State &S, Copies Equal,
                    const std::function<bool(const Tuple &)> &Visit);

  enum class FiringStatus : uint8_t { Fired, Inapplicable, Unknown };
  struct FiringResult {
    FiringStatus How = FiringStatus::Unknown;
    State Next; ///< The atoms that remain, in order, then the new ones. Variables keep their ids.
    uint32_t Answers = 1;
  };
  FiringResult apply(const Firing &Step, const State &S);

  /// Whether \p Query is well-typed, and certain to satisfy every invariant.
  bool isQuery(const State &Query);
  /// `Fired` if \p S matches the invariant with the index \p Which.
  FiringStatus matchInvariant(size_t Which, const State &S);

private:
  struct Prepared {
    const Rule *Source = nullptr;
    Terms Heads;
    Terms Locals;
    VarId Variables = 0;
  };
  static Prepared prepare(const Rule &Source);
  const Prepared &prepared(RuleId Id);
  FiringResult apply(const Prepared &R, const Tuple &Atoms, const State &S,
                     Backtracker *Choices = nullptr);
  FiringResult applyWithAnswers(const Firing &Step, const State &S);
  bool isWellTyped(const Term &Atom) const;

  Context &Ctx;
  Disjunctions Bodies;
  RuleIndex Index;
  std::vector<Prepared> Known;
  std::vector<Rule> Invariants; ///< The invariants, as rules that do nothing.
  std::unordered_map<Symbol, const Constraint *> Declarations;
};

} // namespace chrconf
