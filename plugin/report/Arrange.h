// The last step before a program's findings are shown. It comes after a host has silenced some, so
// that a comment on one rule never hides the conflicts of another.
#pragma once

#include "report/Finding.h"

namespace chrconf::report {

/// Merges the conflicts of each cause into one warning, puts loops and dead rules first, adds the
/// notes that are given once for a program, and marks the source lines that need no second
/// quotation. With `all-conflicts`, or for a program that is checked in order, it only adds the
/// notes. Call it once for a report.
void arrange(Report &Checked, const Options &Config);

} // namespace chrconf::report
