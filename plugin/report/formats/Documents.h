// The formats behind `format()`, and what they share.
#pragma once

#include "report/Format.h"

namespace chrconf::report {

std::string toJson(const Run &Checked);
std::string toSarif(const Run &Checked);
std::string toHtml(const Run &Checked);

/// "remark", "warning" or "error".
const char *severityName(Severity Level);
/// "file:line:column", without the parts that are unknown.
std::string placeText(const Location &Loc);

} // namespace chrconf::report
