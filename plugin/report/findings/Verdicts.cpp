// chr-unproven, and the remarks of `remarks` and `explain`.

#include "report/findings/Collector.h"
#include "report/words/Views.h"

#include <algorithm>

namespace chrconf::report {

bool Collector::allConflictsIntended() const {
  return std::all_of(
      Analysis.Conflicts.begin(), Analysis.Conflicts.end(),
      [this](const Conflict &C) { return Source.allowsConflict(C.First, C.Second); });
}

/// Those that deserve a warning. A conflict comes first, but an intended one must not hide others.
std::vector<const Obstacle *> Collector::openObstacles() const {
  std::vector<const Obstacle *> Open;
  if (Analysis.Outcome == Verdict::Confluent || !allConflictsIntended())
    return Open;
  for (const Obstacle &O : Analysis.Obstacles) {
    const bool MayHideConflict = O.Form == Obstacle::Kind::NoJoin ||
                                 O.Form == Obstacle::Kind::Limit || O.Form == Obstacle::Kind::Goal;
    const bool Allowed = O.Peak && Source.allowsConflict(O.Peak->First, O.Peak->Second);
    if (MayHideConflict ? !Allowed : Analysis.Outcome == Verdict::Unknown)
      Open.push_back(&O);
  }
  return Open;
}

void Collector::peak(Finding &Found, const Diagram &D, const std::string &Lead) const {
  const Location Loc = Say.place(std::max(D.First, D.Second));
  Found.Notes.push_back(
      {Loc, Lead + Say.pair(D.First, D.Second) + " overlap in: " + Say.state(D.Ancestor)});
  steps(Found, Loc, D.Left, "  one way, ", false);
  steps(Found, Loc, D.Right, "  the other way, ", false);
}

void Collector::obstacles(Finding &Found, const std::vector<const Obstacle *> &Open) const {
  const size_t Most = Config.Explain ? 100 : 6;
  std::set<std::string> Reasons;
  std::set<std::string> Advised;
  size_t Left = 0;
  for (const Obstacle *O : Open) {
    const ObstacleText Text = Say.obstacle(*O);
    const bool IsNew = !Reasons.contains(Text.Reason);
    if (Reasons.size() == Most || (!IsNew && !Config.Explain) || Found.Notes.size() > 10 * Most) {
      ++Left;
      continue;
    }
    const bool InHeadline = Reasons.empty();
    Reasons.insert(Text.Reason);
    if (!InHeadline)
      Found.Notes.push_back({Text.Loc, "also, " + Text.Reason});
    if (O->Peak)
      peak(Found, *O->Peak, "");
    if (Advised.insert(Text.Advice).second)
      Found.Notes.push_back({Text.Loc, Text.Advice});
  }
  if (Left != 0)
    Found.Notes.push_back(
        {Source.Loc, counted(Left, "more obstacle") + " not shown; " +
                         (Config.Explain ? "" : "the option 'explain' shows more, and ") +
                         "'chrconf --format=json' lists all"});
}

void Collector::unproven() {
  const std::vector<const Obstacle *> Open = openObstacles();
  if (Open.empty())
    return;
  Finding &Found =
      add(Check::Unproven, Source.Loc,
          Say.program() + " could not be proved confluent: " +
              (Analysis.Conflicts.empty() ? "" : "apart from its intended conflicts, ") +
              Say.obstacle(*Open[0]).Reason,
          named(Source.Label));
  obstacles(Found, Open);
  if (const std::optional<Diagram> &Peak = Open[0]->Peak) {
    Terms State = Peak->Ancestor.Atoms;
    State.insert(State.end(), Peak->Ancestor.Builtins.begin(), Peak->Ancestor.Builtins.end());
    flow(Found, "one way, by " + Say.rules({Peak->First}), State, Peak->Left);
    flow(Found, "the other way, by " + Say.rules({Peak->Second}), State, Peak->Right);
  }
}

/// Beside a conflict there is no chr-unproven, so a note names what else is open.
void Collector::undecided(Finding &Found) const {
  std::vector<const Obstacle *> Open;
  std::vector<std::string> Subjects;
  for (const Obstacle &O : Analysis.Obstacles) {
    if (O.Peak && Source.allowsConflict(O.Peak->First, O.Peak->Second))
      continue;
    const std::string Subject = O.Peak || !O.Rules.empty() ? Say.subjects(O) : "further rules";
    if (std::find(Subjects.begin(), Subjects.end(), Subject) != Subjects.end())
      continue;
    Open.push_back(&O);
    Subjects.push_back(Subject);
  }
  const std::string Lead = "not decided, so there may be more conflicts: ";
  const size_t Most = Config.Explain ? 100 : 2;
  if (Open.size() <= Most) {
    for (const Obstacle *O : Open) {
      const ObstacleText Text = Say.obstacle(*O);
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
                      (Config.Explain ? "'chrconf --format=json'" : "the option 'explain'") +
                      " gives the reasons"});
}

void Collector::peaks(Finding &Found) const {
  constexpr size_t Most = 200;
  const std::vector<const Diagram *> All = diagramsOf(Analysis);
  for (size_t I = 0; I < std::min(All.size(), Most); ++I) {
    const Diagram &D = *All[I];
    constexpr const char *Closures[] = {"joined", "excluded by an invariant", "not joined"};
    peak(Found, D,
         "peak " + std::to_string(I + 1) + " of " + std::to_string(All.size()) + ", " +
             Closures[static_cast<size_t>(D.How)] + ": ");
  }
  if (All.size() > Most)
    Found.Notes.push_back({Source.Loc, counted(All.size() - Most, "more peak") +
                                           " not shown; 'chrconf --format=html' draws them"});
}

void Collector::remark() {
  if (!Config.Remarks && !Config.Explain)
    return;
  std::vector<std::string> Intended;
  for (const Conflict &C : ordered(Analysis.Conflicts))
    if (Source.allowsConflict(C.First, C.Second))
      Intended.push_back(Say.pair(C.First, C.Second));
  const bool Proved = Analysis.Outcome == Verdict::Confluent && Analysis.Proved;
  const bool Silent = allConflictsIntended() && openObstacles().empty();
  const size_t Peaks = diagramsOf(Analysis).size();

  std::string Headline = Say.program();
  if (Proved)
    Headline += " is confluent (" + std::string(criterionPhrase(Analysis.Proved->By)) + ")" +
                Say.conclusion();
  else if (Silent && !Intended.empty())
    Headline += " has only intended conflicts, between " + listed(Intended, "and between");
  else if (Silent)
    Headline += " is undecided only where 'allow_conflict' allows a conflict";
  else if (Config.Explain && Peaks != 0)
    Headline += " has " + counted(Peaks, "critical peak") + " that the analysis looked at";
  else
    return;
  Finding &Found = add(Check::Confluence, Source.Loc, Headline, named(Source.Label));
  Found.Level = Severity::Remark;

  for (size_t I = 0; Proved && I < Analysis.Assumptions.size(); ++I) {
    const Note Text = Say.assumption(Analysis.Assumptions[I]);
    Found.Notes.push_back({Text.Loc, "assuming that " + Text.Message});
  }
  const std::vector<std::string> Argument = Say.argument(Config.Explain);
  const size_t Most = Config.Explain ? 200 : 6;
  for (size_t I = 0; I < std::min(Argument.size(), Most); ++I)
    Found.Notes.push_back({Source.Loc, Argument[I]});
  if (Argument.size() > Most)
    Found.Notes.push_back(
        {Source.Loc, counted(Argument.size() - Most, "more part") + " of the proof not shown"});
  if (Config.Explain)
    peaks(Found);
}

} // namespace chrconf::report
