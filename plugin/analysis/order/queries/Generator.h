// Makes the queries that the search runs: the author's own, then ones that are aimed at rules, and
// variations of those that did something new.
#pragma once

#include "analysis/order/queries/Aim.h"

namespace chrconf {

class QueryGenerator {
public:
  QueryGenerator(Context &Ctx, const Vocabulary &Words, const InputSet &Inputs);

  /// A query of inputs. It may be empty, ill-typed, or against an invariant.
  Terms next();
  /// \p Query with one small change.
  Terms vary(const Terms &Query);
  /// Adds inputs to \p Start that may fire \p Id.
  Terms aimAt(RuleId Id, Terms Start = {});

  /// Learns from a run of \p Query. Returns whether it did something that no earlier one did.
  bool learn(const Terms &Query, const Run &Done);
  /// The queries that were the first to do something.
  const std::vector<Terms> &corpus() const { return Corpus; }
  /// The author's queries, without the atoms that are no inputs.
  const std::vector<Terms> &authored() const { return Authored; }
  bool hasReachedAll() const { return Unfired.empty(); }

private:
  Terms aimed();
  Terms arranged(Terms Query);
  Term withOtherArgument(const Term &Atom, ValueSource &Values);

  Context &Ctx;
  const Vocabulary &Words;
  const InputSet &Inputs;
  const Producers Ways;
  const RuleIndex Index;
  Random Rng{1};
  std::vector<const Constraint *> Tellable;
  RuleIds Reachable;
  RuleIds Unfired;
  std::vector<Terms> Authored;
  std::vector<Terms> Corpus;
  std::unordered_set<uint64_t> Features;
  size_t Made = 0;
};

} // namespace chrconf
