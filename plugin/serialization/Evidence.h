// The part of a result that a proof file holds, in the shape that the file gives it.
#pragma once

#include "ir/Result.h"

namespace chrconf::serialization {

/// It holds only what the verifier checks, so its conflicts have no repairs.
struct StoredEvidence {
  Verdict Outcome = Verdict::Unknown;
  std::optional<Proof> Proved;
  std::vector<Assumption> Assumptions;
  std::vector<Conflict> Conflicts;
};

/// A `Proof`, with the fields of all its kinds of argument side by side.
struct StoredProof {
  Criterion By = Criterion::Strong;
  std::vector<RuleId> Rules;
  std::vector<uint32_t> Ranks;
  std::vector<Measure> Termination;
  bool TerminationAssumed = false;
  std::vector<Diagram> Diagrams;
  std::vector<StoredProof> Parts;
  std::optional<Measure::Weight> ValueLabelling;
  std::optional<Levelling> Ascent;
};

StoredProof flatten(const Proof &Whole);
/// Throws `Malformed` if a field is filled in that the kind of argument does not use.
Proof unflatten(StoredProof Stored);

} // namespace chrconf::serialization
