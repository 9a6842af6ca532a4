// The files of one compilation as Clang is to read them: in UTF-8 whatever the command's character
// set, and with the texts that stand in for some of them. Nothing changes on the disk.
#pragma once

#include "hosts/cli/CompilerCall.h"

#include "llvm/Support/VirtualFileSystem.h"

#include <map>
#include <optional>
#include <set>

namespace chrconf::hosts {

/// A file, by whatever path it is reached.
using FileIdentity = llvm::sys::fs::UniqueID;

/// The process has one current folder, and each of these has its own.
class SourceTexts : public llvm::vfs::ProxyFileSystem {
public:
  explicit SourceTexts(const CompilerCall &Call);

  llvm::ErrorOr<llvm::vfs::Status> status(const llvm::Twine &Path) override;
  llvm::ErrorOr<std::unique_ptr<llvm::vfs::File>> openFileForRead(const llvm::Twine &Path) override;

  std::optional<FileIdentity> identify(const llvm::Twine &Path);
  /// The text without a replacement; empty if the file cannot be read.
  std::string original(const llvm::Twine &Path);
  /// Whether a program's character literals get the values that `-fexec-charset` gives them. They
  /// do if it has ASCII as a part.
  bool keepsCharacterValues() const;

  std::map<FileIdentity, std::string> Replacements;
  std::set<std::string> Opened; ///< Absolute paths.

private:
  const std::string *changedText(const llvm::Twine &Path, const llvm::vfs::Status &File);

  std::string InputCharset; ///< Empty for UTF-8.
  std::string ExecCharset;  ///< Likewise.
  std::map<FileIdentity, std::string> Converted;
};

} // namespace chrconf::hosts
