// Decreasing diagrams whose propagation steps are labelled by values. `ValueLabelling` defines
// them.
#pragma once

#include "verify/proof/Diagrams.h"

namespace chrconf::verify {

/// Checks that no step of \p Rules changes a label, and that one query's labels have a least one.
void checkLabelsWellFounded(Session &Run, const Measure::Weight &Labelling, const RuleSet &Rules);

/// Whether \p Side of a diagram is decreasing, for a \p Labelling that has passed that check.
bool isDecreasingByValue(Session &Run, const Measure::Weight &Labelling, const JoinSide &Side,
                         const JoinSide &Opposite, const State &Ancestor);

} // namespace chrconf::verify
