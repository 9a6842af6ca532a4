#include "report/checks/Collector.h"

namespace chrconf::report {

void reportOrder(Collector & /*Out*/) {}

} // namespace chrconf::report
