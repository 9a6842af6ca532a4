// All that a host needs after its front end: a program goes in, and a report comes out.
#pragma once

#include "report/Format.h"
#include "report/Options.h"
#include "store/Cache.h"

#include <set>

namespace chrconf::report {

/// Use one for each translation unit or file, on one thread.
class Checker {
public:
  /// \p Output decides what is worked out beyond the findings: HTML needs diagrams, and JSON
  /// needs the history's verdict.
  explicit Checker(Options Chosen, Format Output = Format::Text);

  /// Give it modules before the programs that include them. A module's dead rule or loop is then
  /// reported once, and not again for each of those programs.
  Report check(const std::shared_ptr<const Program> &Source);

  const store::CachedAnalyzer &analyzer() const { return Analysis; }

private:
  Options Config;
  store::CachedAnalyzer Analysis;
  std::set<std::tuple<std::string, std::string, unsigned, unsigned>> Reported;
};

} // namespace chrconf::report
