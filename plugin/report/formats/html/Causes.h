// The table with which a program's section opens: one row for each cause of its conflicts.
#pragma once

#include "report/formats/html/Overlaps.h"
#include "report/words/Causes.h"

namespace chrconf::report::html {

/// The element that holds the counterexamples of the cause with the index \p Index.
std::string causeAnchor(const std::string &Prefix, size_t Index);

/// The table, and the contract if there is one. It is empty for a program without conflicts.
std::string causeTable(const Narrator &Say, const ConflictCauses &Causes, const Overlaps &Pairs,
                       const std::string &Prefix);

} // namespace chrconf::report::html
