#include "hosts/cli/CompilerView.h"

#include "hosts/cli/InstallPaths.h"
#include "hosts/cli/Process.h"
#include "hosts/shared/LineMarker.h"

#include "llvm/ADT/STLExtras.h"

namespace chrconf::hosts {
namespace {

/// Reads preprocessed text.
class PreprocessedTextReader {
public:
  CompilerView read(llvm::StringRef Text) {
    while (!Text.empty()) {
      llvm::StringRef Line;
      std::tie(Line, Text) = Text.split('\n');
      if (const std::optional<LineMarker> Marker = readLineMarker(Line)) {
        followMarker(*Marker);
      } else if (!Stack.empty()) {
        if (!Line.trim().empty())
          readCode(Line);
        ++Stack.back().Line;
      }
    }
    View.UsesDsl |= Imports && NamesDsl;
    return std::move(View);
  }

private:
  struct IncludeFrame {
    CompilerView::File *File;
    size_t Inclusion;
    unsigned Line;
  };

  void followMarker(const LineMarker &Marker) {
    const auto &[Name, Line, Enters, Returns] = Marker;
    CompilerView::File &File = View.Files[Name];
    File.IsIncluded |= Enters;
    if (Returns && Stack.size() > 1)
      Stack.pop_back();
    if (Enters || File.Inclusions.empty())
      File.Inclusions.emplace_back();
    if (Enters || Stack.empty())
      Stack.push_back({&File, File.Inclusions.size() - 1, Line});
    else if (Stack.back().File != &File)
      Stack.back() = {&File, File.Inclusions.size() - 1, Line};
    else
      Stack.back().Line = Line;
  }

  void readCode(llvm::StringRef Line) {
    const IncludeFrame &Here = Stack.back();
    std::vector<unsigned> &Lines = Here.File->Inclusions[Here.Inclusion];
    Lines.insert(llvm::upper_bound(Lines, Here.Line), Here.Line);

    const std::string_view Code(Line.data(), Line.size());
    const bool OpensDsl =
        Code.starts_with("namespace chr {") || Code.starts_with("namespace chr::");
    View.UsesDsl |= OpensDsl;
    Imports |= Code.starts_with("import ") || Code.starts_with("export import ");
    if (OpensDsl || Line.contains("chr::")) {
      NamesDsl = true;
      for (const IncludeFrame &Including : Stack)
        Including.File->DslLines.insert(Including.Line);
    }
    if (Line.consume_front("#define ")) {
      const auto [Name, Value] = Line.split(' ');
      if (Name == "__cplusplus" || Name == "__GNUC__" || Name == "__GNUG__" ||
          Name == "__GNUC_MINOR__" || Name == "__GNUC_PATCHLEVEL__")
        View.Versions.try_emplace(Name.str(), Value.trim().str());
    }
  }

  CompilerView View;
  std::vector<IncludeFrame> Stack;
  bool Imports = false; ///< Whether the text imports a C++ module, which may hold the DSL.
  bool NamesDsl = false;
};

std::vector<std::string> preprocessingCommand(CompilerCall Call, const std::string &Directory,
                                              std::vector<std::string> Extra) {
  // Flags such as -B and -specs choose which executables the driver starts. A database is not
  // trusted with that, so they are dropped from its commands.
  const bool FromDatabase = !Directory.empty();
  std::erase_if(Call.Flags, [&](const CompilerFlag &Flag) {
    return Flag.isAboutOutput() ||
           (FromDatabase && Flag.startsWithAny({"-B", "-specs", "--config", "-ccc-"}));
  });
  Extra.insert(Extra.begin(), Call.Compiler);
  for (const CompilerFlag &Flag : CompilerCall(Extra, Directory).Flags)
    if (Flag.isForPreprocessor())
      Call.Flags.push_back(Flag);
  std::vector<std::string> Words = Call.words();
  Words.insert(Words.end(), {"-idirafter", dslFolder(), "-w", "-E", "-dD", "-dI"});
  return Words;
}

} // namespace

long CompilerView::standard() const {
  const auto Found = Versions.find("__cplusplus");
  return Found == Versions.end() ? 0 : std::strtol(Found->second.c_str(), nullptr, 10);
}

std::optional<CompilerView> preprocessWithCompiler(const CompilerCall &Call,
                                                   const std::string &Directory,
                                                   const std::vector<std::string> &Extra) {
  const ProcessOptions Options{
      ProcessOptions::Capture::Output, Directory, {"DEPENDENCIES_OUTPUT", "SUNPRO_DEPENDENCIES"}};
  // GCC can leave macros unexpanded, which is quicker and keeps each line in its place.
  for (const bool Expands : {false, true}) {
    if (!Expands && familyOf(Call.Compiler) == CompilerFamily::Clang)
      continue;
    std::vector<std::string> Words = preprocessingCommand(Call, Directory, Extra);
    if (!Expands)
      Words.emplace_back("-fdirectives-only");
    const ProcessResult Done = runProcess(std::move(Words), Options);
    if (Done.Status != 0)
      continue;
    CompilerView View = PreprocessedTextReader().read(Done.Text);
    View.Expanded = Expands;
    if (View.standard() != 0)
      return View;
  }
  return std::nullopt;
}

} // namespace chrconf::hosts
