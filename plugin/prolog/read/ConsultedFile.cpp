#include "prolog/read/ConsultedFile.h"

namespace chrconf::prolog {

static constexpr size_t MaxErrors = 100;

void ConsultedFile::report(const Location &Loc, const std::string &Message, bool IsHarmless) {
  if (Errors.size() < MaxErrors)
    Errors.push_back({Loc, Message, IsHarmless});
  else if (Errors.size() == MaxErrors)
    Errors.push_back({Loc, "too many errors; the rest are not shown"});
}

void ConsultedFile::reportWithGap(const Location &Loc, const std::string &Message) {
  report(Loc, Message);
  addGap(Loc, Message);
}

void ConsultedFile::addGap(const Location &Loc, const std::string &Reason) {
  if (Gaps.size() < MaxErrors)
    Gaps.push_back({Loc, Reason});
}

void ConsultedFile::reportLimit(const Location &Loc, const std::string &Message) {
  Errors.push_back({Loc, Message});
  Refused = true;
}

Term Database::unqualified(Term Goal) const {
  while (is(Goal, ":", 2) && isAtom(Goal.arg(0)) && Goal.arg(1).isCompound()) {
    const bool Library =
        isAnyOf(Goal.arg(0), {"lists", "apply", "system"}, 0) && !defines(functorOf(Goal.arg(1)));
    if (Goal.arg(0).name() != Module && !Library)
      break;
    Goal = Term(Goal.arg(1));
  }
  return Goal;
}

} // namespace chrconf::prolog
