// The options that a user gave to a host.
#pragma once

#include "report/Options.h"

namespace chrconf::hosts {

struct Configuration {
  report::Options Options;
  /// Whether `werror` was set either way. It then overrides the compiler's -Werror.
  bool WerrorGiven = false;

  /// Applies `NAME` or `NAME=VALUE`. Returns an error that names it, or nothing.
  std::optional<std::string> set(std::string_view Assignment);
};

} // namespace chrconf::hosts
