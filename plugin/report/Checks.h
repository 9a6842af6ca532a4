// The one registry of checks, which every host lists and filters from.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace chrconf::report {

enum class Check : uint8_t { Confluence, Modularity, Unproven, History, Invariant, DeadRule, Loop };

struct CheckInfo {
  Check Id;
  const char *Label;   ///< Such as "chr-confluence". Its page is docs/checks/<Label>.md.
  const char *Summary; ///< One line, in lower case.
  const char *Help;    ///< What a finding means, and what to do about it.
};

/// In the order of `Check`.
std::span<const CheckInfo> allChecks();
const CheckInfo &describe(Check Id);

/// Applies clang-tidy's globs: they are separated by commas or line breaks, `*` stands for any
/// text, `-` excludes, and the last that matches decides. If none does, the answer is \p Otherwise.
bool matchesGlobs(std::string_view Globs, std::string_view Label, bool Otherwise = false);

/// The first of \p Globs that matches no check, or nothing.
std::string_view findStrayGlob(std::string_view Globs);

} // namespace chrconf::report
