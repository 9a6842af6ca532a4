// What an analysis may do and spend. Budgets count work, never time, so that a verdict is the same
// on every machine.
#pragma once

#include "ir/Result.h"

namespace chrconf {

struct Settings {
  Criterion Allowed = Criterion::Auto;
  uint32_t MaxDepth = 64;         ///< Steps on one side of a join or a counterexample.
  uint32_t MaxStates = 2000;      ///< States in one search. It scales the whole program's budget.
  uint32_t MaxPeaks = 20000;      ///< Critical peaks in one group of connected rules.
  uint32_t SolverBudget = 200000; ///< Z3's resource units for one question.

  /// Whether results hold their diagrams' states: for `explain`, HTML reports and proof files.
  /// Without it, a diagram's snapshots are empty, except in an `Obstacle`.
  bool Diagrams = false;

  bool Trace = false; ///< Whether results say where the work went.

  CheckSet Skipped;    ///< The checks whose analysis is not wanted.
  bool Repairs = true; ///< Whether to look for changes that end each conflict.

  bool InOrder = false; ///< Whether every program counts as declaring `in_order`.
  /// Whether a program that is checked in order gets the verdict on confluence too.
  bool AlwaysConfluence = false;
  /// Whether the result of a confluent program says if it is known to loop in the written order.
  bool KnownLoops = false;

  bool checksInOrder(const Program &Source) const { return InOrder || Source.Declared.InOrder; }
  bool wants(Check Id) const { return !Skipped[static_cast<size_t>(Id)]; }
  void require(Check Id) { Skipped.reset(static_cast<size_t>(Id)); }
  void skip(Check Id) { Skipped.set(static_cast<size_t>(Id)); }
};

} // namespace chrconf
