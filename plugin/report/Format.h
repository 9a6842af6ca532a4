// The reports of a whole run as one document: text, JSON, SARIF or HTML.
#pragma once

#include "ir/InOrder.h"
#include "report/Finding.h"
#include "report/formats/SourceFiles.h"

namespace chrconf::report {

enum class Format : uint8_t { Text, Json, Sarif, Html };

/// From "text", "json", "sarif" or "html".
std::optional<Format> parseFormat(std::string_view Text);

/// Null unless the program was checked in order.
const InOrderResult *inOrderResultOf(const Report &Checked);

struct RunReport {
  std::vector<Report> Reports;
  /// Inputs that could not be read or compiled. `Loc.Line` is 0 for a file as a whole.
  std::vector<Note> Errors;
  size_t HarmlessErrors = 0; ///< How many of those are in Prolog clauses that no rule needs.

  bool hasBadInput() const { return Errors.size() > HarmlessErrors; }
};

/// Always valid UTF-8. Text has no colours, errors or summary here. HTML runs Graphviz's `dot`,
/// and lists the steps of its diagrams if that is missing.
std::string format(Format Output, const RunReport &Checked);

/// Findings as a compiler prints them, with source lines and carets. It reads each file once.
class TextFormatter {
public:
  explicit TextFormatter(bool Colors = false) : Colors(Colors) {}

  std::string finding(const Finding &Found);
  /// "file:line:column: error: message", and the source line.
  std::string error(const Note &Problem);

private:
  std::string diagnostic(const Location &Loc, std::string_view Level, std::string_view Color,
                         const std::string &Message) const;
  std::string excerpt(const Location &Loc);

  bool Colors;
  SourceFiles Files;
};

} // namespace chrconf::report
