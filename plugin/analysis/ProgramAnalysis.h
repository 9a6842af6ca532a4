// The analysis of one program, and the checks that run on it.
#pragma once

#include "analysis/Invariants.h"
#include "analysis/order/Inputs.h"

namespace chrconf {

/// Its members refer to each other, so it must not be copied or moved.
struct ProgramAnalysis {
  ProgramAnalysis(std::shared_ptr<const Program> Checked, const Settings &Config,
                  Solver &Arithmetic)
      : Source(std::move(Checked)), Work(Shares::allowance(Config, Source->Rules.size())),
        Ctx(*Source, Config, Arithmetic, Work, Trace), Refute(Ctx),
        BrokenInvariants(checkInvariants(Ctx, Refute, Witnesses::Wanted)) {}

  std::shared_ptr<const Program> Source;
  Budget Work;
  WorkTrace Trace;
  Context Ctx;
  Refuter Refute;
  std::vector<Fault> BrokenInvariants;
  /// What running the program has shown. For a program that is checked in order, it holds that
  /// verdict before any check runs.
  RunFindings FromRuns;
};

// The analysis of each check. `Out` holds the confluence verdict. What a check has added to it
// stays there if its budget runs out. NOLINTBEGIN(readability-redundant-declaration): several
// checks need only the verdict.
#define CHECK(Id, Label, About, Function, ...)                                                     \
  void Function(ProgramAnalysis &Analysis, Result &Out);
#include "ir/Checks.def"
// NOLINTEND(readability-redundant-declaration)

} // namespace chrconf
