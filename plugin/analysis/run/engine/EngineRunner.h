// Runs the rules of a C++ program on the machine, as `chr::solver` does. It follows the DSL's
// compile/body.hpp, compile/waiting.hpp and compile/query.hpp.
#pragma once

#include "analysis/run/engine/EngineRules.h"
#include "ir/Run.h"

namespace chrconf::engine {

class EngineRunner : public Runner {
public:
  /// \p Source must outlive the runner.
  explicit EngineRunner(const Program &Source) : Rules(Source) {}

  Run run(const RunRequest &Request) const override;

private:
  EngineRules Rules;
};

} // namespace chrconf::engine
