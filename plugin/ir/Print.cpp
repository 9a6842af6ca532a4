#include "ir/Print.h"

#include "ir/print/Writer.h"

#include <algorithm>
#include <charconv>
#include <cstdio>

namespace chrconf {

namespace print {

void Writer::items(const Terms &Items, Role As, std::string_view Separator) {
  for (size_t I = 0; I < Items.size() && !isFull(); ++I) {
    put(I != 0 ? Separator : "");
    item(Items[I], As);
  }
}

std::string Writer::take() {
  if (isFull()) {
    size_t End = Style.Limit;
    while (End > 0 && (static_cast<unsigned char>(Out[End]) & 0xC0U) == 0x80U)
      --End;
    Out.resize(End);
    Out += "...";
  }
  return std::move(Out);
}

std::string floatText(double Value, bool Single) {
  char Buffer[32];
  char *const End = Single ? std::to_chars(Buffer, std::end(Buffer), static_cast<float>(Value)).ptr
                           : std::to_chars(Buffer, std::end(Buffer), Value).ptr;
  std::string Text(Buffer, End);
  if (Text.find('.') == std::string::npos)
    Text.insert(std::min(Text.find('e'), Text.size()), ".0");
  return Text;
}

Terms localsOf(const Term &Guard, const Terms &Heads) {
  Terms Variables = variablesOf(Heads);
  const size_t Global = Variables.size();
  collectVariables(Guard, Variables);
  return {Variables.begin() + static_cast<ptrdiff_t>(Global), Variables.end()};
}

} // namespace print

using print::Role;
using print::Writer;

template <typename Fn>
static std::string written(const Printer &Style, Fn &&Write) {
  const auto Out =
      Style.Language == Syntax::Cxx ? print::cxxWriter(Style) : print::prologWriter(Style);
  Write(*Out);
  return Out->take();
}

std::string Printer::term(const Term &T) const {
  return written(*this, [&](Writer &Out) { Out.item(T, Role::Value); });
}

std::string Printer::guard(const Term &Condition, const Terms &Locals) const {
  return written(*this, [&](Writer &Out) { Out.guard(Condition, Locals); });
}

std::string Printer::goals(const Terms &Goals) const {
  return Goals.empty() ? "true"
                       : written(*this, [&](Writer &Out) { Out.items(Goals, Role::Goal); });
}

std::string Printer::snapshot(const Snapshot &State) const {
  if (State.Failed)
    return goals({Term::boolean(false)});
  Terms Goals = State.Atoms;
  Goals.insert(Goals.end(), State.Builtins.begin(), State.Builtins.end());
  return goals(Goals);
}

std::string Printer::rule(const Rule &R) const {
  return written(*this, [&](Writer &Out) { Out.rule(R); });
}

std::string Printer::invariant(const Invariant &I) const {
  return written(*this, [&](Writer &Out) { Out.invariant(I); });
}

/// The first code point of \p Text and its length, which is 0 if the text is not UTF-8.
static std::pair<uint32_t, size_t> decode(std::string_view Text) {
  const auto Lead = static_cast<unsigned char>(Text.front());
  if (Lead < 0x80)
    return {Lead, 1};
  const size_t Length = Lead >= 0xF0 ? 4 : (Lead >= 0xE0 ? 3 : 2);
  if (Lead < 0xC2 || Lead > 0xF4 || Text.size() < Length)
    return {Lead, 0};
  uint32_t Code = Lead & (0x7FU >> Length);
  for (const char Next : Text.substr(1, Length - 1)) {
    if ((static_cast<unsigned char>(Next) & 0xC0U) != 0x80U)
      return {Lead, 0};
    Code = Code << 6U | (static_cast<unsigned char>(Next) & 0x3FU);
  }
  constexpr uint32_t Least[] = {0, 0, 0x80, 0x800, 0x10000};
  if (Code < Least[Length] || Code > 0x10FFFF || (Code >= 0xD800 && Code <= 0xDFFF))
    return {Lead, 0};
  return {Code, Length};
}

size_t printableLength(std::string_view Text) {
  const auto [Code, Length] = decode(Text);
  const bool Hidden = Code < 0x20 || (Code >= 0x7F && Code < 0xA0) ||
                      (Code >= 0x2028 && Code <= 0x202E) || (Code >= 0x2066 && Code <= 0x2069) ||
                      Code == 0xFFFE || Code == 0xFFFF;
  return Hidden ? 0 : Length;
}

std::string quote(std::string_view Text, char Mark, Syntax Language) {
  std::string Out(1, Mark);
  while (!Text.empty()) {
    size_t Length = printableLength(Text);
    if (Length != 0) {
      if (Text.front() == Mark || Text.front() == '\\')
        Out += '\\';
      Out += Text.substr(0, Length);
    } else if (Text.front() == '\n' || Text.front() == '\t') {
      Out += Text.front() == '\n' ? "\\n" : "\\t";
    } else {
      // C++ escapes bytes, in octal because that cannot swallow the next character.
      char Escape[16];
      if (Language == Syntax::Cxx) {
        std::snprintf(Escape, sizeof(Escape), "\\%03o", static_cast<unsigned char>(Text.front()));
      } else {
        std::snprintf(Escape, sizeof(Escape), "\\x%X\\", decode(Text).first);
        Length = decode(Text).second;
      }
      Out += Escape;
    }
    Text.remove_prefix(std::max<size_t>(Length, 1));
  }
  return Out + Mark;
}

} // namespace chrconf
