// Text and states as HTML.
#pragma once

#include "report/words/Narrator.h"

namespace chrconf::report::html {

/// Safe as the content of an element and as the value of a quoted attribute.
std::string escape(std::string_view Text);

/// `<Tag Attributes>Content</Tag>`. Its arguments are markup already.
std::string element(std::string_view Tag, std::string_view Attributes, const std::string &Content);
inline std::string element(std::string_view Tag, const std::string &Content) {
  return element(Tag, "", Content);
}

/// Text that is not markup yet.
struct Span {
  std::string Text;
  bool Marked = false;
};

/// The atoms and built-ins of a state, each with its comma. Those that \p Other lacks are marked.
std::vector<Span> spansOf(const Narrator &Say, const Snapshot &State, const Snapshot &Other);

extern const char *const StyleSheet;

} // namespace chrconf::report::html
