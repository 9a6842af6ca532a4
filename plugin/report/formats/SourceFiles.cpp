#include "report/formats/SourceFiles.h"

#include "llvm/Support/JSON.h"

#include <filesystem>
#include <fstream>

namespace chrconf::report {

static bool startsCharacter(char Byte) {
  return (static_cast<unsigned char>(Byte) & 0xC0U) != 0x80U;
}

size_t countCharacters(std::string_view Text) {
  return static_cast<size_t>(std::count_if(Text.begin(), Text.end(), startsCharacter));
}

std::string_view takeCharacters(std::string_view Text, size_t Count) {
  size_t End = 0;
  while (End < Text.size() && (!startsCharacter(Text[End]) || Count-- != 0))
    ++End;
  return Text.substr(0, End);
}

static std::vector<std::string> readLines(const std::string &Path) {
  // `file_size` fails on a pipe or a device, which must not be read a second time.
  std::error_code Failed;
  const uintmax_t Size = std::filesystem::file_size(Path, Failed);
  if (Failed || Size > limits::FileBytes)
    return {};
  std::string Text(Size, '\0');
  if (!std::ifstream(Path, std::ios::binary)
           .read(Text.data(), static_cast<std::streamsize>(Size)) ||
      Text.find('\0') != std::string::npos)
    return {};
  std::vector<std::string> Lines;
  for (size_t Start = 0; Start <= Text.size();) {
    const size_t End = std::min(Text.find_first_of("\r\n", Start), Text.size());
    Lines.push_back(Text.substr(Start, End - Start));
    Start = End + (Text.compare(End, 2, "\r\n") == 0 ? 2 : 1);
  }
  return Lines;
}

const std::vector<std::string> &SourceFiles::lines(const std::string &Path) {
  const auto [Entry, IsNew] = Files.try_emplace(Path);
  if (IsNew)
    Entry->second = readLines(Path);
  return Entry->second;
}

std::optional<SourceFiles::Line> SourceFiles::at(const Location &Loc) {
  if (Loc.Line == 0 || Loc.Column == 0)
    return std::nullopt;
  const std::vector<std::string> &Lines = lines(Loc.File);
  if (Loc.Line > Lines.size() || !llvm::json::isUTF8(Lines[Loc.Line - 1]))
    return std::nullopt;
  std::string_view Text = Lines[Loc.Line - 1];
  size_t Offset = Loc.Column - 1;
  if (constexpr std::string_view Mark = "\xEF\xBB\xBF"; Text.starts_with(Mark)) {
    Text.remove_prefix(Mark.size());
    Offset -= Loc.Handle != 0 ? std::min(Offset, Mark.size()) : 0;
  }
  if (Loc.Handle == 0)
    Offset = takeCharacters(Text, Offset).size();
  if (Offset > Text.size() || (Offset < Text.size() && !startsCharacter(Text[Offset])))
    return std::nullopt;
  return Line{Text.substr(0, Offset), Text.substr(Offset)};
}

} // namespace chrconf::report
