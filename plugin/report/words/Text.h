// Users' text inside messages, and the grammar of lists and counts.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace chrconf::report {

/// \p Text as one line of UTF-8. A byte that is invalid, or would steer a terminal, becomes `\xNN`.
std::string printable(std::string_view Text);

/// A printable name in single quotes. A very long one is cut short.
std::string named(std::string_view Label);

/// "a, b and c", or "a, b and 7 more" if there are more than \p Most.
std::string listed(const std::vector<std::string> &Items, std::string_view Conjunction = "and",
                   size_t Most = 8);

/// "1 rule" or "2 rules".
std::string counted(size_t Count, std::string_view Noun);

} // namespace chrconf::report
