// All that a host needs after its front end: a program goes in, and a report comes out.
#pragma once

#include "driver/Cache.h"
#include "report/Format.h"
#include "report/Options.h"

#include <set>

namespace chrconf::driver {

/// Use one for each translation unit or file, on one thread.
class Driver {
public:
  /// \p Output decides what is worked out beyond the findings: HTML needs diagrams, and JSON
  /// needs the history's verdict.
  explicit Driver(report::Options Chosen, report::Format Output = report::Format::Text);

  /// Analyses \p Source. Pass modules before the programs that include them: a finding about a
  /// module's own rule is then reported once, and not again for each of those programs.
  report::Report check(const std::shared_ptr<const Program> &Source);

private:
  report::Options Config;
  CachedAnalyzer Analysis;
  std::set<std::tuple<std::string, std::string, unsigned, unsigned>> Reported;
};

} // namespace chrconf::driver
