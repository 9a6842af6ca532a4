// Programs for the tests, written as Prolog text.
#pragma once

#include "prolog/Load.h"

#include <gmock/gmock.h>

namespace chrconf::test {

/// A copy that a test may change.
inline std::shared_ptr<Program> load(const std::string &Text, const std::string &Path = "p.chr") {
  const prolog::Loaded Read = prolog::loadText(Text, Path);
  for (const prolog::Problem &Error : Read.Errors)
    ADD_FAILURE() << Text << ": " << Error.Message;
  return std::make_shared<Program>(Read.Source ? *Read.Source : Program{});
}

inline constexpr const char *Door = "open @ knock(D) <=> D = ajar.\n"
                                    "shut @ knock(D) <=> D = locked.\n";

} // namespace chrconf::test
