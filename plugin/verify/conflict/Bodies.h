// Runs the body of a rule, as it was written, on concrete values.
#pragma once

#include "verify/conflict/Guards.h"

namespace chrconf::verify {

struct BodyResult {
  Terms Added;
  Terms Waiting; ///< The goals, old and new, that wait for a binding.
  bool Failed = false;
};

/// Runs \p Goals, then retries those of them and of \p Waiting that wait. The bindings go to
/// \p Variables, and are not yet applied to the result.
BodyResult runBody(Firing &Variables, const Terms &Goals, const Terms &Waiting);

} // namespace chrconf::verify
