// The entry to the Prolog front end: from the text of a CHR file to a program. Nothing is run.
#pragma once

#include "ir/Program.h"

namespace chrconf::prolog {

/// An error in the input. `Loc.Line` is 0 if it is about the file as a whole.
struct Problem {
  Location Loc;
  std::string Message; ///< In lower case, with no final stop.
  /// It cost only a clause or a directive that the rules do not need.
  bool IsHarmless = false;
};

struct Loaded {
  /// Null if the file cannot be read, is past a limit, or has no rules; `Errors` then says which.
  /// If an error may have cost a rule, the program has a `Gap`.
  std::shared_ptr<const Program> Source;
  std::vector<Problem> Errors;
};

/// A program for checking has extra goals that keep proofs from assuming too much, and has the type
/// `number` where the file declares `float`. A program for converting has neither.
enum class Purpose : uint8_t { Checking, Converting };

Loaded loadFile(const std::string &Path, Purpose Use = Purpose::Checking);

/// \p Bytes are as they would be in a file. \p Path is for locations, for the name of a program
/// that does not give one, and for finding the files that it includes.
Loaded loadText(std::string_view Bytes, const std::string &Path = "program.chr",
                Purpose Use = Purpose::Checking);

} // namespace chrconf::prolog
