#include "hosts/clang/VersionGuard.h"

#include <clang/Basic/Version.inc>

#include <cstdio>
#include <cstdlib>
#include <string>
#include <string_view>

namespace clang {
/// The one function that we may call in an unknown Clang: its signature has never changed.
std::string getClangFullVersion();
} // namespace clang

namespace chrconf::hosts {

VersionGuard::VersionGuard(const char *Library) {
  constexpr std::string_view Label = "clang version ";
  const std::string Version = clang::getClangFullVersion();
  const size_t At = Version.find(Label);
  if (At == std::string::npos)
    return;
  const long Major = std::strtol(Version.c_str() + At + Label.size(), nullptr, 10);
  if (Major == CLANG_VERSION_MAJOR)
    return;
  // Another version lays out even `DiagnosticsEngine` differently, so printing and exiting is the
  // only safe way to fail.
  std::fprintf(stderr,
               "error: %s was built for Clang %d, but this is Clang %ld; rebuild it with "
               "-DCHRCONF_CLANG=clang-%ld, or use the 'chrconf' command, which works with any "
               "compiler\n",
               Library, CLANG_VERSION_MAJOR, Major, Major);
  std::_Exit(1);
}

} // namespace chrconf::hosts
