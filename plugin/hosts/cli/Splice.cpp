#include "hosts/cli/Splice.h"

#include "prolog/read/Text.h"

namespace chrconf::hosts {
namespace {

constexpr char32_t ByteOrderMarkUnit = 0xFEFF;
constexpr std::string_view Utf8Mark = "\xEF\xBB\xBF";

class SourceBytes {
public:
  SourceBytes(std::string_view Bytes, Syntax Language)
      : Bytes(Bytes), CountsBytes(Language == Syntax::Cxx),
        Units(CountsBytes ? prolog::CodeUnits() : prolog::codeUnitsOf(Bytes)) {}

  std::optional<size_t> offsetOf(const Location &Loc) const {
    if (Loc.Line == 0 || Loc.Column == 0)
      return std::nullopt;
    size_t At = CountsBytes ? 0 : markLength();
    for (unsigned Line = 1; Line < Loc.Line; ++Line) {
      if (At = endOfLine(At); At >= Bytes.size())
        return std::nullopt;
      At += lineEndAt(At).size() * Units.Width;
    }
    const size_t End = endOfLine(At);
    for (unsigned Column = 1; Column < Loc.Column && At <= End; ++Column)
      At += characterLength(At);
    return At <= End ? std::optional(At) : std::nullopt;
  }

  /// \p Text is UTF-8, with line feeds.
  std::string encode(std::string_view Text) const {
    const std::string_view LineEnd = lineEndAt(endOfLine(0));
    std::string Out;
    for (const char Next : Text)
      Out += Next == '\n' ? LineEnd : std::string_view(&Next, 1);
    if (CountsBytes)
      return Out;
    const std::u32string Characters = prolog::fromUtf8(Out);
    Out.clear();
    const bool IsLatin1 = Units.Width == 1 && prolog::toUtf8(prolog::fromUtf8(Bytes)) != Bytes;
    for (const char32_t C : Characters) {
      if (Units.Width == 1 && (!IsLatin1 || C > 0xFF)) {
        prolog::appendUtf8(Out, C);
      } else if (Units.Width == 2 && C > 0xFFFF) {
        appendUnit(Out, 0xD800 + ((C - 0x10000) >> 10U));
        appendUnit(Out, 0xDC00 + (C & 0x3FFU));
      } else {
        appendUnit(Out, C);
      }
    }
    return Out;
  }

private:
  /// It is 0 past the end.
  char32_t unitAt(size_t At) const {
    return At + Units.Width <= Bytes.size() ? Units.read(Bytes.substr(At)) : 0;
  }

  void appendUnit(std::string &Out, char32_t Unit) const {
    for (size_t I = 0; I < Units.Width; ++I)
      Out += static_cast<char>(Unit >> (8 * (Units.BigEndian ? Units.Width - 1 - I : I)) & 0xFFU);
  }

  size_t markLength() const {
    if (Units.Width == 1)
      return Bytes.starts_with(Utf8Mark) ? Utf8Mark.size() : 0;
    return unitAt(0) == ByteOrderMarkUnit ? Units.Width : 0;
  }

  size_t endOfLine(size_t At) const {
    while (At < Bytes.size() && unitAt(At) != '\n' && unitAt(At) != '\r')
      At += Units.Width;
    return std::min(At, Bytes.size());
  }

  std::string_view lineEndAt(size_t At) const {
    if (unitAt(At) != '\r')
      return "\n";
    return unitAt(At + Units.Width) == '\n' ? "\r\n" : "\r";
  }

  size_t characterLength(size_t At) const {
    if (Units.Width == 2 && (unitAt(At) & ~0x3FFU) == 0xD800)
      return (unitAt(At + 2) & ~0x3FFU) == 0xDC00 ? 4 : 2;
    if (Units.Width != 1 || CountsBytes || At >= Bytes.size())
      return Units.Width;
    // A byte that starts no sequence of UTF-8 is a character of Latin-1.
    const std::string First = prolog::toUtf8(prolog::fromUtf8(Bytes.substr(At, 4)).substr(0, 1));
    return Bytes.substr(At).starts_with(First) ? First.size() : 1;
  }

  std::string_view Bytes;
  bool CountsBytes;
  prolog::CodeUnits Units;
};

} // namespace

std::optional<std::string> splice(std::string_view Bytes, const SourceEditor::Insertions &Edits,
                                  Syntax Language) {
  const SourceBytes Source(Bytes, Language);
  std::map<size_t, std::string> ByOffset;
  for (const SourceEditor::Insertion &Edit : Edits) {
    const std::optional<size_t> Offset = Source.offsetOf(Edit.Loc);
    if (!Offset)
      return std::nullopt;
    ByOffset[*Offset] += Source.encode(Edit.Text);
  }
  std::string Out;
  size_t Copied = 0;
  for (const auto &[Offset, Text] : ByOffset) {
    Out.append(Bytes.substr(Copied, Offset - Copied)).append(Text);
    Copied = Offset;
  }
  return Out.append(Bytes.substr(Copied));
}

} // namespace chrconf::hosts
