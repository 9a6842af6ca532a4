#include "hosts/clang/SourceOverlay.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/ConvertUTF.h"
#include "llvm/Support/MemoryBuffer.h"

#include <iconv.h>

namespace chrconf::hosts {
namespace {

namespace vfs = llvm::vfs;

std::string unlessUtf8(const std::string &Charset) {
  const std::string Lower = llvm::StringRef(Charset).lower();
  return Lower == "utf-8" || Lower == "utf8" ? "" : Charset;
}

/// Converts \p Text between character sets. Returns nothing if one is unknown, or cannot represent
/// the text.
std::optional<std::string> recode(std::string Text, const std::string &From,
                                  const std::string &To) {
  iconv_t Converter = iconv_open(To.c_str(), From.c_str());
  if (reinterpret_cast<intptr_t>(Converter) == -1)
    return std::nullopt;
  std::string Result(4 * Text.size() + 4, '\0');
  char *In = Text.data();
  char *Out = Result.data();
  size_t InLeft = Text.size();
  size_t OutLeft = Result.size();
  const bool Whole = iconv(Converter, &In, &InLeft, &Out, &OutLeft) != static_cast<size_t>(-1);
  iconv_close(Converter);
  Result.resize(Result.size() - OutLeft);
  return Whole ? std::optional(Result) : std::nullopt;
}

/// Spells each plain character literal beyond ASCII as the byte that it is in \p Charset.
std::string withCharacterValues(std::string Text, const std::string &Charset) {
  for (size_t At = Text.find('\''); At != std::string::npos; At = Text.find('\'', At + 1)) {
    const size_t Size = llvm::getNumBytesForUTF8(static_cast<llvm::UTF8>(Text[At + 1]));
    if (Size == 1 || At + Size + 1 >= Text.size() || Text[At + Size + 1] != '\'' ||
        (At > 0 && llvm::isAlnum(Text[At - 1])))
      continue;
    if (const auto Byte = recode(Text.substr(At + 1, Size), "UTF-8", Charset);
        Byte && Byte->size() == 1)
      Text.replace(At + 1, Size, "\\x" + llvm::toHex(*Byte));
  }
  return Text;
}

vfs::Status withSize(const vfs::Status &File, size_t Size) {
  return {File.getName(), File.getUniqueID(),   File.getLastModificationTime(),
          File.getUser(), File.getGroup(),      Size,
          File.getType(), File.getPermissions()};
}

class ChangedFile : public vfs::File {
public:
  ChangedFile(const vfs::Status &OnDisk, std::string Text)
      : Stat(withSize(OnDisk, Text.size())), Text(std::move(Text)) {}

  llvm::ErrorOr<vfs::Status> status() override { return Stat; }
  llvm::ErrorOr<std::unique_ptr<llvm::MemoryBuffer>> getBuffer(const llvm::Twine &Name,
                                                               int64_t /*Size*/, bool /*NeedsNull*/,
                                                               bool /*IsVolatile*/) override {
    return llvm::MemoryBuffer::getMemBufferCopy(Text, Name);
  }
  std::error_code close() override { return {}; }

private:
  vfs::Status Stat;
  std::string Text;
};

} // namespace

SourceOverlay::SourceOverlay(const CompilerCall &Call)
    : ProxyFileSystem(vfs::createPhysicalFileSystem().release()),
      InputCharset(unlessUtf8(Call.valueOf("-finput-charset="))),
      ExecCharset(unlessUtf8(Call.valueOf("-fexec-charset="))) {}

const std::string *SourceOverlay::changedText(const llvm::Twine &Path, const vfs::Status &File) {
  if (const auto Found = Replacements.find(File.getUniqueID()); Found != Replacements.end())
    return &Found->second;
  if ((InputCharset.empty() && ExecCharset.empty()) || !File.isRegularFile())
    return nullptr;
  const auto [Entry, IsNew] = Converted.try_emplace(File.getUniqueID());
  if (IsNew)
    Entry->second = original(Path);
  return Entry->second.empty() ? nullptr : &Entry->second;
}

llvm::ErrorOr<vfs::Status> SourceOverlay::status(const llvm::Twine &Path) {
  llvm::ErrorOr<vfs::Status> File = ProxyFileSystem::status(Path);
  if (const std::string *Text = File ? changedText(Path, *File) : nullptr)
    return withSize(*File, Text->size());
  return File;
}

llvm::ErrorOr<std::unique_ptr<vfs::File>> SourceOverlay::openFileForRead(const llvm::Twine &Path) {
  llvm::ErrorOr<std::unique_ptr<vfs::File>> File = ProxyFileSystem::openFileForRead(Path);
  if (!File)
    return File;
  llvm::SmallString<256> Absolute;
  Path.toVector(Absolute);
  if (!makeAbsolute(Absolute))
    Opened.emplace(Absolute.str());
  const llvm::ErrorOr<vfs::Status> Stat = (*File)->status();
  if (const std::string *Text = Stat ? changedText(Path, *Stat) : nullptr)
    return std::unique_ptr<vfs::File>(std::make_unique<ChangedFile>(*Stat, *Text));
  return File;
}

std::optional<FileIdentity> SourceOverlay::identify(const llvm::Twine &Path) {
  const llvm::ErrorOr<vfs::Status> File = ProxyFileSystem::status(Path);
  return File && File->isRegularFile() ? std::optional(File->getUniqueID()) : std::nullopt;
}

std::string SourceOverlay::original(const llvm::Twine &Path) {
  const auto Buffer = getUnderlyingFS().getBufferForFile(Path);
  std::string Text = Buffer ? (*Buffer)->getBuffer().str() : "";
  // A file with a null byte is not source code, and one with a byte order mark is UTF-8 already.
  if (llvm::isASCII(Text) || Text.find('\0') != std::string::npos)
    return Text;
  if (!InputCharset.empty() && !Text.starts_with("\xEF\xBB\xBF"))
    Text = recode(Text, InputCharset, "UTF-8").value_or(Text);
  return ExecCharset.empty() ? Text : withCharacterValues(std::move(Text), ExecCharset);
}

bool SourceOverlay::keepsCharacterValues() const {
  const std::string Sample = "azAZ09 +\n";
  return ExecCharset.empty() || recode(Sample, "UTF-8", ExecCharset).value_or(Sample) == Sample;
}

} // namespace chrconf::hosts
