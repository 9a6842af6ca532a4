#include "driver/Driver.h"

namespace chrconf::driver {

static Settings settingsFor(const report::Options &Config, report::Format Output) {
  Settings Needed = Config.settings();
  Needed.Diagrams |= Output == report::Format::Html;
  Needed.KnownLoops |= Output == report::Format::Html;
  if (Output == report::Format::Json || Output == report::Format::Html)
    Needed.require(Check::History);
  Needed.AlwaysConfluence |= Output == report::Format::Json;
  return Needed;
}

/// Rewrites each repair with the names that the source uses, and drops those that cannot be written
/// there.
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

/// Likewise. A contract with a member that cannot be written still explains the conflicts.
static void spellContract(Contract &Inferred, const SourceEditor &Editor) {
  for (Restriction &R : Inferred.Members) {
    if (const std::optional<Rule> Spelled =
            Editor.spell({.Kept = R.Never.Atoms, .Guard = R.Never.Guard}, {}))
      R.Spelled = Invariant{{}, Spelled->Kept, Spelled->Guard};
    else
      Inferred.ProvesProgram = false;
  }
}

Driver::Driver(report::Options Chosen, report::Format Output)
    : Config(std::move(Chosen)), Analysis(settingsFor(Config, Output), Config.CacheDir) {}

report::Report Driver::check(const std::shared_ptr<const Program> &Source) {
  report::Report Out{
      .Source = Source, .Analysis = Analysis.analyze(Source), .Budgets = Config.Analysis};
  if (const SourceEditor *Editor = Source->FrontEnd.Editor.get()) {
    spellRepairs(Out.Analysis.Conflicts, *Editor);
    spellContract(Out.Analysis.Inferred, *Editor);
  }
  Out.Findings = report::findingsOf(*Source, Out.Analysis, Config);
  std::erase_if(Out.Findings, [this](const report::Finding &Found) {
    const Location &Loc = Found.Loc;
    return report::describe(Found.Id).About == report::Topic::Rule &&
           !Reported.emplace(Found.Identity, Loc.File, Loc.Line, Loc.Column).second;
  });
  return Out;
}

} // namespace chrconf::driver
