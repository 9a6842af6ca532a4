#include "prolog/read/Text.h"

#include "ir/Program.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <clocale>
#include <cstdio>
#include <cwctype>
#include <system_error>
#include <utility>

namespace chrconf::prolog {

static thread_local ReadLog *CurrentLog = nullptr;

ReadLog::ReadLog() : Outer(std::exchange(CurrentLog, this)) {}
ReadLog::~ReadLog() { CurrentLog = Outer; }

std::optional<std::string> readBytes(const std::string &Path, std::string &Error) {
  if (CurrentLog != nullptr)
    CurrentLog->Paths.push_back(Path);
  const std::unique_ptr<std::FILE, int (*)(std::FILE *)> File(std::fopen(Path.c_str(), "rb"),
                                                              std::fclose);
  std::string Bytes;
  std::array<char, 16384> Block{};
  while (File && Bytes.size() <= limits::FileBytes) {
    const size_t Count = std::fread(Block.data(), 1, Block.size(), File.get());
    Bytes.append(Block.data(), Count);
    if (Count < Block.size())
      break;
  }
  if (File && std::ferror(File.get()) == 0)
    return Bytes;
  Error = std::generic_category().message(errno);
  return std::nullopt;
}

static constexpr char32_t Replacement = 0xFFFD;
static constexpr char32_t ByteOrderMark = 0xFEFF;

/// Bytes that are no part of a UTF-8 sequence are Latin-1, so a file that was edited in both
/// encodings keeps its meaning.
std::u32string fromUtf8(std::string_view Text) {
  static constexpr std::array<char32_t, 4> Least = {0, 0x80, 0x800, 0x10000};
  std::u32string Out;
  Out.reserve(Text.size());
  for (size_t I = 0; I < Text.size(); ++I) {
    const auto Lead = static_cast<unsigned char>(Text[I]);
    unsigned More = 0;
    for (const unsigned Start : {0xC0U, 0xE0U, 0xF0U})
      More += Lead >= Start && Lead < 0xF8U ? 1 : 0;
    char32_t C = Lead & (0x3FU >> More);
    bool Valid = More > 0 && I + More < Text.size();
    for (unsigned K = 1; Valid && K <= More; ++K) {
      const auto Next = static_cast<unsigned char>(Text[I + K]);
      Valid = (Next & 0xC0U) == 0x80U;
      C = C << 6U | (Next & 0x3FU);
    }
    Valid = Valid && C >= Least[More] && C <= 0x10FFFF;
    Out += Valid ? C : Lead;
    I += Valid ? More : 0;
  }
  return Out;
}

char32_t CodeUnits::read(std::string_view Bytes) const {
  char32_t CodeUnit = 0;
  for (size_t K = 0; K < Width; ++K)
    CodeUnit = CodeUnit << 8U | static_cast<unsigned char>(Bytes[BigEndian ? K : Width - 1 - K]);
  return CodeUnit;
}

static std::u32string fromUnits(std::string_view Bytes, CodeUnits Units) {
  std::u32string Out;
  for (size_t I = 0; I + Units.Width <= Bytes.size(); I += Units.Width) {
    const char32_t CodeUnit = Units.read(Bytes.substr(I));
    if ((CodeUnit & ~0x3FFU) == 0xDC00 && !Out.empty() && (Out.back() & ~0x3FFU) == 0xD800)
      Out.back() = 0x10000 + ((Out.back() & 0x3FFU) << 10U) + (CodeUnit & 0x3FFU);
    else
      Out += CodeUnit <= 0x10FFFF ? CodeUnit : Replacement;
  }
  return Out;
}

CodeUnits codeUnitsOf(std::string_view Bytes) {
  using namespace std::string_view_literals;
  // Prolog text is mostly ASCII and has no NUL, so the places of NULs give away a wide encoding.
  std::array<size_t, 4> Nuls{};
  const size_t Sample = std::min<size_t>(Bytes.size(), 1024);
  for (size_t I = 0; I < Sample; ++I)
    Nuls[I % 4] += Bytes[I] == 0 ? 1 : 0;
  const auto MostlyNul = [&](size_t Place) { return Nuls[Place] * 8 > Sample; };
  if (Bytes.starts_with("\xFF\xFE\0\0"sv) || (MostlyNul(2) && MostlyNul(3) && !MostlyNul(0)))
    return {4, false};
  if (Bytes.starts_with("\0\0\xFE\xFF"sv) || (MostlyNul(0) && MostlyNul(1)))
    return {4, true};
  if (Bytes.starts_with("\xFF\xFE") || (MostlyNul(1) && MostlyNul(3)))
    return {2, false};
  if (Bytes.starts_with("\xFE\xFF") || (MostlyNul(0) && MostlyNul(2)))
    return {2, true};
  return {};
}

std::u32string decode(std::string_view Bytes) {
  constexpr char32_t DosEndOfFile = 0x1A;
  const CodeUnits Units = codeUnitsOf(Bytes);
  std::u32string Text = Units.Width == 1 ? fromUtf8(Bytes) : fromUnits(Bytes, Units);
  size_t Size = 0;
  for (size_t I = 0; I < Text.size(); ++I) {
    const bool BeforeFeed = I + 1 < Text.size() && Text[I + 1] == '\n';
    if ((Text[I] == '\r' && BeforeFeed) || (Text[I] == ByteOrderMark && Size == 0))
      continue;
    Text[Size++] = Text[I] == '\r' ? U'\n' : Text[I];
  }
  while (Size > 0 && (Text[Size - 1] == DosEndOfFile || Text[Size - 1] == 0))
    --Size;
  Text.resize(Size);
  return Text;
}

void appendUtf8(std::string &Out, char32_t C) {
  if (C < 0x80) {
    Out += static_cast<char>(C);
    return;
  }
  if ((C & ~0x7FFU) == 0xD800)
    C = Replacement;
  unsigned More = 1 + (C >= 0x800 ? 1 : 0) + (C >= 0x10000 ? 1 : 0);
  Out += static_cast<char>((0xFF80U >> More & 0xFFU) | C >> (6 * More));
  while (More-- > 0)
    Out += static_cast<char>(0x80U | (C >> (6 * More) & 0x3FU));
}

std::string toUtf8(std::u32string_view Text) {
  std::string Out;
  for (const char32_t C : Text)
    appendUtf8(Out, C);
  return Out;
}

/// The C library's Unicode tables, whatever the user's locale. Null where there are none.
static locale_t unicode() {
  static auto *const Locale = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  return Locale;
}

bool isLayout(char32_t C) {
  return C == ' ' || (C >= '\t' && C <= '\r') || C == 0x85 || C == 0xA0 || C == 0x1680 ||
         (C >= 0x2000 && C <= 0x200A) || C == 0x2028 || C == 0x2029 || C == 0x202F || C == 0x205F ||
         C == 0x3000 || C == ByteOrderMark;
}

bool isWordCharacter(char32_t C) {
  if (C < 0x80)
    return isDigit(C) || (C >= 'a' && C <= 'z') || startsVariable(C);
  const bool Combining = C >= 0x300 && C <= 0x36F;
  return Combining || (unicode() != nullptr && iswalnum_l(C, unicode()) != 0);
}

bool startsVariable(char32_t C) {
  if (C < 0x80)
    return C == '_' || (C >= 'A' && C <= 'Z');
  return unicode() != nullptr && iswupper_l(C, unicode()) != 0;
}

bool isSymbol(char32_t C) {
  if (C < 0x80)
    return std::u32string_view(U"#$&*+-./:<=>?@\\^~").find(C) != std::u32string_view::npos;
  return C > 0xA0 && C <= 0x10FFFF && !isLayout(C) && !isWordCharacter(C);
}

} // namespace chrconf::prolog
