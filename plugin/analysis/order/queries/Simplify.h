// Shrinks a query that shows a fault, until every atom and every coincidence in it is needed.
#pragma once

#include "analysis/order/queries/Vocabulary.h"

namespace chrconf {

/// Calls \p StillShows on ever simpler queries, starting from \p Query, and goes on from each for
/// which it holds. So the caller has the best so far if the budget runs out.
void simplifyQuery(Terms Query, const Vocabulary &Words, Budget &Work,
                   const std::function<bool(const Terms &)> &StillShows);

} // namespace chrconf
