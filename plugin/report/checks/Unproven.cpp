// The wording of chr-unproven.

#include "report/checks/Unproven.h"

#include "ir/InOrder.h"

#include <algorithm>
#include <set>

namespace chrconf::report {

bool allConflictsIntended(const Collector &Out) {
  return std::all_of(
      Out.Analysis.Conflicts.begin(), Out.Analysis.Conflicts.end(),
      [&Out](const Conflict &C) { return Out.Source.allowsConflict(C.First, C.Second); });
}

std::vector<const Obstacle *> openObstacles(const Collector &Out) {
  std::vector<const Obstacle *> Open;
  if (Out.Analysis.Outcome == Verdict::Confluent || !allConflictsIntended(Out))
    return Open;
  for (const Obstacle &O : Out.Analysis.Obstacles) {
    const bool MayHideConflict =
        O.is<Obstacle::NoJoin>() || O.is<Limit>() || O.is<Obstacle::UnmodelledGoal>();
    const bool Allowed = O.Peak && Out.Source.allowsConflict(O.Peak->First, O.Peak->Second);
    if (MayHideConflict ? !Allowed : Out.Analysis.Outcome == Verdict::Unknown)
      Open.push_back(&O);
  }
  return Open;
}

static void noteObstacles(const Collector &Out, Finding &Found,
                          const std::vector<const Obstacle *> &Open) {
  const size_t Most = Out.Config.Explain ? 100 : 6;
  std::set<std::string> Reasons;
  std::set<std::string> Advised;
  size_t Left = 0;
  for (const Obstacle *O : Open) {
    const ObstacleText Text = Out.Say.obstacle(*O);
    const bool IsNew = !Reasons.contains(Text.Reason);
    if (Reasons.size() == Most || (!IsNew && !Out.Config.Explain) ||
        Found.Notes.size() > 10 * Most) {
      ++Left;
      continue;
    }
    const bool InHeadline = Reasons.empty();
    Reasons.insert(Text.Reason);
    if (!InHeadline)
      Found.Notes.push_back({Text.Loc, "also, " + Text.Reason});
    if (O->Peak)
      Out.peak(Found, *O->Peak, "");
    if (Advised.insert(Text.Advice).second)
      Found.Notes.push_back({Text.Loc, Text.Advice});
  }
  if (Left != 0)
    Found.Notes.push_back(
        {Out.Source.Loc, counted(Left, "more obstacle") + " not shown; " +
                             (Out.Config.Explain ? "" : "the option 'explain' shows more, and ") +
                             "'chrconf --format=json' lists all"});
}

void reportUnproven(Collector &Out) {
  const std::vector<const Obstacle *> Open = openObstacles(Out);
  if (Open.empty() || runFindingsOf(Out.Analysis).InOrder)
    return;
  Finding &Found =
      Out.add(Check::Unproven, Out.Source.Loc,
              Out.Say.program() + " could not be proved confluent: " +
                  (Out.Analysis.Conflicts.empty() ? "" : "apart from its intended conflicts, ") +
                  Out.Say.obstacle(*Open[0]).Reason,
              named(Out.Source.Label));
  noteObstacles(Out, Found, Open);
  if (const std::optional<Diagram> &Peak = Open[0]->Peak) {
    Terms State = Peak->Ancestor.Atoms;
    State.insert(State.end(), Peak->Ancestor.Builtins.begin(), Peak->Ancestor.Builtins.end());
    Out.flow(Found, "one way, by " + Out.Say.rules({Peak->First}), State, Peak->Left);
    Out.flow(Found, "the other way, by " + Out.Say.rules({Peak->Second}), State, Peak->Right);
  }
}

static std::vector<RuleId> rulesOf(const Obstacle &O) {
  return O.Peak ? std::vector{O.Peak->First, O.Peak->Second} : O.Rules;
}

/// One obstacle for each set of rules, but for pairs whose conflict is known or intended.
static std::vector<const Obstacle *> undecided(const Collector &Out) {
  std::set<std::set<RuleId>> Known;
  for (const Conflict &C : Out.Analysis.Conflicts)
    Known.insert({C.First, C.Second});
  std::set<std::set<RuleId>> Seen;
  std::vector<const Obstacle *> Open;
  for (const Obstacle &O : Out.Analysis.Obstacles) {
    const std::vector<RuleId> Rules = rulesOf(O);
    const std::set<RuleId> Subject(Rules.begin(), Rules.end());
    const bool IsSettled = (O.Peak && Out.Source.allowsConflict(O.Peak->First, O.Peak->Second)) ||
                           (Rules.size() == 2 && Known.contains(Subject));
    if (!IsSettled && Seen.insert(Subject).second)
      Open.push_back(&O);
  }
  return Open;
}

void noteUndecided(const Collector &Out, std::vector<Note> &Notes) {
  const std::vector<const Obstacle *> Open = undecided(Out);
  const std::string Lead = "not decided, so there may be more conflicts: ";
  if (Open.size() <= (Out.Config.Explain ? 100 : 2)) {
    for (const Obstacle *O : Open) {
      const ObstacleText Text = Out.Say.obstacle(*O);
      Notes.push_back({Text.Loc, Lead + Text.Reason});
    }
    return;
  }
  // Only the rules that no conflict has brought to the reader's notice are named.
  std::set<RuleId> Unnoticed;
  for (const Obstacle *O : Open)
    for (const RuleId Id : rulesOf(*O))
      Unnoticed.insert(Id);
  for (const Conflict &C : Out.Analysis.Conflicts) {
    Unnoticed.erase(C.First);
    Unnoticed.erase(C.Second);
  }
  std::vector<std::string> Names;
  for (const RuleId Id : Unnoticed)
    Names.push_back(Out.Say.rule(Id));
  constexpr size_t MostNames = 4;
  Notes.push_back({Out.Source.Loc,
                   Lead + counted(Open.size(), "case") +
                       (Names.empty() ? " among the rules that already conflict"
                                      : (Names.size() == 1 ? ", which also involve rule "
                                                           : ", which also involve rules ") +
                                            listed(Names, "and", MostNames)) +
                       "; " +
                       (Out.Config.Explain ? "'chrconf --format=json'" : "the option 'explain'") +
                       " gives the reasons"});
  Notes.back().QuotesLine = false;
}

} // namespace chrconf::report
