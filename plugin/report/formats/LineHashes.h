// The fingerprint of a line by which GitHub's code scanning follows an alert between commits.
#pragma once

#include <string>
#include <vector>

namespace chrconf::report {

/// The `primaryLocationLineHash` of each of a file's \p Lines, which have no line endings. The
/// values are those that GitHub's upload action computes, since it warns of any other.
std::vector<std::string> lineHashes(const std::vector<std::string> &Lines);

} // namespace chrconf::report
