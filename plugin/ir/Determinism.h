// The outcome of trying to prove that all runs of alike queries that end, end alike.
#pragma once

#include "ir/Result.h"

namespace chrconf {

struct Determinism {
  bool Proved = false;
  std::vector<Assumption> Assumptions;
};

} // namespace chrconf
