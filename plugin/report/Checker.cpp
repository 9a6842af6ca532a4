#include "report/Checker.h"

namespace chrconf::report {

static Settings settingsFor(const Options &Config, Format Output) {
  Settings Needed = Config.settings();
  Needed.Diagrams |= Output == Format::Html;
  Needed.History |= Output == Format::Json || Output == Format::Html;
  return Needed;
}

/// Gives each repair the names of the source, and drops those that cannot be written there.
static void spellRepairs(std::vector<Conflict> &Conflicts, const SourceEditor &Editor) {
  using Repair = Conflict::Repair;
  for (Conflict &Found : Conflicts) {
    for (Repair &R : Found.Repairs) {
      if (R.Form == Repair::Kind::AddGuard)
        R.Spelled = Editor.spell({.Guard = R.Guard}, R.Target);
      else if (R.Form == Repair::Kind::AddInvariant)
        R.Spelled = Editor.spell({.Kept = R.NewInvariant.Atoms, .Guard = R.NewInvariant.Guard}, {});
      else
        R.Spelled = Editor.spell(R.NewRule, {});
    }
    std::erase_if(Found.Repairs, [](const Repair &R) { return !R.Spelled; });
  }
}

Checker::Checker(Options Chosen, Format Output)
    : Config(std::move(Chosen)), Analysis(settingsFor(Config, Output), Config.CacheDir) {}

Report Checker::check(const std::shared_ptr<const Program> &Source) {
  Report Out{.Source = Source, .Analysis = Analysis.analyze(Source), .Budgets = Config.Analysis};
  if (Source->Editor)
    spellRepairs(Out.Analysis.Conflicts, *Source->Editor);
  Out.Findings = findingsOf(*Source, Out.Analysis, Config);
  std::erase_if(Out.Findings, [this](const Finding &Found) {
    const Location &Loc = Found.Loc;
    return (Found.Id == Check::DeadRule || Found.Id == Check::Loop) &&
           !Reported.emplace(Found.Identity, Loc.File, Loc.Line, Loc.Column).second;
  });
  return Out;
}

} // namespace chrconf::report
