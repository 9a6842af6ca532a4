#include "hosts/clang/Database.h"

#include "hosts/cli/Layout.h"

#include "clang/Tooling/JSONCompilationDatabase.h"
#include "llvm/Support/CommandLine.h"
#include "llvm/Support/StringSaver.h"
#include "llvm/Support/VirtualFileSystem.h"

#include <algorithm>
#include <filesystem>

namespace chrconf::hosts {
namespace {

namespace fs = std::filesystem;
namespace tooling = clang::tooling;

constexpr const char *DatabaseName = "compile_commands.json";

std::string absolutePath(const fs::path &Path) {
  std::error_code Unknown;
  return fs::absolute(Path, Unknown).lexically_normal();
}

/// A database also lists the C, assembler and Fortran of a project.
bool isCxx(const tooling::CompileCommand &Command) {
  const auto &Words = Command.CommandLine;
  return languageByName(Command.Filename) == Syntax::Cxx ||
         std::any_of(Words.begin(), Words.end(), [&](const std::string &Word) {
           return Word == "-xc++" || (Word == "c++" && &Word != Words.data());
         });
}

Commands convert(std::vector<tooling::CompileCommand> Entries) {
  Commands Converted;
  for (tooling::CompileCommand &Entry : Entries)
    if (!Entry.CommandLine.empty())
      Converted.List.push_back({absolutePath(fs::path(Entry.Directory) / Entry.Filename),
                                absolutePath(Entry.Directory), std::move(Entry.CommandLine), true});
  return Converted;
}

/// One command for each C++ source that \p Words name.
Commands splitCommand(const std::vector<std::string> &Words) {
  llvm::BumpPtrAllocator Memory;
  llvm::StringSaver Saver(Memory);
  llvm::SmallVector<const char *> Expanded;
  for (const std::string &Word : Words)
    Expanded.push_back(Word.c_str());
  llvm::cl::ExpandResponseFiles(Saver, llvm::cl::TokenizeGNUCommandLine, Expanded);

  std::vector<std::string> Flags;
  std::vector<std::string> Sources;
  std::string_view Previous = "-o"; // The compiler's name is no source either.
  for (const std::string_view Word : Expanded) {
    const bool IsValue = Previous == "-o" || Previous == "-include" || Previous == "-imacros" ||
                         Previous == "-Xclang" || Previous == "-D" || Previous == "-MT";
    const bool IsSource =
        !IsValue && !Word.starts_with('-') && languageByName(std::string(Word)) == Syntax::Cxx;
    (IsSource ? Sources : Flags).emplace_back(Word);
    Previous = Word;
  }
  Commands Split;
  for (const std::string &Source : Sources)
    Split.List.emplace_back(CompileCommand{Source, {}, Flags, true}).Words.push_back(Source);
  return Split;
}

} // namespace

struct Database::Loaded {
  std::unique_ptr<tooling::CompilationDatabase> Entries; ///< Null after an error.
  std::string Error;
};

Database::Database(const Arguments &Args) : Args(Args) {}
Database::~Database() = default;

const Database::Loaded &Database::load(const std::string &Path) {
  std::unique_ptr<Loaded> &Known = Databases[Path];
  if (Known)
    return *Known;
  Known = std::make_unique<Loaded>();
  std::error_code Missing;
  const std::string File =
      fs::is_directory(Path, Missing) ? fs::path(Path) / DatabaseName : fs::path(Path);
  if (!fs::exists(File, Missing)) {
    Known->Error =
        "there is no '" + File + "'; CMake writes one with -DCMAKE_EXPORT_COMPILE_COMMANDS=ON";
    return *Known;
  }
  std::string Reason;
  if (auto Json = tooling::JSONCompilationDatabase::loadFromFile(
          File, Reason, tooling::JSONCommandLineSyntax::AutoDetect))
    // A file that is not listed, such as a header, gets the flags of the most similar one.
    Known->Entries = tooling::inferMissingCompileCommands(
        tooling::expandResponseFiles(std::move(Json), llvm::vfs::createPhysicalFileSystem()));
  else
    Known->Error = "'" + File + "' is no compilation database: " + Reason;
  return *Known;
}

Commands Database::commandsFor(const std::string &File) {
  const std::string Absolute = absolutePath(File);
  if (!Args.Database.empty()) {
    const Loaded &Given = load(Args.Database);
    if (!Given.Entries)
      return {.Error = Given.Error};
    if (Commands Found = convert(Given.Entries->getCompileCommands(Absolute)); !Found.List.empty())
      return Found;
  } else if (!Args.Flags) {
    for (fs::path Folder = Absolute; Folder.has_relative_path();) {
      Folder = Folder.parent_path();
      if (const Loaded &Near = load(Folder / DatabaseName); Near.Entries) {
        std::vector<tooling::CompileCommand> Found = Near.Entries->getCompileCommands(Absolute);
        if (!Found.empty() && Found.front().Heuristic.empty())
          return convert(std::move(Found));
      }
    }
  }
  CompileCommand Command{File, {}, {clangDriver(), "-xc++"}};
  if (Args.Flags)
    Command.Words.insert(Command.Words.end(), Args.Flags->begin(), Args.Flags->end());
  Command.Words.push_back(File);
  return {{std::move(Command)}};
}

Commands Database::allCommands() {
  if (Args.Wanted == Arguments::Action::Compile)
    return splitCommand(*Args.Flags);
  const Loaded &Given = load(Args.Database);
  if (!Given.Entries)
    return {.Error = Given.Error};
  std::vector<std::string> Files = Given.Entries->getAllFiles();
  std::sort(Files.begin(), Files.end());
  std::vector<tooling::CompileCommand> Entries;
  for (const std::string &File : Files)
    for (tooling::CompileCommand &Entry : Given.Entries->getCompileCommands(File))
      if (isCxx(Entry))
        Entries.push_back(std::move(Entry));
  if (Entries.empty())
    return {.Error = "the compilation database lists no C++ file"};
  return convert(std::move(Entries));
}

} // namespace chrconf::hosts
