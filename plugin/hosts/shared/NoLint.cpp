#include "hosts/shared/NoLint.h"

#include "report/Checks.h"

#include <algorithm>

namespace chrconf::hosts {
namespace {

constexpr std::string_view Marker = "NO"
                                    // Split in two, so that clang-tidy does not treat it as a
                                    // suppression here.
                                    "LINT";

/// The list in parentheses with which \p Text begins, without its blanks.
std::optional<std::string> leadingGlobs(std::string_view Text) {
  const size_t Close = Text.find(')');
  if (!Text.starts_with('(') || Close == std::string_view::npos)
    return std::nullopt;
  std::string Globs(Text.substr(1, Close - 1));
  std::erase_if(Globs, [](char C) { return C == ' ' || C == '\t'; });
  return Globs;
}

/// Removes the first line from \p Text, and returns it.
std::string_view takeLine(std::string_view &Text) {
  const size_t End = std::min(Text.find_first_of("\r\n"), Text.size());
  const std::string_view Line = Text.substr(0, End);
  Text.remove_prefix(End);
  Text.remove_prefix(Text.starts_with("\r\n") ? 2 : std::min<size_t>(1, Text.size()));
  return Line;
}

/// Whether one of the comma-separated \p Globs matches \p Check. As in clang-tidy, a negative glob
/// in a comment has no effect.
bool anyGlobMatches(std::string_view Globs, std::string_view Check) {
  while (!Globs.empty()) {
    const size_t End = std::min(Globs.find(','), Globs.size());
    if (!Globs.starts_with('-') && report::matchesGlobs(Globs.substr(0, End), Check))
      return true;
    Globs.remove_prefix(std::min(End + 1, Globs.size()));
  }
  return false;
}

} // namespace

NoLintIndex::NoLintIndex(std::string_view Text) {
  if (Text.find(Marker) == std::string_view::npos)
    return;
  std::vector<Suppression> OpenBlocks;
  for (unsigned Number = 1; !Text.empty(); ++Number) {
    std::string_view Line = takeLine(Text);
    for (size_t At = Line.find(Marker); At != std::string_view::npos; At = Line.find(Marker)) {
      Line.remove_prefix(At + Marker.size());
      const auto *const FormEnd =
          std::find_if(Line.begin(), Line.end(), [](char C) { return C < 'A' || C > 'Z'; });
      const std::string_view Form(Line.begin(), FormEnd);
      Line.remove_prefix(Form.size());
      std::optional<std::string> Globs = leadingGlobs(Line);
      if (Form.empty()) {
        Suppressions.push_back({Number, Number, std::move(Globs)});
      } else if (Form == "NEXTLINE") {
        Suppressions.push_back({Number + 1, Number + 1, std::move(Globs)});
      } else if (Form == "BEGIN") {
        OpenBlocks.push_back({Number, Number, std::move(Globs)});
      } else if (Form == "END" && !OpenBlocks.empty() && OpenBlocks.back().Globs == Globs) {
        Suppressions.push_back({OpenBlocks.back().FirstLine, Number, std::move(Globs)});
        OpenBlocks.pop_back();
      }
    }
  }
}

bool NoLintIndex::silences(std::string_view Check, unsigned Line) const {
  return std::any_of(Suppressions.begin(), Suppressions.end(), [&](const Suppression &S) {
    return S.FirstLine <= Line && Line <= S.LastLine &&
           (!S.Globs || anyGlobMatches(*S.Globs, Check));
  });
}

} // namespace chrconf::hosts
