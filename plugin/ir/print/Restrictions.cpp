#include "ir/print/Restrictions.h"

#include "ir/Print.h"

#include <algorithm>

namespace chrconf {

static constexpr std::string_view MemberComment = "% chrconf: ";

std::string printMode(const Restriction &Mode) {
  std::string Text = prologAtom(Mode.subject().Functor.str());
  for (uint32_t I = 0; I < Mode.subject().Arity; ++I) {
    Text += I == 0 ? "(" : ", ";
    Text += std::binary_search(Mode.Arguments.begin(), Mode.Arguments.end(), I) ? '+' : '?';
  }
  return Text + ")";
}

std::vector<std::string> printRestrictions(const std::vector<Restriction> &Members,
                                           Syntax Language) {
  std::vector<std::string> Texts;
  for (const Restriction &R : Members) {
    if (R.Form == Restriction::Kind::Mode) {
      Texts.push_back(":- chr_option(mode, " + printMode(R) + ").");
      continue;
    }
    const std::string Text = Printer{Language}.invariant(R.Spelled.value_or(R.Never));
    Texts.push_back(Language == Syntax::Cxx ? Text
                                            : std::string(MemberComment) + "never(" + Text + ")");
  }
  return Texts;
}

std::string printOnOneLine(const std::vector<Restriction> &Members, Syntax Language) {
  std::string Directives;
  std::string List;
  for (const std::string &Text : printRestrictions(Members, Language)) {
    if (Language == Syntax::Cxx)
      List += (List.empty() ? "" : ", ") + Text;
    else if (!Text.starts_with(MemberComment))
      Directives += (Directives.empty() ? "" : " ") + Text;
    else
      List += List.empty() ? Text : ". " + Text.substr(MemberComment.size());
  }
  return Directives + (Directives.empty() || List.empty() ? "" : " ") + List;
}

} // namespace chrconf
