#include "hosts/clang/CommandFinder.h"

#include "hosts/cli/InstallPaths.h"

#include "clang/Tooling/JSONCompilationDatabase.h"

#include <algorithm>
#include <filesystem>

namespace chrconf::hosts {
namespace {

namespace fs = std::filesystem;
namespace tooling = clang::tooling;

constexpr const char *DatabaseName = "compile_commands.json";

/// Makes \p Path absolute and normal. Links are resolved only where removing `..` would name
/// another file, since `..` after a symbolic link leads to the parent of the link's target.
std::string absolutePath(const fs::path &Path) {
  std::error_code Unknown;
  const fs::path Whole = fs::absolute(Path, Unknown);
  const fs::path Plain = Whole.lexically_normal();
  if (Plain == Whole || !exists(Whole, Unknown) || equivalent(Whole, Plain, Unknown))
    return Plain;
  return weakly_canonical(Whole, Unknown);
}

bool isSameFile(const fs::path &A, const fs::path &B) {
  std::error_code Missing;
  return A == B || equivalent(A, B, Missing);
}

/// Returns the working directory of \p Entry. The format does not define the base of a relative
/// one, so this tries the database's folder \p Home, the current folder and the parent of \p Home,
/// and takes the first that leads to the entry's file.
std::string folderOf(const tooling::CompileCommand &Entry, const fs::path &Home) {
  for (const fs::path &Start : {Home, fs::path("."), Home / ".."}) {
    std::error_code Missing;
    const fs::path Folder = Start / Entry.Directory;
    if (is_directory(Folder, Missing) && exists(Folder / Entry.Filename, Missing))
      return absolutePath(Folder);
  }
  return absolutePath(Home / Entry.Directory);
}

/// Returns \p Call with \p Input as its only input. If only the compiler's name makes that file
/// C++, as `g++ a.c` does, the language is made explicit.
CompileCommand commandFor(std::string File, std::string Directory, CompilerCall Call,
                          CompilerInput Input) {
  const bool ByDriver =
      Input.Language.empty() && Call.isCxx(Input) && languageByName(Input.File) != Syntax::Cxx;
  if (ByDriver)
    Input.Language = "c++";
  Call.Inputs = {std::move(Input)};
  return {std::move(File), std::move(Directory), std::move(Call), true, false, ByDriver};
}

CompileCommand convert(const tooling::CompileCommand &Entry, const std::string &Folder) {
  const std::string File = absolutePath(fs::path(Folder) / Entry.Filename);
  const CompilerCall Call(Entry.CommandLine, Folder);
  auto Input = llvm::find_if(Call.Inputs, [&](const CompilerInput &Next) {
    return isSameFile(absolutePath(fs::path(Folder) / Next.File), File);
  });
  // The command may compile a copy of the file.
  if (Input == Call.Inputs.end())
    Input = llvm::find_if(Call.Inputs, [&](const CompilerInput &Next) {
      return fs::path(Next.File).filename() == fs::path(File).filename();
    });
  return commandFor(File, Folder, Call, Input != Call.Inputs.end() ? *Input : CompilerInput{File});
}

/// Whether the compiler of \p Command may be run. A database may come with an untrusted checkout,
/// so only GCC and Clang are run. Unless the user named the database (\p IsNamed), the compiler
/// must also be the one that the PATH finds.
bool mayRunCompiler(const CompileCommand &Command, bool IsNamed) {
  const std::string &Compiler = Command.Call.Compiler;
  return familyOf(Compiler) != CompilerFamily::Other &&
         (IsNamed || locateCompiler(Compiler, Command.Directory) ==
                         locateCompiler(fs::path(Compiler).filename(), {}));
}

/// One command for each C++ source that \p Words name.
CommandList splitCommand(const std::vector<std::string> &Words) {
  const CompilerCall Call(Words, {});
  CommandList Split;
  for (CompilerInput Input : Call.Inputs) {
    if (!Call.isCxx(Input))
      continue;
    const bool IsStandardInput = Input.File == "-";
    if (IsStandardInput)
      Input.File = "/dev/stdin";
    std::error_code Missing;
    if (fs::is_fifo(Input.File, Missing)) {
      Split.Errors.push_back({{Input.File}, "not checked, because a pipe can be read only once"});
      continue;
    }
    CompileCommand &Command = Split.List.emplace_back(commandFor(Input.File, {}, Call, Input));
    Command.MayRunCompiler = Command.SkipUnlessUsesDsl = true;
    if (IsStandardInput)
      Command.Call.Flags.insert(Command.Call.Flags.begin(), CompilerFlag{{"-iquote."}});
  }
  return Split;
}

/// Presents the entries to `inferMissingCompileCommands`, with absolute paths and without
/// launchers.
class PlainEntries : public tooling::CompilationDatabase {
public:
  explicit PlainEntries(const std::vector<CompileCommand> &Entries) : Entries(Entries) {}

  std::vector<tooling::CompileCommand> getCompileCommands(llvm::StringRef File) const override {
    std::vector<tooling::CompileCommand> Found;
    for (const CompileCommand &Entry : Entries)
      if (Entry.File == File && !Entry.Call.Compiler.empty())
        Found.emplace_back(Entry.Directory, Entry.File, Entry.Call.words(), "");
    return Found;
  }

  std::vector<std::string> getAllFiles() const override {
    std::vector<std::string> Files;
    for (const CompileCommand &Entry : Entries)
      if (!Entry.Call.Compiler.empty())
        Files.push_back(Entry.File);
    return Files;
  }

private:
  const std::vector<CompileCommand> &Entries;
};

void addEntry(CompileCommand Entry, bool IsNamed, CommandList &Into) {
  if (Entry.Call.Compiler.empty()) {
    Into.Errors.push_back({{Entry.File}, "not checked, because its command is empty"});
    return;
  }
  Entry.MayRunCompiler = mayRunCompiler(Entry, IsNamed);
  Into.List.push_back(std::move(Entry));
}

} // namespace

struct CommandFinder::LoadedDatabase {
  std::vector<CompileCommand> Entries; ///< Sorted by file.
  std::string Error;
  /// Gives a file that is not listed, such as a header, the flags of the most similar one.
  std::unique_ptr<tooling::CompilationDatabase> Similar;

  CommandList listed(const std::string &File, bool IsNamed) const {
    CommandList Found;
    for (const CompileCommand &Entry : Entries)
      if (fs::path(Entry.File).filename() == fs::path(File).filename() &&
          isSameFile(Entry.File, File))
        addEntry(Entry, IsNamed, Found);
    return Found;
  }
};

CommandFinder::CommandFinder(const Arguments &Args) : Args(Args) {}
CommandFinder::~CommandFinder() = default;

const CommandFinder::LoadedDatabase &CommandFinder::load(const std::string &Path) {
  std::unique_ptr<LoadedDatabase> &Known = Databases[Path];
  if (Known)
    return *Known;
  Known = std::make_unique<LoadedDatabase>();
  std::error_code Missing;
  const std::string File =
      fs::is_directory(Path, Missing) ? fs::path(Path) / DatabaseName : fs::path(Path);
  if (!fs::exists(File, Missing)) {
    Known->Error =
        "there is no '" + File + "'; CMake writes one with -DCMAKE_EXPORT_COMPILE_COMMANDS=ON";
    return *Known;
  }
  Inputs.push_back(File);
  std::string Reason;
  const auto Json = tooling::JSONCompilationDatabase::loadFromFile(
      File, Reason, tooling::JSONCommandLineSyntax::AutoDetect);
  if (!Json) {
    Known->Error = "'" + File + "' is no compilation database: " + Reason;
    return *Known;
  }
  // The database is often a symbolic link from the source tree into the build folder.
  const fs::path Home =
      (fs::is_symlink(File, Missing) ? fs::canonical(File, Missing) : fs::absolute(File, Missing))
          .parent_path();
  for (const tooling::CompileCommand &Entry : Json->getAllCompileCommands()) {
    const CompileCommand &Added =
        Known->Entries.emplace_back(convert(Entry, folderOf(Entry, Home)));
    Inputs.push_back(Added.File);
    llvm::append_range(Inputs, Added.Call.ResponseFiles);
  }
  std::stable_sort(Known->Entries.begin(), Known->Entries.end(),
                   [](const auto &A, const auto &B) { return A.File < B.File; });
  Known->Similar =
      tooling::inferMissingCompileCommands(std::make_unique<PlainEntries>(Known->Entries));
  return *Known;
}

CommandList CommandFinder::commandsFor(const std::string &File) {
  const std::string Absolute = absolutePath(File);
  if (!Args.Database.empty()) {
    const LoadedDatabase &Given = load(Args.Database);
    if (!Given.Error.empty())
      return {.Errors = {{{File}, Given.Error}}};
    CommandList Found = Given.listed(Absolute, true);
    if (Found.List.empty() && Found.Errors.empty())
      for (const tooling::CompileCommand &Entry : Given.Similar->getCompileCommands(Absolute))
        addEntry(convert(Entry, Entry.Directory), true, Found);
    if (!Found.List.empty() || !Found.Errors.empty())
      return Found;
  } else if (!Args.Flags) {
    for (fs::path Folder = Absolute; Folder.has_relative_path();) {
      Folder = Folder.parent_path();
      if (CommandList Found = load(Folder / DatabaseName).listed(Absolute, false);
          !Found.List.empty())
        return Found;
    }
  }
  std::vector<std::string> Words{clangDriver(), "-xc++"};
  if (Args.Flags)
    llvm::append_range(Words, *Args.Flags);
  Words.push_back(File);
  CompilerCall Call(Words, {});
  llvm::append_range(Inputs, Call.ResponseFiles);
  if (Call.Inputs.empty() || Call.Inputs.back().File != File)
    return {.Errors = {{{File}, "not checked, because the last flag needs a value"}}};
  if (Call.Inputs.size() > 1)
    return {.Errors = {{{File},
                        "not checked, because '" + Call.Inputs.front().File +
                            "' is no flag; files go before '--'"}}};
  return {{{File, {}, std::move(Call)}}};
}

CommandList CommandFinder::allCommands() {
  if (Args.Requested == Arguments::Action::Compile)
    return splitCommand(*Args.Flags);
  const LoadedDatabase &Given = load(Args.Database);
  if (!Given.Error.empty())
    return {.Errors = {{{Args.Database}, Given.Error}}};
  CommandList All;
  for (const CompileCommand &Entry : Given.Entries) {
    if (Entry.Call.isCxx(Entry.Call.Inputs.front()))
      addEntry(Entry, true, All);
    else
      All.LeftOut.push_back(Entry.File);
  }
  if (All.List.empty() && All.Errors.empty())
    All.Errors.push_back({{Args.Database}, "the compilation database lists no C++ file"});
  return All;
}

} // namespace chrconf::hosts
