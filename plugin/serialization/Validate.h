// What the readers check beyond the shape of the JSON. Each function throws `Malformed`.
#pragma once

#include "serialization/Schema.h"

namespace chrconf::serialization {

/// An exception that the readers always catch. It never unwinds through a function of LLVM's.
struct Malformed {
  std::string Reason;
};

inline void require(bool Holds, const char *Otherwise) {
  if (!Holds)
    throw Malformed{Otherwise};
}

/// This is deeper than any written rule, since front ends add conversions and steps nest terms
/// further.
inline constexpr size_t MaxTermDepth = 4 * limits::Nesting;
inline constexpr size_t MaxTermSize = size_t{1} << 20U;

/// The term that \p Stored describes, over \p Args. Only what the writer writes is accepted.
Term buildTerm(const TermRow &Stored, Terms Args);

void validate(const Type &Ty);
void validate(const Program &Source);
void validate(const Result &Analysis, const Program &Source);

// The parts of a result.
void validate(const std::vector<Invariant> &Added, const Program &Source);
void validate(const std::vector<Assumption> &Trusted, const Program &Source);
void validate(const std::vector<Obstacle> &Found, const Program &Source);
void validate(const RunFindings &Found, const Program &Source);

} // namespace chrconf::serialization
