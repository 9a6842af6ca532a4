#include "unit/analysis/Checked.h"

#include "ir/Print.h"
#include "prolog/Load.h"

#include <array>

namespace chrconf::test {

static const Printer Prolog{Syntax::Prolog};

Source parse(const std::string &Declarations, const std::string &Rules) {
  const prolog::Loaded File = prolog::loadText(":- chr_constraint " + Declarations + ".\n" + Rules);
  if (!File.Errors.empty())
    throw std::invalid_argument(File.Errors.front().Message);
  return File.Source;
}

Source unite(const std::vector<Source> &Modules) {
  const auto Whole = std::make_shared<Program>(Program{.Label = "all", .Language = Syntax::Prolog});
  for (const Source &Inner : Modules)
    Whole->include(Inner);
  return Whole;
}

Checked::Checked(const Source &Text, const Settings &Config) : Subject(Text) {
  Analyzer Session(Config);
  static_cast<Result &>(*this) = Session.analyze(Text);
  Spent = Session.statistics();
  EXPECT_EQ(Outcome == Verdict::Confluent, Proved.has_value());
  EXPECT_EQ(Outcome == Verdict::NotConfluent, !Conflicts.empty());
  EXPECT_TRUE(Outcome != Verdict::Unknown || !Obstacles.empty());
}

std::string Checked::verdict() const {
  constexpr std::array Names = {
      "auto",    "local",   "strong",        "decreasing", "strongly-decreasing",
      "modular", "assumed", "bounded-ascent"};
  if (Proved)
    return Names.at(static_cast<size_t>(Proved->By));
  return Outcome == Verdict::Unknown ? "unknown" : "not confluent";
}

Strings Checked::conflicts() const {
  Strings All;
  for (const Conflict &C : Conflicts)
    All.push_back(Subject->Rules[C.First].Label + "/" + Subject->Rules[C.Second].Label);
  return All;
}

std::string Checked::query() const { return Prolog.goals(Conflicts.at(0).Query); }

Strings Checked::repairs() const {
  using Kind = Conflict::Repair::Kind;
  Strings All;
  for (const Conflict::Repair &R : Conflicts.at(0).Repairs) {
    if (R.Form == Kind::AddGuard)
      All.push_back(Subject->Rules[R.Target].Label + " when " + Prolog.guard(R.Guard));
    else
      All.push_back(R.Form == Kind::AddRule ? Prolog.rule(R.NewRule)
                                            : "never " + Prolog.invariant(R.NewInvariant));
    All.back() += R.ProvesProgram ? "" : " (partly)";
  }
  return All;
}

Strings Checked::deadRules() const {
  Strings All;
  for (const Fault &Dead : faultsOf(Check::DeadRule)) {
    All.push_back(Subject->Rules[Dead.Rule].Label);
    for (const RuleId Id : Dead.Causes)
      All.back() += (Id == Dead.Causes[0] ? " by " : ", ") + Subject->Rules[Id].Label;
  }
  return All;
}

Strings Checked::loops() const {
  Strings All;
  for (const Fault &L : faultsOf(Check::Loop))
    All.push_back(Subject->Rules[L.Rule].Label);
  return All;
}

Strings Checked::obstacles() const {
  constexpr std::array Names = {"no join",     "not strong", "not decreasing", "not terminating",
                                "not modular", "hint",       "limit",          "goal",
                                "invariant",   "unread"};
  constexpr std::array Hints = {"order", "tactic", "partition"};
  Strings All;
  for (const Obstacle &O : Obstacles) {
    All.emplace_back(Names.at(O.Why.index()));
    if (const Limit *Reached = std::get_if<Limit>(&O.Why))
      All.back() += std::string(" ") + limitName(*Reached);
    if (const auto *Hint = std::get_if<Obstacle::FailedHint>(&O.Why))
      All.back() += std::string(" ") + Hints.at(static_cast<size_t>(*Hint));
  }
  return All;
}

bool Checked::assumes(Assumption::Kind Form) const {
  return std::any_of(Assumptions.begin(), Assumptions.end(),
                     [Form](const Assumption &A) { return A.Form == Form; });
}

} // namespace chrconf::test
