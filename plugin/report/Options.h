// The one table of options, for the plugin, the clang-tidy module and the command line.
#pragma once

#include "ir/Settings.h"
#include "report/Checks.h"

namespace chrconf::report {

struct Options {
  Settings Analysis;
  bool Remarks = false;
  bool Explain = false; ///< It implies remarks.
  bool Trace = false;
  bool Werror = false;
  bool AllConflicts = false;
  bool InOrder = false;
  bool RequireProof = false;
  /// Globs that choose the checks. If the first one excludes, all checks start enabled, and
  /// otherwise none does.
  std::string Checks = "*";
  std::string CacheDir; ///< Empty for no cache.

  bool enables(Check Id) const;
  /// `Analysis`, with the diagrams that `explain` needs, and without work for disabled checks.
  Settings settings() const;
};

struct OptionInfo {
  const char *Label;       ///< Such as "max-depth".
  const char *Placeholder; ///< Such as "N". Empty for a flag, which needs no value.
  const char *Help;        ///< One line, in lower case.
  /// The value as `Set` would read it, for `--help` and `--dump-config`.
  std::string (*Get)(const Options &);
  /// Sets the option. If the value is invalid, returns a description of the valid ones, and
  /// otherwise the empty string.
  std::string (*Set)(Options &, std::string_view Value);
};

std::span<const OptionInfo> allOptions();
const OptionInfo *findOption(std::string_view Label);

/// Applies `NAME` or `NAME=VALUE`. On failure, returns a lower-case message that names the option.
std::optional<std::string> setOption(Options &Into, std::string_view Assignment);

/// The value of the `criterion` option and of the JSON field.
const char *criterionName(Criterion By);

} // namespace chrconf::report
