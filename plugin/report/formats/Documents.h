// The formats behind `format()`, and what they share.
#pragma once

#include "report/Format.h"

namespace chrconf::report {

std::string toJson(const RunReport &Checked);
std::string toSarif(const RunReport &Checked);
std::string toHtml(const RunReport &Checked);

/// "remark", "warning" or "error".
const char *severityName(Severity Level);
/// "file:line:column", without the parts that are unknown.
std::string placeText(const Location &Loc);

} // namespace chrconf::report
