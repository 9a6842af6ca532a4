#include "prolog/read/Comments.h"

#include "ir/Program.h"
#include "prolog/read/Text.h"

namespace chrconf::prolog {

static std::u32string_view trimmed(std::u32string_view Text) {
  while (!Text.empty() && (isLayout(Text.front()) || Text.front() == '%'))
    Text.remove_prefix(1);
  while (!Text.empty() && isLayout(Text.back()))
    Text.remove_suffix(1);
  return Text;
}

/// How many more parentheses \p Text opens than it closes, leaving out those within quotes.
static ptrdiff_t unclosed(std::u32string_view Text) {
  ptrdiff_t Open = 0;
  Lexer Tokens(Text.substr(0, limits::RuleNodes));
  for (Token Next = Tokens.next(); Next.Form != Token::Kind::EndOfFile; Next = Tokens.next())
    Open += (Next.is('(') ? 1 : 0) - (Next.is(')') ? 1 : 0);
  return Open;
}

void readMarkedComments(const std::vector<Comment> &Comments, const SyntaxSettings &Syntax,
                        const std::function<void(const Sentence &)> &Visit) {
  constexpr std::u32string_view Marker = U"chrconf:";
  for (size_t I = 0; I < Comments.size(); ++I) {
    const std::u32string_view First = trimmed(Comments[I].Text);
    if (!First.starts_with(Marker))
      continue;
    Position Start = Comments[I].Start;
    Start.Column += static_cast<unsigned>(First.data() - Comments[I].Text.data() + Marker.size());
    std::u32string Text(First.substr(Marker.size()));
    ptrdiff_t Open = unclosed(Text);
    const auto Unfinished = [&] {
      return Text.size() < limits::RuleNodes &&
             (Open > 0 || Text.ends_with(U',') || Text.ends_with(U'|'));
    };
    while (Unfinished() && I + 1 < Comments.size() &&
           Comments[I + 1].Start.Line == Comments[I].Start.Line + 1) {
      const Comment &Next = Comments[++I];
      const std::u32string_view Line = trimmed(Next.Text);
      const auto Indent = static_cast<size_t>(Line.data() - Next.Text.data());
      Open += unclosed(Line);
      Text.append(U"\n").append(Next.Start.Column - 1 + Indent, ' ').append(Line);
    }
    if (!Text.ends_with(U'.'))
      Text += U" .";
    Reader Members(Text, Syntax, Start);
    while (const std::optional<Sentence> Read = Members.next())
      Visit(*Read);
  }
}

} // namespace chrconf::prolog
