// The words for an inferred contract and its members.
#pragma once

#include "report/words/Narrator.h"

namespace chrconf::report {

/// What \p R forbids, to follow "there may be": "two 'cell/2' atoms with the same argument 1".
std::string breachPhrase(const Restriction &R);
/// What \p R demands: "one 'cell/2' for each value of argument 1".
std::string demandPhrase(const Restriction &R);
/// \p R as the user would write it.
std::string restrictionCode(const Narrator &Say, const Restriction &R);

/// The offer of the whole contract; none unless it proves the program.
std::optional<RepairText> contractText(const Narrator &Say);
/// That offer as a note with its fix-it. It uses the program's `Editor`.
std::optional<Note> contractNote(const Narrator &Say);

} // namespace chrconf::report
