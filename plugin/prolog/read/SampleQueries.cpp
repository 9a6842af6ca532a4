#include "prolog/read/SampleQueries.h"

#include "prolog/read/Text.h"

namespace chrconf::prolog {

static constexpr size_t MaxSampleQueries = 256;
static constexpr size_t MaxSampleLength = 2048;

/// \p Line without the signs and blanks that set off a comment.
static std::u32string_view withoutMargin(std::u32string_view Line) {
  while (!Line.empty() && (isLayout(Line[0]) || Line[0] == '%' || Line[0] == '*'))
    Line.remove_prefix(1);
  return Line;
}

/// What follows the prompt in \p Line, if it has one: `?-`, `:-`, `Q:` or `[eclipse 1]:`.
static std::optional<std::u32string_view> afterPrompt(std::u32string_view Line) {
  constexpr size_t None = std::u32string_view::npos;
  if (Line.starts_with(U":-") || Line.starts_with(U"Q:"))
    return Line.substr(2);
  if (const size_t End = Line.starts_with(U"[eclipse") ? Line.find(U"]:") : None; End != None)
    return Line.substr(End + 2);
  // After a head, `?-` is the neck of one of ECLiPSe's matching clauses.
  const size_t At = Line.find(U"?-");
  const size_t Before = At == None || At == 0 ? None : Line.find_last_not_of(U" \t", At - 1);
  if (At == None || (Before != None && Line[Before] == ')'))
    return std::nullopt;
  return Line.substr(At + 2);
}

void SampleQueries::addLine(std::u32string_view Line) {
  Line = withoutMargin(Line);
  if (const std::optional<std::u32string_view> Query = afterPrompt(Line)) {
    IsOpen = Texts.size() < MaxSampleQueries && Query->size() < MaxSampleLength;
    if (IsOpen)
      Texts.emplace_back(*Query);
    return;
  }
  // Emacs writes `%@` before an answer, and a top level writes `|` before a further line.
  IsOpen = IsOpen && !Line.empty() && Line[0] != '@' &&
           Texts.back().size() + Line.size() < MaxSampleLength;
  if (IsOpen)
    Texts.back().append(U"\n").append(Line.substr(Line.starts_with(U"|  ") ? 1 : 0));
}

void SampleQueries::addLineComments(const std::vector<Comment> &Comments) {
  unsigned Expected = 0;
  for (const Comment &Next : Comments) {
    IsOpen &= Next.Start.Line == Expected;
    Expected = Next.Start.Line + 1;
    addLine(Next.Text);
  }
}

void SampleQueries::addBlock(std::u32string_view Text) {
  IsOpen = false;
  while (!Text.empty()) {
    const size_t Length = std::min(Text.find('\n'), Text.size());
    addLine(Text.substr(0, Length));
    Text.remove_prefix(std::min(Length + 1, Text.size()));
  }
}

Terms SampleQueries::parse(const SyntaxSettings &Syntax) const {
  const auto FirstTerm = [&Syntax](const std::u32string &Text) {
    const std::u32string Ended = Text + U"\n.";
    const std::optional<Sentence> Read = Reader(Ended, Syntax).next();
    return Read && !Read->TooDeep ? Read->Value : Term();
  };
  Terms Goals;
  for (const std::u32string &Text : Texts) {
    Term Goal = FirstTerm(Text);
    // A query of one line often lacks its full stop, and its answer follows.
    if (const size_t Break = Text.find('\n'); !Goal && Break != std::u32string::npos)
      Goal = FirstTerm(Text.substr(0, Break));
    if (Goal)
      Goals.push_back(Goal);
  }
  return Goals;
}

} // namespace chrconf::prolog
