#include "report/Checker.h"

namespace chrconf::report {

static Settings settingsFor(const Options &Config, Format Output) {
  Settings Needed = Config.settings();
  Needed.Diagrams |= Output == Format::Html;
  Needed.History |= Output == Format::Json || Output == Format::Html;
  return Needed;
}

Checker::Checker(Options Chosen, Format Output)
    : Config(std::move(Chosen)), Analysis(settingsFor(Config, Output), Config.CacheDir) {}

Report Checker::check(const std::shared_ptr<const Program> &Source) {
  Report Out{.Source = Source, .Analysis = Analysis.analyze(Source), .Budgets = Config.Analysis};
  Out.Findings = findingsOf(*Source, Out.Analysis, Config);
  std::erase_if(Out.Findings, [this](const Finding &Found) {
    const Location &Loc = Found.Loc;
    return (Found.Id == Check::DeadRule || Found.Id == Check::Loop) &&
           !Reported.emplace(Found.Identity, Loc.File, Loc.Line, Loc.Column).second;
  });
  return Out;
}

} // namespace chrconf::report
