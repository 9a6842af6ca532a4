// Text and states as HTML.
#pragma once

#include "report/words/Narrator.h"
#include "report/words/Views.h"

namespace chrconf::report::html {

/// Safe as the content of an element and as the value of a quoted attribute.
std::string escape(std::string_view Text);

/// `<Tag Attributes>Content</Tag>`. Its arguments are markup already.
std::string element(std::string_view Tag, std::string_view Attributes, const std::string &Content);
inline std::string element(std::string_view Tag, const std::string &Content) {
  return element(Tag, "", Content);
}

// Each of these takes text.
std::string code(const std::string &Text);
std::string small(const std::string &Text);
/// With a capital letter.
std::string sentence(std::string Text);

/// A row of a table, whose cells are \p Tag elements. It takes markup.
std::string row(const char *Tag, std::initializer_list<std::string> Cells);
/// An unordered list, or nothing if it is empty. It takes markup.
std::string bullets(const std::vector<std::string> &Items);
/// The message of \p Found, with its check and its place.
std::string headline(const Finding &Found);
/// A box around the markup \p Content, with a heading.
std::string card(const std::string &Headline, const std::string &Badge, const Location &Loc,
                 const std::string &Content);
std::string card(const Finding &Found, const std::string &Content);

/// Text that is not markup yet.
struct Span {
  std::string Text;
  bool Marked = false;
};

/// Each goal of a state with its comma. Those that differ are marked.
std::vector<Span> spansOf(const Narrator &Say, const MarkedGoals &State);
/// The spans with spaces between them, and the marked ones within the element \p Mark.
std::string markup(const std::vector<Span> &Spans, const char *Mark);

extern const char *const StyleSheet;

} // namespace chrconf::report::html
