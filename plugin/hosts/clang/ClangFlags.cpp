#include "hosts/clang/ClangFlags.h"

#include "hosts/cli/Layout.h"

#include <clang/Basic/Version.inc>

#include <algorithm>
#include <filesystem>
#include <initializer_list>
#include <span>
#include <string_view>

namespace chrconf::hosts {
namespace {

using Words = std::span<const std::string>;

bool isAny(std::string_view Word, std::initializer_list<std::string_view> Choices) {
  return std::find(Choices.begin(), Choices.end(), Word) != Choices.end();
}

bool startsWithAny(std::string_view Word, std::initializer_list<std::string_view> Prefixes) {
  return std::any_of(Prefixes.begin(), Prefixes.end(),
                     [&](std::string_view Prefix) { return Word.starts_with(Prefix); });
}

/// How many of the first words of \p Rest are a flag that is no part of parsing.
size_t wordsToDrop(Words Rest) {
  const std::string &Word = Rest[0];
  if (isAny(Word, {"-o", "-MF", "-MT", "-MQ", "-MJ", "--serialize-diagnostics", "-Xassembler"}))
    return 2;
  if (Word == "-Xclang" && Rest.size() >= 4) {
    if (isAny(Rest[1], {"-load", "-plugin", "-add-plugin"}) || Rest[1].starts_with("-plugin-arg-"))
      return 4;
    // CMake names a precompiled header and then its source, which needs no build to have run.
    if (Rest[1] == "-include-pch" && Rest.size() >= 6 && Rest[5] == "-include")
      return 4;
  }
  if (isAny(Word, {"-c", "-S", "-E", "-fmodules-ts"}))
    return 1;
  if (Word.starts_with("-o") && !Word.starts_with("-obj"))
    return 1;
  return startsWithAny(Word, {"-M", "-Wp,-M", "-Wa,", "-fplugin", "-fpass-plugin", "-fprofile-",
                              "-fauto-profile", "-ftime-", "-save-temps", "--save-temps", "-mtune=",
                              "-flto", "-gz", "-fdiagnostics-", "-fmodule-mapper=", "-fdeps-"})
             ? 1
             : 0;
}

/// An older Clang knows the later standards only by their provisional names.
std::string knownStandard(std::string Flag) {
  const std::string Year = Flag.substr(Flag.size() - 2);
  if (CLANG_VERSION_MAJOR < 17 && isAny(Year, {"23", "26", "2c"}))
    Flag.replace(Flag.size() - 2, 2, "2b");
  return Flag;
}

bool namesDslFolder(const CompileCommand &Command) {
  const Words All = Command.Words;
  for (size_t I = 1; I < All.size(); ++I) {
    for (const std::string_view Flag : {"-I", "-isystem"}) {
      if (!All[I].starts_with(Flag))
        continue;
      const std::string Folder =
          All[I] == Flag && I + 1 < All.size() ? All[I + 1] : All[I].substr(Flag.size());
      std::error_code Ignored;
      if (exists(std::filesystem::path(Command.Directory) / Folder / "chr/chr.hpp", Ignored))
        return true;
    }
  }
  return false;
}

} // namespace

std::vector<std::string> clangCommand(const CompileCommand &Original,
                                      const std::vector<std::string> &Extra) {
  // The command's own standard overrides this one, which is the default of current compilers.
  std::vector<std::string> Command{Original.Words.front(),
                                   Original.FromBuild ? "-std=gnu++17" : "-std=c++20"};
  Words Rest = Words(Original.Words).subspan(1);
  while (!Rest.empty() && Rest[0] != "--") {
    size_t Taken = wordsToDrop(Rest);
    if (Taken > 0) {
      Rest = Rest.subspan(std::min(Taken, Rest.size()));
      continue;
    }
    Taken = 1;
    if (Rest.size() >= 2 && isAny(Rest[0], {"-Xclang", "-include-pch"})) {
      Command.insert(Command.end(), {Rest[0], Rest[Taken++]});
    } else if (Rest.size() >= 2 && Rest[0] == "-include") {
      // Past the driver, which would prefer a .gch file that only GCC can read.
      Command.insert(Command.end(), {"-Xclang", "-include", "-Xclang", Rest[Taken++]});
    } else if (startsWithAny(Rest[0], {"-std=c++", "-std=gnu++"})) {
      Command.push_back(knownStandard(Rest[0]));
    } else {
      Command.push_back(Rest[0]);
    }
    Rest = Rest.subspan(Taken);
  }

  // Unlike -w, -Wno-everything leaves the command's own -w and -Werror to be seen.
  // Without carets, Clang does not print its count of errors past the consumer of diagnostics.
  Command.insert(Command.end(), {"-fsyntax-only", "-fno-caret-diagnostics", "-Wno-everything",
                                 "-Qunused-arguments", "-resource-dir", clangResourceFolder()});
  if (!namesDslFolder(Original))
    Command.insert(Command.end(), {"-idirafter", dslFolder()});
  Command.insert(Command.end(), Extra.begin(), Extra.end());
  Command.insert(Command.end(), Rest.begin(), Rest.end());
  return Command;
}

} // namespace chrconf::hosts
