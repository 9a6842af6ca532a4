#include "hosts/cli/CompilerCall.h"

#include "hosts/cli/Arguments.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/CommandLine.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Program.h"
#include "llvm/Support/Regex.h"
#include "llvm/Support/StringSaver.h"

#include <algorithm>
#include <filesystem>
#include <utility>

namespace chrconf::hosts {
namespace {

using WordList = std::vector<std::string>;
using WordSpan = std::span<const std::string>;

bool isOneOf(std::string_view Word, std::initializer_list<std::string_view> Choices) {
  return std::find(Choices.begin(), Choices.end(), Word) != Choices.end();
}

std::string baseName(const std::string &Path) { return std::filesystem::path(Path).filename(); }

WordSpan withoutLaunchers(WordSpan Words) {
  while (Words.size() > 1) {
    const auto Dashes = std::find(Words.begin(), Words.end() - 1, "--");
    const bool IsSetting = llvm::Regex("^[A-Za-z_][A-Za-z_0-9]*=").match(Words[0]);
    const bool IsLauncher =
        isOneOf(baseName(Words[0]), {"ccache", "sccache", "buildcache", "distcc", "icecc", "gomacc",
                                     "env", "nice", "time"});
    if (Dashes != Words.end() - 1 && std::find(Words.begin(), Dashes, "--compile") != Dashes)
      Words = {Dashes + 1, Words.end()};
    // ccache and distcc can also be called without a compiler, and then choose one. So a launcher
    // is skipped only if the next word is neither a flag nor a source file.
    else if (IsSetting || (IsLauncher && !Words[1].starts_with('-') && !Words[1].starts_with('@') &&
                           !languageByName(Words[1])))
      Words = Words.subspan(1);
    else
      break;
  }
  return Words;
}

/// Adds as flags the folders that a launcher sets, as in `env CPATH=include g++`.
void addIncludePaths(WordSpan Launchers, std::vector<CompilerFlag> &Flags) {
  for (const auto &[Setting, Flag] :
       {std::pair("CPATH=", "-I"), std::pair("CPLUS_INCLUDE_PATH=", "-isystem")}) {
    llvm::StringRef Folders;
    for (llvm::StringRef Word : Launchers)
      if (Word.consume_front(Setting))
        Folders = Word;
    if (!Folders.empty())
      for (const llvm::StringRef Folder : llvm::split(Folders, ':'))
        Flags.push_back({{Flag, Folder.empty() ? "." : Folder.str()}});
  }
}

/// Appends \p Word to \p Into, or for `@FILE` the words of that file. If the file cannot be read,
/// the word is kept, as the compiler would keep it.
void expandResponseFile(const std::string &Word, const std::string &Directory, WordList &Into,
                        WordList &Read) {
  constexpr size_t MaxFiles = 2000; // GCC's limit. It stops a response file that includes itself.
  if (Word.starts_with('@') && Read.size() < MaxFiles) {
    const std::string Path = std::filesystem::path(Directory) / Word.substr(1);
    std::error_code Missing;
    if (std::filesystem::is_regular_file(Path, Missing)) {
      if (const auto Text = llvm::MemoryBuffer::getFile(Path)) {
        Read.push_back(Path);
        llvm::BumpPtrAllocator Memory;
        llvm::StringSaver Saver(Memory);
        llvm::SmallVector<const char *> Inner;
        llvm::cl::TokenizeGNUCommandLine((*Text)->getBuffer(), Saver, Inner);
        for (const char *Next : Inner)
          expandResponseFile(Next, Directory, Into, Read);
        return;
      }
    }
  }
  Into.push_back(Word);
}

/// Whether the flag's value is the next word, in GCC or in Clang.
bool takesNextWord(std::string_view Name) {
  // clang-format off
  return Name.starts_with("-Xarch_") || Name.starts_with("-Xopenmp-target") || isOneOf(Name, {
      "-A", "-B", "-D", "-F", "-G", "-Hd", "-Hf", "-I", "-J", "-L", "-MF", "-MJ", "-MQ", "-MT",
      "-T", "-Tbss", "-Tdata", "-Ttext", "-U", "-Xanalyzer", "-Xassembler", "-Xclang",
      "-Xcuda-fatbinary", "-Xcuda-ptxas", "-Xf", "-Xlinker", "-Xpreprocessor", "-arch", "-aux-info",
      "-ccc-gcc-name", "-ccc-install-dir", "-cxx-isystem", "-dependency-dot", "-dependency-file",
      "-dumpbase", "-dumpbase-ext", "-dumpdir", "-e", "-fdebug-compilation-dir",
      "-fintrinsic-modules-path", "-fmodules-user-build-path", "-framework", "-ftrapv-handler",
      "-gcc-toolchain", "-gen-cdb-fragment-path", "-gnatO", "-idirafter", "-iframework",
      "-iframeworkwithsysroot", "-imacros", "-imultiarch", "-imultilib", "-include", "-include-pch",
      "-iprefix", "-iquote", "-isysroot", "-isystem", "-isystem-after", "-ivfsoverlay",
      "-iwithprefix", "-iwithprefixbefore", "-iwithsysroot", "-l", "-meabi", "-mllvm",
      "-module-dependency-dir", "-mthread-model", "-o", "-resource-dir", "-rpath",
      "-serialize-diagnostics", "-specs", "-stdlib++-isystem", "-target", "-u", "-vfsoverlay",
      "-working-directory", "-wrapper", "-x", "-z", "--config", "--no-system-header-prefix",
      "--param", "--sysroot", "--system-header-prefix"});
  // clang-format on
}

/// GCC's long flags with their short spellings. A short spelling that ends in a blank takes its
/// value in the same word.
constexpr std::pair<std::string_view, std::string_view> LongNames[] = {
    {"--all-warnings", "-Wall"},
    {"--ansi", "-ansi"},
    {"--assemble", "-S"},
    {"--assert", "-A"},
    {"--comments", "-C"},
    {"--comments-in-macros", "-CC"},
    {"--compile", "-c"},
    {"--debug", "-g"},
    {"--define-macro", "-D"},
    {"--dependencies", "-M"},
    {"--dump", "-d "},
    {"--dumpbase", "-dumpbase"},
    {"--dumpbase-ext", "-dumpbase-ext"},
    {"--dumpdir", "-dumpdir"},
    {"--entry", "-e"},
    {"--for-assembler", "-Xassembler"},
    {"--for-linker", "-Xlinker"},
    {"--force-link", "-u"},
    {"--imacros", "-imacros"},
    {"--include", "-include"},
    {"--include-barrier", "-I-"},
    {"--include-directory", "-I"},
    {"--include-directory-after", "-idirafter"},
    {"--include-prefix", "-iprefix"},
    {"--include-with-prefix", "-iwithprefix"},
    {"--include-with-prefix-after", "-iwithprefix"},
    {"--include-with-prefix-before", "-iwithprefixbefore"},
    {"--language", "-x"},
    {"--library-directory", "-L"},
    {"--machine", "-m "},
    {"--no-line-commands", "-P"},
    {"--no-standard-includes", "-nostdinc"},
    {"--no-warnings", "-w"},
    {"--optimize", "-O"},
    {"--output", "-o"},
    {"--prefix", "-B"},
    {"--preprocess", "-E"},
    {"--print-missing-file-dependencies", "-MG"},
    {"--serialize-diagnostics", "-serialize-diagnostics"},
    {"--specs", "-specs= "},
    {"--std", "-std= "},
    {"--trace-includes", "-H"},
    {"--trigraphs", "-trigraphs"},
    {"--undefine-macro", "-U"},
    {"--user-dependencies", "-MM"},
    {"--verbose", "-v"},
    {"--write-dependencies", "-MD"},
    {"--write-user-dependencies", "-MMD"},
};

/// GCC also reads `--NAME` as `-fNAME`. These are the flags of that kind that bear on the source.
bool isLanguageFlag(const std::string &Word) {
  return llvm::Regex("^--(no-)?((un)?signed-char|short-enums|short-wchar|char8_t|exceptions|rtti|"
                     "wrapv|fast-math|single-precision-constant|syntax-only|openmp|"
                     "(input|exec)-charset=.*|constexpr-.*|template-depth.*)$")
      .match(Word);
}

/// Removes one flag from the front of \p Rest. With \p OfPreprocessor, as within `-Wp,`, -MD and
/// -MMD take a file as their value.
CompilerFlag takeFlag(WordSpan &Rest, bool OfPreprocessor) {
  const auto Take = [&] {
    std::string Word = Rest.empty() ? "" : Rest.front();
    Rest = Rest.subspan(Rest.empty() ? 0 : 1);
    return Word;
  };
  std::string Name = Take();
  std::optional<std::string> Value;
  if (Name.starts_with("--")) {
    const size_t Equals = Name.find('=');
    const auto *Known = std::find_if(std::begin(LongNames), std::end(LongNames), [&](auto Entry) {
      return Entry.first == std::string_view(Name).substr(0, Equals);
    });
    if (Known != std::end(LongNames)) {
      if (Equals != std::string::npos)
        Value = Name.substr(Equals + 1);
      Name = Known->second;
    } else if (isLanguageFlag(Name)) {
      Name[1] = 'f';
    }
  } else if (Name.size() > 2 && (Name.starts_with("-x") || Name.starts_with("-o")) &&
             !Name.starts_with("-objc") && !Name.starts_with("-object-file-name")) {
    Value = Name.substr(2);
    Name.resize(2);
  }

  if (Name.ends_with(' '))
    return {WordList{Name.substr(0, Name.size() - 1) + (Value ? *Value : Take())}};
  if (takesNextWord(Name) || (OfPreprocessor && isOneOf(Name, {"-MD", "-MMD"})))
    return {WordList{Name, Value ? *Value : Take()}};
  return {WordList{Name + Value.value_or("")}};
}

/// Joins each `-Xclang` that needs a value with the next, so that they are kept or dropped as one.
void takeClangValue(CompilerFlag &Flag, WordSpan &Rest) {
  const std::string &Inner = Flag.Words[1];
  if (Rest.size() >= 2 && Rest[0] == "-Xclang" &&
      (!Rest[1].starts_with('-') || Inner.starts_with("-plugin-arg-"))) {
    Flag.Words.insert(Flag.Words.end(), {Rest[0], Rest[1]});
    Rest = Rest.subspan(2);
  }
}

bool isHeaderInput(const CompilerInput &Input) {
  if (!Input.Language.empty())
    return Input.Language.ends_with("-header");
  return isOneOf(std::filesystem::path(Input.File).extension().string(),
                 {".h", ".hpp", ".hh", ".hxx", ".h++", ".hp", ".H", ".HPP", ".tcc"});
}

} // namespace

bool CompilerFlag::isAny(std::initializer_list<std::string_view> Names) const {
  return isOneOf(name(), Names);
}

bool CompilerFlag::startsWithAny(std::initializer_list<std::string_view> Prefixes) const {
  return std::any_of(Prefixes.begin(), Prefixes.end(),
                     [&](std::string_view Prefix) { return name().starts_with(Prefix); });
}

bool CompilerFlag::isForPreprocessor() const {
  return startsWithAny({"-D", "-U", "-I", "-include", "-imacros", "-isystem", "-iquote",
                        "-idirafter", "-std=c++", "-std=gnu++", "@"});
}

bool CompilerFlag::isAboutOutput() const {
  if (name() == "-Xclang") {
    const std::string &Inner = Words[1];
    return Inner.starts_with("-plugin") || Inner.starts_with("-stats-file") ||
           Inner.starts_with("-emit-") ||
           isOneOf(Inner,
                   {"-load", "-add-plugin", "-dependency-file", "-dependency-dot", "-MT",
                    "-header-include-file", "-serialize-diagnostic-file", "-diagnostic-log-file"});
  }
  // clang-format off
  return isAny({
      "-###", "-C", "-CC", "-E", "-H", "-Hd", "-Hf", "-J", "-P", "-Q", "-S", "-Xassembler", "-Xf",
      "-Xlinker", "-c", "-e", "-fdebug-cpp", "-fdirectives-only", "-fmodules-ts", "-fsyntax-only",
      "-fintrinsic-modules-path", "-gnatO", "-o", "-v", "-wrapper", "--analyze", "--coverage",
      "--precompile", "--target-help", "--version"}) || startsWithAny({
      "-M", "-Wa,", "-Wl,", "-aux-info", "-d", "-emit-", "-fauto-profile", "-fcallgraph-info",
      "-fcompare-debug", "-fdeps-", "-fdiagnostics-", "-fdump-", "-flto", "-fmodule-header",
      "-fmodule-mapper=", "-fmodule-only", "-fmodule-output", "-fopt-info", "-fpass-plugin",
      "-fpch-", "-fplugin", "-fproc-stat-report", "-fprofile-", "-fsave-optimization-record",
      "-fstack-usage", "-ftest-coverage", "-ftime-", "-gen-cdb-fragment-path", "-gsplit-dwarf",
      "-gz", "-module-dependency-dir", "-mtune=", "-print-", "-save-", "-serialize-diagnostics",
      "-time", "--completion=", "--dump-", "--help", "--opt-info", "--output-pch", "--plugin",
      "--print-", "--save-", "--time"});
  // clang-format on
}

CompilerCall::CompilerCall(std::span<const std::string> Words, const std::string &Directory) {
  const WordSpan All = std::exchange(Words, withoutLaunchers(Words));
  if (Words.empty())
    return;
  Compiler = Words.front();
  WordList Expanded;
  for (const std::string &Word : Words.subspan(1))
    expandResponseFile(Word, Directory, Expanded, ResponseFiles);

  std::string Language;
  WordList ForPreprocessor;
  bool OnlyInputs = false;
  for (WordSpan Rest = Expanded; !Rest.empty();) {
    if (OnlyInputs || Rest[0] == "-" || !(Rest[0].starts_with('-') || Rest[0].starts_with('@'))) {
      Inputs.push_back({Rest[0], Language});
      Rest = Rest.subspan(1);
      continue;
    }
    CompilerFlag Flag = takeFlag(Rest, false);
    if (Flag.name() == "--") {
      OnlyInputs = true;
    } else if (Flag.name() == "-x") {
      Language = Flag.Words[1] == "none" ? "" : Flag.Words[1];
    } else if (Flag.name() == "-Xpreprocessor") {
      ForPreprocessor.push_back(Flag.Words[1]);
    } else if (Flag.name().starts_with("-Wp,")) {
      for (const llvm::StringRef Part : llvm::split(llvm::StringRef(Flag.name()).substr(4), ','))
        ForPreprocessor.push_back(Part.str());
    } else {
      if (Flag.name() == "-Xclang")
        takeClangValue(Flag, Rest);
      Flags.push_back(std::move(Flag));
    }
  }
  for (WordSpan Rest = ForPreprocessor; !Rest.empty();)
    if (CompilerFlag Flag = takeFlag(Rest, true);
        Flag.name().starts_with('-') && !Flag.isAny({"-o", "-x"}))
      Flags.push_back(std::move(Flag));
  addIncludePaths(All.first(All.size() - Words.size()), Flags);
}

bool CompilerCall::isCxx(const CompilerInput &Input) const {
  if (!Input.Language.empty())
    return Input.Language.starts_with("c++");
  const std::string Ending = std::filesystem::path(Input.File).extension();
  return languageByName(Input.File) == Syntax::Cxx ||
         isOneOf(Ending,
                 {".CC", ".CXX", ".C++", ".ccm", ".cxxm", ".c++m", ".hp", ".H", ".HPP", ".tcc"}) ||
         (Ending == ".c" && (baseName(Compiler).find("++") != std::string::npos ||
                             valueOf("--driver-mode=") == "g++"));
}

std::string CompilerCall::valueOf(std::string_view Prefix) const {
  for (const CompilerFlag &Flag : llvm::reverse(Flags))
    if (Flag.name().starts_with(Prefix))
      return Flag.Words.size() > 1 ? Flag.Words[1] : Flag.name().substr(Prefix.size());
  return {};
}

bool CompilerCall::hasOldStandard() const {
  return llvm::Regex("\\+\\+(98|0.|1.)$").match(valueOf("-std="));
}

std::vector<std::string> CompilerCall::outputs() const {
  const auto Has = [&](std::initializer_list<std::string_view> Names) {
    return llvm::any_of(Flags, [&](const CompilerFlag &Flag) { return Flag.isAny(Names); });
  };
  for (const CompilerFlag &Flag : llvm::reverse(Flags))
    if (Flag.name() == "-o")
      return Flag.Words[1] == "-" ? WordList() : WordList{Flag.Words[1]};
  if (Has({"-E", "-M", "-MM", "-fsyntax-only"}))
    return {};
  const bool IsBitcode = Has({"-emit-llvm"});
  const char *Ending = Has({"-S"}) ? (IsBitcode ? ".ll" : ".s") : IsBitcode ? ".bc" : ".o";
  WordList Made;
  for (const CompilerInput &Input : Inputs) {
    const std::filesystem::path Name = baseName(Input.File);
    if (isHeaderInput(Input))
      Made.push_back(Input.File + ".gch");
    else if (!Has({"-c", "-S"}))
      Made.emplace_back("a.out");
    else if (isCxx(Input) || Name.extension() == ".c")
      Made.push_back(Name.stem().string() + Ending);
  }
  return Made;
}

std::vector<std::string> CompilerCall::words() const {
  WordList All{Compiler};
  for (const CompilerFlag &Flag : Flags)
    All.insert(All.end(), Flag.Words.begin(), Flag.Words.end());
  for (const CompilerInput &Input : Inputs) {
    if (!Input.Language.empty())
      All.insert(All.end(), {"-x", Input.Language});
    All.push_back(Input.File);
  }
  return All;
}

CompilerFamily familyOf(const std::string &Compiler) {
  const auto IsNamed = [&](const std::string &Pattern) {
    return llvm::Regex("(^|-)(" + Pattern + ")(-?[0-9.]+)?(-posix|-win32)?$")
        .match(baseName(Compiler));
  };
  if (IsNamed("clang|clang\\+\\+"))
    return CompilerFamily::Clang;
  if (IsNamed("gcc|g\\+\\+"))
    return CompilerFamily::Gcc;
  return IsNamed("cc|c\\+\\+") ? CompilerFamily::Either : CompilerFamily::Other;
}

std::string locateCompiler(const std::string &Compiler, const std::string &Directory) {
  std::string Path = std::filesystem::path(Directory) / Compiler;
  if (!Compiler.empty() && Compiler.find('/') == std::string::npos) {
    const auto Found = llvm::sys::findProgramByName(Compiler);
    Path = Found ? *Found : "";
  }
  std::error_code Missing;
  return std::filesystem::canonical(Path, Missing);
}

} // namespace chrconf::hosts
