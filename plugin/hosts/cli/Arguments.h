// What the command line asks for.
#pragma once

#include "hosts/shared/Configuration.h"
#include "report/Format.h"

namespace chrconf::hosts {

enum ExitStatus : uint8_t { NoFindings = 0, Findings = 1, BadInput = 2 };

struct Arguments {
  enum class Action : uint8_t { Check, Emit, Compile, Verify, Help, Version, ListChecks };

  Action Requested = Action::Check;
  Configuration Config;
  std::vector<std::string> Files;
  /// The words after `--`: flags, or for `Compile` a whole command.
  std::optional<std::vector<std::string>> Flags;
  std::vector<std::string> Launcher; ///< For `Compile`, what goes before that command.
  std::vector<std::string> ExtraFlags;
  std::string Database;
  std::string OutputFile;
  std::string ProofFile;
  std::string OnlyProgram;
  std::optional<Syntax> Language;
  Syntax EmitAs = Syntax::Cxx;
  report::Format Output = report::Format::Text;
  std::optional<bool> Colors;
  unsigned Jobs = 0; ///< 0 for one on each core.
  bool Quiet = false;
  bool Fix = false;

  /// Returns the language of \p File, or nothing if neither an option nor its name tells.
  std::optional<Syntax> languageOf(const std::string &File) const;
  bool needsClang() const;
};

/// Returns the language that the extension of \p File implies, if any.
std::optional<Syntax> languageByName(const std::string &File);

/// Fills in \p Into from the words after the program's name. Returns an error, or nothing.
std::optional<std::string> parseArguments(std::span<const std::string> Words, Arguments &Into);

} // namespace chrconf::hosts
