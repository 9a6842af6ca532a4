#include "report/checks/Collector.h"

namespace chrconf::report {

void reportMisuses(Collector & /*Out*/) {}

} // namespace chrconf::report
