// Turns one result into findings. Each kind of finding has a file of its own.
#pragma once

#include "report/Options.h"
#include "report/words/Narrator.h"

#include <set>

namespace chrconf::report {

class Collector {
public:
  Collector(const Program &Source, const Result &Analysis, const Options &Config);

  std::vector<Finding> run() &&;

private:
  // Conflicts.cpp
  void conflicts();
  void conflict(Check Id, const Conflict &C, const std::string &Headline);
  void witness(Finding &Found, const Conflict &C) const;
  void repairs(Finding &Found, const Conflict &C);
  SourceEditor::Insertions fix(const Conflict::Repair &R) const;

  // Verdicts.cpp
  void unproven();
  void undecided(Finding &Found) const;
  void remark();
  void obstacles(Finding &Found, const std::vector<const Obstacle *> &Open) const;
  bool allConflictsIntended() const;
  std::vector<const Obstacle *> openObstacles() const;
  void peaks(Finding &Found) const;
  void peak(Finding &Found, const Diagram &D, const std::string &Lead) const;

  // RuleFaults.cpp
  void brokenInvariants();
  void deadRules();
  void loops();
  void assumptions(Finding &Found, const std::vector<Assumption> &Assumed) const;

  /// \p About is what tells this finding from others of its check.
  Finding &add(Check Id, const Location &Loc, std::string Message, const std::string &About);
  /// Tells \p Steps as notes at \p Loc. The first starts with \p Lead, and the middle of a long
  /// run is summed up. \p Ends says that the last state is a result.
  void steps(Finding &Found, const Location &Loc, std::span<const Step> Steps,
             const std::string &Lead, bool Ends) const;
  void flow(Finding &Found, std::string Title, const Terms &Query, const Derivation &Steps) const;

  const Program &Source;
  const Result &Analysis;
  const Options &Config;
  const Narrator Say;
  std::vector<Finding> Findings;
  std::set<std::string> RuleNames; ///< With those of the rules that repairs would add.
};

} // namespace chrconf::report
