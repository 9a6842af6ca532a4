// What the other wordings need to know about the obstacles to a proof.
#pragma once

#include "report/checks/Collector.h"

namespace chrconf::report {

bool allConflictsIntended(const Collector &Out);
/// The obstacles that deserve a warning. There are none if a conflict is reported, but an intended
/// conflict must not hide other problems.
std::vector<const Obstacle *> openObstacles(const Collector &Out);
/// Adds notes that name what is still undecided, since chr-unproven is not reported together with
/// a conflict.
void noteUndecided(const Collector &Out, std::vector<Note> &Notes);

} // namespace chrconf::report
