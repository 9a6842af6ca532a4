// The hash that names cache entries, guards their contents and fingerprints findings.
#pragma once

#include <string>
#include <string_view>

namespace chrconf::serialization {

/// SHA-256, as 64 hexadecimal digits.
std::string digest(std::string_view Bytes);

} // namespace chrconf::serialization
