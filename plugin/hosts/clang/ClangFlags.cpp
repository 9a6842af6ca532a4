#include "hosts/clang/ClangFlags.h"

#include "hosts/cli/InstallPaths.h"

#include "llvm/ADT/StringRef.h"
#include <clang/Basic/Version.inc>

#include <algorithm>
#include <filesystem>

namespace chrconf::hosts {
namespace {

using FlagList = std::vector<CompilerFlag>;

CompilerFlag flagOf(std::vector<std::string> Words) { return {std::move(Words)}; }

/// An older Clang knows the later standards only by their provisional names.
std::string knownStandard(std::string Flag) {
  const std::string Year = Flag.substr(Flag.size() - 2);
  if (CLANG_VERSION_MAJOR < 17 && (Year == "23" || Year == "26" || Year == "2c"))
    Flag.replace(Flag.size() - 2, 2, "2b");
  return Flag;
}

/// Raises Clang's limit on constant evaluation if the command raises GCC's.
void raiseStepLimit(const CompilerCall &Call, FlagList &Flags) {
  constexpr uint64_t ClangDefault = 1048576;
  uint64_t Steps = 0;
  for (const char *Limit : {"-fconstexpr-ops-limit=", "-fconstexpr-loop-limit="})
    if (uint64_t Given = 0; !llvm::StringRef(Call.valueOf(Limit)).getAsInteger(0, Given))
      Steps = std::max(Steps, std::min<uint64_t>(Given, INT32_MAX));
  if (Steps > ClangDefault)
    Flags.insert(Flags.begin(), flagOf({"-fconstexpr-steps=" + std::to_string(Steps)}));
}

/// Translates GCC's `-I-`, which makes the `-I` folders before it apply only to `#include "..."`.
void splitIncludePath(FlagList &Before) {
  for (CompilerFlag &Flag : Before)
    if (Flag.name().starts_with("-I"))
      Flag = flagOf({"-iquote", Flag.Words.size() > 1 ? Flag.Words[1] : Flag.name().substr(2)});
}

bool isClangFlag(const CompilerFlag &Flag, std::string_view Inner) {
  return Flag.name() == "-Xclang" && Flag.Words[1] == Inner;
}

/// The flags that bear on parsing, in Clang's spelling.
FlagList parsingFlags(const CompilerCall &Call) {
  const bool IsGcc = familyOf(Call.Compiler) == CompilerFamily::Gcc;
  FlagList Kept;
  for (const CompilerFlag &Flag : Call.Flags) {
    // `SourceOverlay` applies the character sets itself. GCC's -fmodules enables C++20 modules, but
    // Clang's would enable Clang modules.
    if (Flag.isAboutOutput() || (IsGcc && Flag.name() == "-fmodules") ||
        Flag.startsWithAny({"-finput-charset=", "-fexec-charset=", "-fwide-exec-charset="}))
      continue;
    // Without these registers Clang rejects the `long double` of the standard library.
    if (Flag.isAny({"-mgeneral-regs-only", "-mno-80387", "-mno-fp-ret-in-387", "-mno-x87"}))
      continue;
    // CMake passes a precompiled header and then its source. Only the source is kept, because the
    // precompiled file exists only after a build.
    if (isClangFlag(Flag, "-include") && !Kept.empty() && isClangFlag(Kept.back(), "-include-pch"))
      Kept.pop_back();

    // -Xclang bypasses the driver, which would pick up GCC's .gch file instead of the header.
    if (Flag.name() == "-include")
      Kept.push_back(flagOf({"-Xclang", "-include", "-Xclang", Flag.Words[1]}));
    else if (Flag.startsWithAny({"-std=c++", "-std=gnu++"}))
      Kept.push_back(flagOf({knownStandard(Flag.name())}));
    else if (Flag.name() == "-I-")
      splitIncludePath(Kept);
    else if (IsGcc && Flag.name() == "-fsingle-precision-constant")
      Kept.push_back(flagOf({"-Xclang", "-cl-single-precision-constant"}));
    else
      Kept.push_back(Flag);
  }
  raiseStepLimit(Call, Kept);
  return Kept;
}

bool namesDslFolder(const CompileCommand &Command) {
  for (const CompilerFlag &Flag : Command.Call.Flags) {
    for (const std::string_view Name : {"-I", "-isystem"}) {
      if (!Flag.name().starts_with(Name))
        continue;
      const std::string Folder =
          Flag.Words.size() > 1 ? Flag.Words[1] : Flag.name().substr(Name.size());
      std::error_code Ignored;
      if (exists(std::filesystem::path(Command.Directory) / Folder / "chr/chr.hpp", Ignored))
        return true;
    }
  }
  return false;
}

std::vector<std::string> assemble(const CompileCommand &Original, const FlagList &Flags,
                                  const std::vector<std::string> &Extra,
                                  const CompilerInput &Input) {
  // The command's own standard overrides this one, which is the default of current compilers.
  std::vector<std::string> Command{Original.Call.Compiler,
                                   Original.FromBuild ? "-std=gnu++17" : "-std=c++20"};
  for (const CompilerFlag &Flag : Flags)
    Command.insert(Command.end(), Flag.Words.begin(), Flag.Words.end());
  // -Wno-everything is used instead of -w, so that the check can still tell whether the command has
  // -w or -Werror. -fno-caret-diagnostics stops Clang from printing its count of errors directly,
  // which would bypass our diagnostic consumer.
  Command.insert(Command.end(), {"-fsyntax-only", "-fno-caret-diagnostics", "-Wno-everything",
                                 "-Qunused-arguments", "-resource-dir", clangResourceFolder()});
  if (!namesDslFolder(Original))
    Command.insert(Command.end(), {"-idirafter", dslFolder()});
  Command.insert(Command.end(), Extra.begin(), Extra.end());
  if (!Input.Language.empty())
    Command.insert(Command.end(), {"-x", Input.Language});
  Command.insert(Command.end(), {"--", Input.File});
  return Command;
}

/// Appends to \p Kept the flags of \p Rest that Clang accepts. It finds the rejected ones by
/// bisection.
void keepAccepted(std::span<const CompilerFlag> Rest, FlagList &Kept,
                  const std::function<bool(const FlagList &)> &Accepts) {
  Kept.insert(Kept.end(), Rest.begin(), Rest.end());
  if (Rest.empty() || Accepts(Kept))
    return;
  Kept.resize(Kept.size() - Rest.size());
  if (Rest.size() > 1) {
    keepAccepted(Rest.first(Rest.size() / 2), Kept, Accepts);
    keepAccepted(Rest.subspan(Rest.size() / 2), Kept, Accepts);
  }
}

/// Whether dropping \p Flag would change the code that is parsed. Such a flag is always kept, so
/// that the user sees any error that it causes.
bool isEssential(const CompilerFlag &Flag) {
  return Flag.isForPreprocessor() ||
         Flag.startsWithAny({"-Xclang", "-target", "--target=", "-stdlib=", "--config",
                             "-ivfsoverlay", "-fmodule-file=", "-fmodule-map-file="});
}

} // namespace

std::vector<std::string>
clangCommand(const CompileCommand &Original, const std::vector<std::string> &Extra,
             const std::function<bool(const std::vector<std::string> &)> &Accepts) {
  FlagList Flags = parsingFlags(Original.Call);
  const auto Works = [&](const FlagList &Tried) {
    return Accepts(assemble(Original, Tried, Extra, {"/dev/null", "c++"}));
  };
  if (Original.FromBuild && !Works(Flags)) {
    FlagList Kept;
    FlagList Others;
    for (const CompilerFlag &Flag : Flags)
      (isEssential(Flag) ? Kept : Others).push_back(Flag);
    if (Works(Kept)) {
      keepAccepted(Others, Kept, Works);
      std::erase_if(Flags, [&](const CompilerFlag &Flag) {
        return std::find(Kept.begin(), Kept.end(), Flag) == Kept.end();
      });
    }
  }
  return assemble(Original, Flags, Extra, Original.Call.Inputs.front());
}

} // namespace chrconf::hosts
