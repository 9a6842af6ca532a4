// One run as a panel: its query, its firings and its result.
#pragma once

#include "report/formats/html/Markup.h"

namespace chrconf::report::html {

/// Everything but `Heading` and `Focus` is markup.
struct RunPanel {
  /// The firings from `First` to `Last` stand out with the style `Style`, and are not cut out of a
  /// long run. The first of them has the label `Label`.
  struct Stretch {
    size_t First = 0;
    size_t Last = 0;
    const char *Style = "";
    const char *Label = "";
  };

  std::string Heading;
  std::string Query;
  std::optional<Stretch> Focus;
  std::string Result;
};

std::string render(const Narrator &Say, const ShownRun &Shown, const RunPanel &Panel);

/// The query of \p Shown. A goal is marked if \p Other has another in its place.
std::string queryMarkup(const Narrator &Say, const ShownRun &Shown, const ShownRun &Other);
/// The answers and the effects of \p Shown, with what \p Other lacks marked.
std::string resultMarkup(const Narrator &Say, const ShownRun &Shown, const ShownRun &Other);

} // namespace chrconf::report::html
