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

void noteUndecided(const Collector &Out, Finding &Found) {
  std::vector<const Obstacle *> Open;
  std::vector<std::string> Subjects;
  for (const Obstacle &O : Out.Analysis.Obstacles) {
    if (O.Peak && Out.Source.allowsConflict(O.Peak->First, O.Peak->Second))
      continue;
    const std::string Subject = O.Peak || !O.Rules.empty() ? Out.Say.subjects(O) : "further rules";
    if (std::find(Subjects.begin(), Subjects.end(), Subject) != Subjects.end())
      continue;
    Open.push_back(&O);
    Subjects.push_back(Subject);
  }
  const std::string Lead = "not decided, so there may be more conflicts: ";
  const size_t Most = Out.Config.Explain ? 100 : 2;
  if (Open.size() <= Most) {
    for (const Obstacle *O : Open) {
      const ObstacleText Text = Out.Say.obstacle(*O);
      Found.Notes.push_back({Text.Loc, Lead + Text.Reason});
    }
    return;
  }
  constexpr size_t MostSubjects = 12;
  std::string List;
  for (size_t I = 0; I < std::min(Subjects.size(), MostSubjects); ++I)
    List += Subjects[I] + "; ";
  if (Subjects.size() > MostSubjects)
    List += "and " + std::to_string(Subjects.size() - MostSubjects) + " more; ";
  Found.Notes.push_back(
      {Found.Loc, Lead + List +
                      (Out.Config.Explain ? "'chrconf --format=json'" : "the option 'explain'") +
                      " gives the reasons"});
}

} // namespace chrconf::report
