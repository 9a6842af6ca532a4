// Small random Prolog programs that rely on the order of their rules: the usual idioms, several at
// once, their faulty near misses, and rules that follow no idiom.
#pragma once

#include "RandomSource.h"

#include <string>

namespace chrconf::property {

struct OrderedProgram {
  enum class Mode : uint8_t { Integer, Ground, Any };
  enum class Role : uint8_t { Internal, Fact, Command };

  struct Constraint {
    std::string Name;
    std::vector<Mode> Modes;    ///< As declared.
    std::vector<bool> IsResult; ///< Whether the idioms bind the argument.
    Role Input = Role::Internal;
    int KeyLength = -1; ///< How many of its first arguments are a declared key; -1 for no key.
  };

  std::vector<Constraint> Constraints;
  std::string Text; ///< With its declarations and invariants.
  bool UsesIdioms = false;
  bool IsMutated = false;
};

OrderedProgram randomOrderedProgram(RandomSource &Rng);

} // namespace chrconf::property
