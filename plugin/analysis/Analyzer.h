// The entry to the analysis: a program goes in, and a result comes out.
#pragma once

#include "ir/Settings.h"

namespace chrconf {

/// Use one analyzer for each translation unit or file, on one thread. It remembers the programs
/// that it has seen, so that a module is analysed once, and it starts Z3 at most once.
class Analyzer {
public:
  explicit Analyzer(const Settings &Config);
  ~Analyzer();
  Analyzer(const Analyzer &) = delete;
  Analyzer &operator=(const Analyzer &) = delete;

  /// Always returns, within the budgets, and never throws.
  Result analyze(const std::shared_ptr<const Program> &Source);

  struct Statistics {
    uint64_t Programs = 0; ///< The programs that were analysed, not counting repeats.
    uint64_t Work = 0;
    uint64_t SolverCalls = 0; ///< Questions that reached Z3.
  };
  Statistics statistics() const;

private:
  struct Implementation;
  std::unique_ptr<Implementation> Impl;
};

} // namespace chrconf
