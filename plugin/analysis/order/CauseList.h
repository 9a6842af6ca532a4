// Turns the divergences that a search meets into witnesses: one for each cause, shrunk, and with
// its remedies.
#pragma once

#include "analysis/order/Remedies.h"

namespace chrconf {

class CauseList {
public:
  explicit CauseList(Explorer &Search) : Search(Search) {}

  /// Returns whether \p Split told something new.
  bool add(const Divergence &Split);
  /// Merges the witnesses that another stands for, and returns those that are left.
  std::vector<OrderWitness> finish();

private:
  struct Entry {
    OrderWitness Witness;
    Divergence Split;
    Symbol About;
    bool IsSymmetry = false;
    std::vector<Key> Keys; ///< Those that its remedy declares.
  };

  size_t oddness(const Divergence &Split) const;
  Divergence shrunk(Divergence Split);
  bool isKnown(const Signature &Cause, const Divergence &Split) const;
  bool isAllowed(const OrderWitness &Found) const;
  bool isBetter(const Entry &New, const Entry &Old) const;
  Entry *related(const Entry &New);
  /// Whether the warning for \p Remedied can stand for \p Other too.
  bool covers(const Entry &Remedied, const Entry &Other);
  bool remedyEnds(const Entry &Remedied, const Entry &Other);
  void record(const Divergence &Split, ExplainedDivergence Found);

  struct Sighting {
    Signature Cause;
    bool ByChoice = false;
    bool OnlyListOrder = false;
    size_t Oddness = 0;
  };

  Explorer &Search;
  std::vector<Entry> Entries;
  std::vector<Sighting> Seen;
};

} // namespace chrconf
