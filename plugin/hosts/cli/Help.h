// The answers to --help, --version and --list-checks.
#pragma once

#include "report/Options.h"

namespace chrconf::hosts {

std::string helpText();
std::string versionText();
/// The checks that \p Config enables.
std::string checksText(const report::Options &Config);

} // namespace chrconf::hosts
