// Stops a Clang of another major version before it runs any other code of a plugin.
#pragma once

namespace chrconf::hosts {

/// Define one before the plugin's registration, in the same file, so that it is constructed first.
struct VersionGuard {
  explicit VersionGuard(const char *Library);
};

} // namespace chrconf::hosts
