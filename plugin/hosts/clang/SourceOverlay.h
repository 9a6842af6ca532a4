// A virtual file system through which Clang reads the files of one compilation. It converts them to
// UTF-8 from the command's character set, and replaces the text of some. Nothing changes on the
// disk.
#pragma once

#include "hosts/cli/CompilerCall.h"

#include "llvm/Support/VirtualFileSystem.h"

#include <map>
#include <optional>
#include <set>

namespace chrconf::hosts {

/// Identifies a file, whichever path or link leads to it.
using FileIdentity = llvm::sys::fs::UniqueID;

/// Each overlay has a working directory of its own, so that parallel jobs need not change that of
/// the process.
class SourceOverlay : public llvm::vfs::ProxyFileSystem {
public:
  explicit SourceOverlay(const CompilerCall &Call);

  llvm::ErrorOr<llvm::vfs::Status> status(const llvm::Twine &Path) override;
  llvm::ErrorOr<std::unique_ptr<llvm::vfs::File>> openFileForRead(const llvm::Twine &Path) override;

  std::optional<FileIdentity> identify(const llvm::Twine &Path);
  /// Returns the file's text in UTF-8, ignoring `Replacements`. It is empty if the file cannot be
  /// read.
  std::string original(const llvm::Twine &Path);
  /// Whether a program's character literals get the values that `-fexec-charset` gives them. They
  /// do if that character set is a superset of ASCII.
  bool keepsCharacterValues() const;

  std::map<FileIdentity, std::string> Replacements;
  std::set<std::string> Opened; ///< Absolute paths.

private:
  const std::string *changedText(const llvm::Twine &Path, const llvm::vfs::Status &File);

  std::string InputCharset; ///< Empty for UTF-8.
  std::string ExecCharset;  ///< Empty for UTF-8.
  std::map<FileIdentity, std::string> Converted;
};

} // namespace chrconf::hosts
