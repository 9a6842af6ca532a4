#include "hosts/cli/InstallPaths.h"

#include <filesystem>

namespace chrconf::hosts {
namespace {

std::filesystem::path ownFolder() {
  std::error_code Unknown;
  return std::filesystem::read_symlink("/proc/self/exe", Unknown).parent_path();
}

} // namespace

std::string clangExecutable() { return ownFolder() / "chrconf-clang"; }

std::string dslFolder() {
  std::error_code Missing;
  const std::filesystem::path Installed = ownFolder() / CHRCONF_BIN_TO_INCLUDE;
  return (exists(Installed / "chr", Missing) ? Installed : ownFolder() / "../include")
      .lexically_normal();
}

std::string clangDriver() { return CHRCONF_CLANG_DRIVER; }

std::string clangResourceFolder() { return CHRCONF_CLANG_RESOURCES; }

} // namespace chrconf::hosts
