#include "analysis/run/Machine.h"

namespace chrconf {

std::shared_ptr<const Runner> runnerFor(Context &Ctx) { return Ctx.Source.FrontEnd.Machine; }

} // namespace chrconf
