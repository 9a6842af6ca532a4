#include "analysis/Analyzer.h"

namespace chrconf {

struct Analyzer::Session {
  Settings Config;
};

Analyzer::Analyzer(const Settings &Config) : State(new Session{Config}) {}
Analyzer::~Analyzer() = default;

Result Analyzer::analyze(const std::shared_ptr<const Program> & /*Source*/) {
  Result Out;
  Out.Obstacles.push_back({.Form = Obstacle::Kind::Limit, .Detail = "max-peaks"});
  return Out;
}

Analyzer::Statistics Analyzer::statistics() const { return {}; }

} // namespace chrconf
