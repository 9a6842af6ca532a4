#include "prolog/read/Conditionals.h"

namespace chrconf::prolog {

/// The value that the condition of an `:- if` has in SWI-Prolog 9, if it is sure.
static std::optional<bool> decideCondition(const Term &Condition) {
  if (isAnyOf(Condition, {"true", "fail", "false"}, 0))
    return is(Condition, "true", 0);
  if (isAnyOf(Condition, {"\\+", "not"}, 1)) {
    const std::optional<bool> Inner = decideCondition(Condition.arg(0));
    return Inner ? std::optional(!*Inner) : std::nullopt;
  }
  if (isAnyOf(Condition, {",", ";"}, 2)) {
    const bool Decisive = is(Condition, ";", 2);
    const std::optional<bool> Left = decideCondition(Condition.arg(0));
    const std::optional<bool> Right = decideCondition(Condition.arg(1));
    if (Left == Decisive || Right == Decisive)
      return Decisive;
    return Left && Right ? Left : std::nullopt;
  }
  if (is(Condition, "catch", 3))
    return decideCondition(Condition.arg(0));
  if (is(Condition, "current_prolog_flag", 2) && isAtom(Condition.arg(1))) {
    if (is(Condition.arg(0), "dialect", 0))
      return is(Condition.arg(1), "swi", 0);
    if (is(Condition.arg(0), "bounded", 0))
      return is(Condition.arg(1), "false", 0);
  }
  if (is(Condition, "exists_source", 1) && Condition.arg(0) == make("library", {make("chr")}))
    return true;
  return std::nullopt;
}

bool Conditionals::follow(const Term &Goal, const Location &Loc, ConsultedFile &Out) {
  if (is(Goal, "if", 1))
    Branches.push_back({Loc, false, false});
  else if (!is(Goal, "elif", 1) && !isAnyOf(Goal, {"else", "endif"}, 0))
    return false;
  if (Branches.empty()) {
    Out.reportWithGap(Loc, "this ':- " + Goal.name().str() + "' has no ':- if'");
  } else if (is(Goal, "endif", 0)) {
    Branches.pop_back();
  } else {
    Branch &B = Branches.back();
    const std::optional<bool> Holds = Goal.arity() == 0 ? true : decideCondition(Goal.arg(0));
    if (B.Taken == true || Holds == false) {
      B.Active = false;
    } else {
      B.Active = B.Taken == false ? Holds : std::nullopt;
      B.Taken = Holds;
    }
    const Branch *Outer = Branches.size() > 1 ? &B - 1 : nullptr;
    B.Skipped = B.Active == false || (Outer != nullptr && Outer->Skipped);
    B.Doubtful = !B.Active || (Outer != nullptr && Outer->Doubtful);
  }
  return true;
}

void Conditionals::closeDownTo(size_t Depth, ConsultedFile &Out) {
  if (Branches.size() <= Depth)
    return;
  if (!Out.Refused)
    Out.reportWithGap(Branches.back().Loc, "this ':- if' has no ':- endif'");
  Branches.resize(Depth);
}

} // namespace chrconf::prolog
