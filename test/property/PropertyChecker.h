// The properties that one program must have.
#pragma once

#include "Executions.h"
#include "analysis/Analyzer.h"
#include "verify/Verifier.h"

namespace chrconf::property {

/// Its functions throw `Violation` when a property fails.
class PropertyChecker {
public:
  /// Analyses \p Source, writes any verdict to a proof file, and has the verifier check that file.
  Result analyze(const Program &Source, Counts &Seen);
  /// As `analyze`. The verdict must also agree with execution, and no transformation of the program
  /// may reverse it.
  Result examine(const Program &Source, uint64_t Seed, Counts &Seen);

private:
  void check(const Program &Source, const Result &Claimed);

  std::optional<Analyzer> Analysis;
  size_t Analyses = 0;
  verify::Verifier ProofVerifier;
};

/// The programs of one run, as CHRCONF_PROPERTY_SEED and CHRCONF_PROPERTY_PROGRAMS choose them.
struct Seeds {
  static constexpr uint64_t QuickRun = 500;

  Seeds();
  uint64_t First;
  uint64_t Count;
};

/// The declarations, the rules and the invariants, for the report of a failure.
std::string listing(const Program &Source);

void print(const Counts &Seen, const std::string &Prefix = {});

} // namespace chrconf::property
