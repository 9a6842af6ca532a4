// Makes changed copies of a program, and asks of them what the checks of all changes need.
#pragma once

#include "analysis/refute/Refuter.h"

namespace chrconf {

/// A changed copy of a program, ready for analysis on the budget of the original. Its members refer
/// to each other, so it must not be copied or moved.
struct Variant {
  Variant(Program Changed, Context &Original)
      : Source(std::move(Changed)), Ctx(Source, Original), Refute(Ctx) {}

  const RuleIndex &index() const { return Refute.Applier.index(); }

  Program Source;
  Context Ctx;
  Refuter Refute;
};

/// The program that the user gets by pasting \p Change; none if that is an error.
std::optional<Program> changedBy(const Conflict::Repair &Change, Context &Ctx);
/// Likewise. The invariants among \p Members come last in the program, in their order.
std::optional<Program> changedBy(const std::vector<Restriction> &Members, Context &Ctx);

/// The first \p MaxCount critical peaks of two rules that a quick search does not close.
std::vector<Peak> openPeaks(RuleId First, RuleId Second, size_t MaxCount, Context &Ctx,
                            const RuleIndex &Index);
/// Whether a moderate search closes \p ThePeak. It appends the cases to \p Leaves.
bool closes(const Peak &ThePeak, Context &Ctx, const RuleIndex &Index, Cases &Leaves);
/// Likewise, for all critical peaks of two rules.
bool closes(RuleId First, RuleId Second, Context &Ctx, const RuleIndex &Index, Cases &Leaves);

/// Whether rule \p Id can fire in no state that \p Forbidden allows.
bool isDisabled(RuleId Id, const PreparedClauses &Forbidden, Context &Ctx);
/// How many rules can fire in no state that the invariants allow.
size_t countDisabled(Context &Ctx);

PreparedClauses preparedClauses(const Invariant &Never, Context &Ctx);

/// Applies to \p S a few steps of the rules that remove atoms. Returns whether they came to an end.
bool simplify(State &S, Context &Ctx, const RuleIndex &Index);

} // namespace chrconf
