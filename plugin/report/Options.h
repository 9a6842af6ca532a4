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
  /// Globs. If the first excludes, they start from all checks, and otherwise from none.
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
  /// Returns what it expected instead, or nothing if the value is good.
  std::string (*Set)(Options &, std::string_view Value);
};

std::span<const OptionInfo> allOptions();
const OptionInfo *findOption(std::string_view Label);

/// Applies `NAME` or `NAME=VALUE`. Returns an error that names it, in lower case, or nothing.
std::optional<std::string> setOption(Options &Into, std::string_view Assignment);

/// The value of the `criterion` option and of the JSON field.
const char *criterionName(Criterion By);

} // namespace chrconf::report
