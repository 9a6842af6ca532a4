// The atoms of a run, its waiting goals and its propagation history. Every change can be undone.
#pragma once

#include "machine/Meter.h"
#include "machine/RuleTable.h"

#include <span>

namespace chrconf::machine {

/// Atoms and waiting goals are numbered together, oldest first.
using AtomId = uint32_t;

struct StoredAtom {
  Term Value;
  ConstraintId Constraint = 0;  ///< `Store::waiting()` for a waiting goal.
  std::optional<RuleId> Origin; ///< The rule that added it.
  uint32_t Activations = 0;     ///< Those that are under way or are due.
  bool IsAlive = true;
  bool HasJointHistory = false; ///< Whether it has fired a propagation rule with another atom.
};

class Store {
public:
  /// A firing of a propagation rule.
  struct Propagation {
    RuleId Rule = 0;
    uint32_t First = 0; ///< Where `atomsOf` finds its atoms.
    uint32_t Count = 0;
    uint32_t Bucket = 0;
    uint32_t Older = 0; ///< One more than the index of the next entry in the bucket.
  };
  using Mark = size_t;

  Store(size_t Constraints, Meter &Work) : Work(Work), Living(Constraints + 1) {}

  /// The pseudo-constraint of the waiting goals.
  ConstraintId waiting() const { return static_cast<ConstraintId>(Living.size() - 1); }
  const StoredAtom &operator[](AtomId Id) const { return Atoms[Id]; }
  /// The id of the next atom.
  AtomId size() const { return static_cast<AtomId>(Atoms.size()); }
  /// Oldest first.
  const std::vector<AtomId> &living(ConstraintId Constraint) const { return Living[Constraint]; }
  /// Those of all constraints, oldest first, without the waiting goals.
  std::vector<AtomId> living() const;
  /// Those that lived at \p Then, when there had been \p Count, with the waiting goals.
  std::vector<AtomId> livingAt(Mark Then, AtomId Count) const;

  AtomId add(Term Value, ConstraintId Constraint, std::optional<RuleId> Origin);
  void remove(AtomId Id);
  void beginActivation(AtomId Id);
  void endActivation(AtomId Id);

  bool hasFired(RuleId Rule, std::span<const AtomId> Tuple) const;
  void recordFiring(RuleId Rule, std::span<const AtomId> Tuple);
  /// Oldest first, with the entries whose atoms are gone.
  const std::vector<Propagation> &history() const { return History; }
  std::span<const AtomId> atomsOf(const Propagation &Entry) const {
    return std::span(Tuples).subspan(Entry.First, Entry.Count);
  }

  Mark mark() const { return Trail.size(); }
  void undo(Mark To);

private:
  enum class Change : uint8_t { Added, Removed, Began, Ended, Joined, Fired };

  Meter &Work;
  std::vector<StoredAtom> Atoms;
  std::vector<std::vector<AtomId>> Living;
  std::vector<Propagation> History;
  std::vector<AtomId> Tuples;
  std::vector<uint32_t> Buckets; ///< One more than the index of each one's newest entry.
  std::vector<std::pair<Change, AtomId>> Trail;
};

} // namespace chrconf::machine
