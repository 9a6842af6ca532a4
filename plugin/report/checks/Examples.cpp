#include "report/checks/Collector.h"

namespace chrconf::report {

void reportExamples(Collector & /*Out*/) {}

} // namespace chrconf::report
