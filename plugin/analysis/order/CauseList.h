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
  std::vector<OrderWitness> witnesses() const;

private:
  struct Entry {
    OrderWitness Witness;
    size_t Oddness = 0;
  };

  Divergence shrunk(Divergence Split);
  bool isKnown(const Signature &Cause, const Divergence &Split) const;
  Entry *related(const OrderWitness &Found);
  Entry *endedByItsCommands(const Divergence &Split);
  void showInNaturalOrder(const Divergence &Split, ExplainedDivergence &Found);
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
