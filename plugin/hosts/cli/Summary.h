// The last lines of a run.
#pragma once

#include "report/Format.h"

namespace chrconf::hosts {

/// For example, "3 programs in 5 files: 1 confluent, 1 not confluent, 1 unknown; 2 warnings".
std::string summary(const report::RunReport &Checked, size_t Files);

/// For example, "left out 2 files of the database that are not C++: a.c, b.S".
std::string leftOutSummary(const std::vector<std::string> &Files);

} // namespace chrconf::hosts
