#include "hosts/cli/Fix.h"

#include "hosts/cli/Job.h"
#include "hosts/cli/Output.h"
#include "hosts/cli/Splice.h"
#include "prolog/read/Text.h"
#include "report/words/Text.h"

#include <cstring>
#include <fcntl.h>
#include <set>
#include <sys/stat.h>
#include <unistd.h>

namespace chrconf::hosts {
namespace {

namespace fs = std::filesystem;

struct FileEdits {
  std::string Shown; ///< The path as the report has it.
  Syntax Language = Syntax::Cxx;
  SourceEditor::Insertions Edits;
  std::vector<std::string> Programs;
};

const report::Note *contractOffer(const report::Report &Checked) {
  for (const report::Finding &Found : Checked.Findings)
    for (const report::Note &N : Found.Notes)
      if (N.IsContract)
        return &N;
  return nullptr;
}

void addModules(const Program &Source, std::set<std::string> &Places) {
  for (const Module &Part : Source.Modules)
    if (Places.insert(identityOf(Part.Source->Loc)).second)
      addModules(*Part.Source, Places);
}

bool writeAll(int File, std::string_view Bytes) {
  while (!Bytes.empty()) {
    const ssize_t Count = write(File, Bytes.data(), Bytes.size());
    if (Count <= 0)
      return false;
    Bytes.remove_prefix(static_cast<size_t>(Count));
  }
  return fsync(File) == 0;
}

/// The new text takes the file's place only once it is whole, so a full disk loses nothing. If it
/// returns false, `errno` says why.
bool replaceByRenaming(const fs::path &Path, const struct stat &Old, std::string_view Bytes) {
  std::string Draft = Path.parent_path() / ".chrconf-XXXXXX";
  const int File = mkstemp(Draft.data());
  if (File < 0)
    return false;
  bool Done = fchown(File, Old.st_uid, Old.st_gid) == 0 &&
              fchmod(File, Old.st_mode & ALLPERMS) == 0 && writeAll(File, Bytes);
  Done = close(File) == 0 && Done && rename(Draft.c_str(), Path.c_str()) == 0;
  const int Reason = errno;
  if (!Done)
    unlink(Draft.c_str());
  errno = Reason;
  return Done;
}

/// For a file that a new one cannot stand for. The text only grows, and its room is claimed first.
bool replaceInPlace(const fs::path &Path, std::string_view Bytes) {
  const int File = open(Path.c_str(), O_WRONLY | O_CLOEXEC);
  if (File < 0)
    return false;
  errno = posix_fallocate(File, 0, static_cast<off_t>(Bytes.size()));
  const bool Done = errno == 0 && writeAll(File, Bytes);
  return close(File) == 0 && Done;
}

/// Returns why the file was left as it is, or nothing.
std::optional<std::string> edit(const fs::path &Path, const FileEdits &Wanted,
                                fs::file_time_type Started) {
  struct stat Old {};
  if (stat(Path.c_str(), &Old) != 0 || !S_ISREG(Old.st_mode) || namesOpenStream(Wanted.Shown))
    return "it is not a regular file";
  if (access(Path.c_str(), W_OK) != 0)
    return "it is read-only";
  std::string Error;
  const std::optional<std::string> Bytes = prolog::readBytes(Path, Error);
  if (!Bytes || Bytes->size() > limits::FileBytes)
    return Bytes ? "it is too large" : Error;
  std::error_code Unknown;
  const fs::file_time_type Written = fs::last_write_time(Path, Unknown);
  const std::optional<std::string> Changed = splice(*Bytes, Wanted.Edits, Wanted.Language);
  if (!Changed || (Written > Started && Written <= fs::file_time_type::clock::now()))
    return "it has changed since it was read";
  if (Old.st_nlink == 1 && replaceByRenaming(Path, Old, *Changed))
    return std::nullopt;
  if ((Old.st_nlink > 1 || errno == EPERM || errno == EACCES) && replaceInPlace(Path, *Changed))
    return std::nullopt;
  return std::strerror(errno);
}

} // namespace

ExitStatus applyContracts(const report::RunReport &Checked, fs::file_time_type Started,
                          const Arguments &Args) {
  const auto Tell = [&Args](const std::string &Message) {
    if (!Args.Quiet)
      print(stderr, "chrconf: " + report::printable(Message) + "\n");
  };
  // A program takes over its modules' invariants, and one without a contract may break them.
  std::set<std::string> Shared;
  for (const report::Report &One : Checked.Reports)
    if (!One.Analysis.Inferred.ProvesProgram)
      addModules(*One.Source, Shared);

  std::map<fs::path, FileEdits> Files;
  std::set<std::string> Edited;
  bool IsOffered = false;
  for (const report::Report &One : Checked.Reports) {
    const report::Note *Offer = contractOffer(One);
    if (Offer == nullptr)
      continue;
    IsOffered = true;
    const std::string Label = report::named(One.Source->Label);
    if (Offer->Fix.empty()) {
      Tell("the contract of " + Label +
           " cannot be written where it is declared; paste it by hand");
    } else if (Shared.contains(identityOf(One.Source->Loc))) {
      Tell("the contract of " + Label + " is not added, since a program that includes it has none");
    } else if (const Location &Loc = Offer->Fix.front().Loc;
               Edited.insert(identityOf(Loc)).second) {
      std::error_code Missing;
      FileEdits &Its = Files[fs::weakly_canonical(Loc.File, Missing)];
      Its.Shown = Loc.File;
      Its.Language = One.Source->Language;
      Its.Edits.insert(Its.Edits.end(), Offer->Fix.begin(), Offer->Fix.end());
      Its.Programs.push_back(Label);
    }
  }
  if (!IsOffered)
    Tell("there is no contract to add, so no file is changed");

  ExitStatus Status = NoFindings;
  for (const auto &[Path, Wanted] : Files) {
    if (const std::optional<std::string> Error = edit(Path, Wanted, Started))
      Status = fail("cannot add the contract to '" + Wanted.Shown + "': " + *Error);
    else
      Tell("added the contract of " + report::listed(Wanted.Programs) + " to '" + Wanted.Shown +
           "'");
  }
  return Status;
}

} // namespace chrconf::hosts
