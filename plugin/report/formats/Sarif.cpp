// The SARIF 2.1.0 report, for code scanning services and editors.

#include "report/formats/Documents.h"
#include "report/formats/JsonWriter.h"
#include "report/formats/LineHashes.h"
#include "serialization/Hash.h"

#include "llvm/ADT/StringExtras.h"

#include <filesystem>
#include <set>

namespace chrconf::report {

namespace {

namespace fs = std::filesystem;

std::string percentEncoded(const std::string &Path) {
  std::string Out;
  for (const char C : Path)
    Out += llvm::isAlnum(C) || llvm::StringRef("/-._~").contains(C)
               ? std::string(1, C)
               : "%" + llvm::toHex(llvm::StringRef(&C, 1));
  return Out;
}

/// Escapes \p Text for a SARIF message, in which `{0}` is a placeholder and `[text](target)` a
/// link.
std::string escapeMessage(const std::string &Text) {
  std::string Out;
  for (size_t I = 0; I < Text.size(); ++I) {
    if (Text[I] == '{' || Text[I] == '}')
      Out += Text[I];
    else if (Text.compare(I, 2, "](") == 0)
      Out += '\\';
    Out += Text[I];
  }
  return Out;
}

/// The path of \p File relative to \p Root, or an empty path if it is not inside \p Root. \p Root
/// must have no symbolic link in it.
fs::path relativePath(const fs::path &Root, const fs::path &File) {
  const auto Inside = [](const fs::path &From, const fs::path &To) {
    fs::path Relative = To.lexically_relative(From);
    return Relative.empty() || *Relative.begin() == ".." ? fs::path() : Relative;
  };
  if (fs::path Relative = Inside(Root, File); !Relative.empty())
    return Relative;
  // A link that leads to the root is resolved, but the links below it keep their names.
  std::error_code Ignored;
  for (fs::path Folder = File.parent_path(); Folder.has_relative_path();
       Folder = Folder.parent_path())
    if (fs::equivalent(Folder, Root, Ignored))
      return Inside(Folder, File);
  return Inside(Root, fs::weakly_canonical(File, Ignored));
}

class SarifReport : public JsonWriter {
public:
  explicit SarifReport(const RunReport &Checked) {
    std::error_code Ignored;
    Root = fs::current_path(Ignored);
    Out.object([&] {
      Out.attribute("$schema", "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/"
                               "sarif-schema-2.1.0.json");
      Out.attribute("version", "2.1.0");
      arrayOfOne("runs", [&] { run(Checked); });
    });
  }

private:
  /// An array of one object.
  void arrayOfOne(llvm::StringRef Key, llvm::function_ref<void()> WriteFields) {
    Out.attributeArray(Key, [&] { Out.object(WriteFields); });
  }

  void message(llvm::StringRef Key, const std::string &Text) {
    Out.attributeObject(Key, [&] { text("text", escapeMessage(Text)); });
  }

  void run(const RunReport &Checked) {
    Out.attributeObject("tool", [&] { Out.attributeObject("driver", [&] { driver(); }); });
    Out.attributeObject("originalUriBaseIds", [&] {
      Out.attributeObject("SRCROOT",
                          [&] { text("uri", "file://" + percentEncoded((Root / "").string())); });
    });
    Out.attribute("columnKind", "unicodeCodePoints");
    arrayOfOne("invocations", [&] {
      Out.attribute("executionSuccessful", !Checked.hasBadInput());
      objects("toolExecutionNotifications", Checked.Errors, [&](const Note &Problem) {
        Out.attribute("level", "error");
        message("message", Problem.Message);
        arrayOfOne("locations", [&] { place(Problem.Loc); });
      });
    });
    Out.attributeArray("results", [&] {
      for (const Report &R : Checked.Reports)
        for (const Finding &Found : R.Findings)
          Out.object([&] { result(Found); });
    });
  }

  void driver() {
    Out.attribute("name", "chrconf");
    Out.attribute("version", CHRCONF_VERSION);
    Out.attribute("semanticVersion", CHRCONF_VERSION);
    objects("rules", allChecks(), [&](const CheckInfo &Info) {
      std::string Sentence = Info.Summary + std::string(".");
      Sentence[0] = llvm::toUpper(Sentence[0]);
      Out.attribute("id", Info.Label);
      message("shortDescription", Sentence);
      message("fullDescription", Sentence + " " + Info.Help);
      message("help", Info.Help + std::string(" See checks/") + Info.Label + ".md in the manual.");
      Out.attributeObject("defaultConfiguration", [&] { Out.attribute("level", "warning"); });
      Out.attributeObject("properties", [&] {
        Out.attribute("tags", {"correctness", "chr"});
        Out.attribute("precision", Info.Id == Check::Unproven ? "medium" : "very-high");
      });
    });
  }

  /// A file below the working folder is named relative to it, as code scanning expects.
  std::pair<std::string, bool> uri(const std::string &File) const {
    const fs::path Whole = (Root / File).lexically_normal();
    if (const fs::path Relative = relativePath(Root, Whole); !Relative.empty())
      return {percentEncoded(Relative.string()), true};
    return {"file://" + percentEncoded(Whole.string()), false};
  }

  void artifact(const std::string &File) {
    Out.attributeObject("artifactLocation", [&] {
      const auto [Uri, IsRelative] = uri(File);
      text("uri", Uri);
      if (IsRelative)
        Out.attribute("uriBaseId", "SRCROOT");
    });
  }

  void region(llvm::StringRef Key, const Location &Loc, bool Empty) {
    const std::optional<SourceFiles::Line> Line = Files.at(Loc);
    const auto Column = static_cast<int64_t>(Line ? countCharacters(Line->Before) + 1 : Loc.Column);
    Out.attributeObject(Key, [&] {
      Out.attribute("startLine", Loc.Line);
      if (Column != 0)
        Out.attribute("startColumn", Column);
      if (Column != 0 && Empty)
        Out.attribute("endColumn", Column);
    });
  }

  void place(const Location &Loc) {
    if (Loc.File.empty())
      return;
    Out.attributeObject("physicalLocation", [&] {
      artifact(Loc.File);
      if (Loc.Line != 0)
        region("region", Loc, false);
    });
  }

  void result(const Finding &Found) {
    Out.attribute("ruleId", describe(Found.Id).Label);
    Out.attribute("ruleIndex", static_cast<int>(Found.Id));
    Out.attribute("level", Found.Level == Severity::Remark ? "note" : severityName(Found.Level));
    message("message", Found.Message);
    arrayOfOne("locations", [&] { place(Found.Loc); });
    Out.attributeObject("partialFingerprints", [&] {
      const std::string Hash =
          serialization::digest(uri(Found.Loc.File).first + " " + Found.Identity);
      const std::string Own = Hash.substr(0, 32) + ":" + std::to_string(++Occurrences[Hash]);
      text("chrconf/v1", Own);
      text("primaryLocationLineHash", lineHash(Found).value_or(Own));
    });
    int Id = 0;
    objects("relatedLocations", Found.Notes, [&](const Note &N) {
      Out.attribute("id", ++Id);
      note(N);
    });
    objects("codeFlows", Found.Flows, [&](const CodeFlow &Steps) { flow(Steps); });
    Out.attributeArray("fixes", [&] {
      for (const Note &N : Found.Notes)
        if (!N.Fix.empty())
          Out.object([&] { fix(N); });
    });
  }

  /// None if the line cannot be read, or if an earlier finding of the same check is on it: GitHub
  /// would take the two for one alert.
  std::optional<std::string> lineHash(const Finding &Found) {
    const Location &Loc = Found.Loc;
    const auto [Entry, IsNew] = LineHashes.try_emplace(Loc.File);
    if (IsNew)
      Entry->second = lineHashes(Files.lines(Loc.File));
    if (Loc.Line == 0 || Loc.Line > Entry->second.size() ||
        !Hashed.emplace(Found.Id, uri(Loc.File).first, Loc.Line).second)
      return std::nullopt;
    return Entry->second[Loc.Line - 1];
  }

  void note(const Note &N) {
    place(N.Loc);
    message("message", llvm::StringRef(N.Message).ltrim().str());
  }

  void flow(const CodeFlow &Steps) {
    message("message", Steps.Title);
    arrayOfOne("threadFlows", [&] {
      objects("locations", Steps.Steps,
              [&](const Note &N) { Out.attributeObject("location", [&] { note(N); }); });
    });
  }

  void fix(const Note &N) {
    std::map<std::string, SourceEditor::Insertions> ByFile;
    for (const SourceEditor::Insertion &Edit : N.Fix)
      ByFile[Edit.Loc.File].push_back(Edit);
    message("description", N.Message);
    objects("artifactChanges", ByFile, [&](const auto &Change) {
      artifact(Change.first);
      objects("replacements", Change.second, [&](const SourceEditor::Insertion &Edit) {
        region("deletedRegion", Edit.Loc, true);
        Out.attributeObject("insertedContent", [&] { text("text", Edit.Text); });
      });
    });
  }

  fs::path Root;
  SourceFiles Files;
  std::map<std::string, unsigned> Occurrences;
  std::map<std::string, std::vector<std::string>> LineHashes;
  std::set<std::tuple<Check, std::string, unsigned>> Hashed;
};

} // namespace

std::string toSarif(const RunReport &Checked) { return SarifReport(Checked).take(); }

} // namespace chrconf::report
