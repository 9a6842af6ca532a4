// The registry of checks in `ir/Checks.def`, as a table that every host lists and filters from.
#pragma once

#include "ir/Check.h"

#include <span>
#include <string_view>

namespace chrconf::report {

/// What the findings of a check are about.
enum class Topic : uint8_t {
  Verdict,       ///< The confluence verdict, for which each format has a section of its own.
  RuleInProgram, ///< A rule, given the other members of the program.
  Rule,          ///< A rule, which is reported once however many programs include its module.
};

struct CheckInfo {
  Check Id;
  const char *Label;
  Topic About;
  const char *Summary;
  const char *Help;
};

/// In the order of `Check`.
std::span<const CheckInfo> allChecks();
const CheckInfo &describe(Check Id);

/// Applies clang-tidy's globs: they are separated by commas or line breaks, `*` stands for any
/// text, `-` excludes, and the last that matches decides. If none does, the answer is \p Otherwise.
bool matchesGlobs(std::string_view Globs, std::string_view Label, bool Otherwise = false);

/// The first of \p Globs that matches no check, or nothing.
std::string_view findUnmatchedGlob(std::string_view Globs);

} // namespace chrconf::report
