// A rule split into its parts, with its guard and its body still Prolog goals.
#pragma once

#include "prolog/read/ConsultedFile.h"

namespace chrconf::prolog {

struct WrittenRule {
  Rule Parts; ///< All but the guard and the body. Its variables have no types yet.
  Term Guard;
  Term Body;
  VarId Variables = 0;
};

/// Names the rules of \p File, and declares the constraints that only their heads mention. A rule
/// of the wrong form is reported and left out.
std::vector<WrittenRule> parseRules(ConsultedFile &File);

/// The text of a rule's name, which may be any term.
std::string nameOf(const Term &Label);
/// \p Label with `find-max` for `find - max`.
std::string withTightOperators(const std::string &Label);

/// Whether \p Goal only combines the goals that are its operands.
bool isControl(const Term &Goal);

/// Calls \p Visit on the goals that \p Goal combines, from left to right.
template <typename Fn>
void forEachGoal(const Term &Goal, const Database &Code, Fn &&Visit) {
  const Term Plain = Code.unqualified(Goal);
  if (!isControl(Plain))
    return Visit(Plain);
  for (const Term &Part : Plain.args())
    forEachGoal(Part, Code, Visit);
}

} // namespace chrconf::prolog
