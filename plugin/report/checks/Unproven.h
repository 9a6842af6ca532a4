// What the other wordings need to know about the obstacles to a proof.
#pragma once

#include "report/checks/Collector.h"

namespace chrconf::report {

bool allConflictsIntended(const Collector &Out);
/// Those that deserve a warning. A conflict comes first, but an intended one must not hide others.
std::vector<const Obstacle *> openObstacles(const Collector &Out);
/// Beside a conflict there is no chr-unproven, so a note on \p Found names what else is open.
void noteUndecided(const Collector &Out, Finding &Found);

} // namespace chrconf::report
