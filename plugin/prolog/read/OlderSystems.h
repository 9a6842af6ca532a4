// The kinds of sentence that ECLiPSe has, and SWI-Prolog lacks.
#pragma once

#include "prolog/read/ConsultedFile.h"

namespace chrconf::prolog {

/// \p S as SWI-Prolog would say it, if it is a rule `Name ::= Rule`, or a matching clause:
/// `Head ?- Body` or `Head :- -?-> Body`. Any other sentence stays as it is.
LocatedTerm inStandardForm(LocatedTerm S);

/// The goal that \p Sentence delays, if it is `delay Goal if Condition`; otherwise null.
Term delayedGoal(const Term &Sentence);

} // namespace chrconf::prolog
