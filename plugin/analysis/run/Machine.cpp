#include "analysis/run/Machine.h"

#include "analysis/run/engine/EngineRunner.h"

namespace chrconf {

std::shared_ptr<const Runner> runnerFor(Context &Ctx) {
  if (Ctx.Source.FrontEnd.Machine)
    return Ctx.Source.FrontEnd.Machine;
  return std::make_shared<engine::EngineRunner>(Ctx.Source);
}

} // namespace chrconf
