// An entry is a line with a checksum of its key and its contents, and then a result as JSON. It
// gets its name only once it is written, so a reader sees all of it or none.

#include "driver/Cache.h"

#include "serialization/Hash.h"
#include "serialization/Json.h"

#include <fcntl.h>
#include <filesystem>
#include <fstream>
#include <random>
#include <unistd.h>

namespace chrconf::driver {

namespace {

namespace fs = std::filesystem;

constexpr const char *EntrySuffix = ".chrconf";
constexpr const char *TemporarySuffix = ".chrconf-draft";
constexpr uintmax_t MaxEntryBytes = uintmax_t{64} << 20U;
constexpr std::chrono::hours Day(24);
constexpr std::chrono::hours EntryLife = 30 * Day;

/// Whether the file was last written at least \p Age ago. A missing one was not.
bool isOlder(const fs::path &File, std::chrono::hours Age) {
  std::error_code Failed;
  const fs::file_time_type Written = fs::last_write_time(File, Failed);
  return !Failed && Written < fs::file_time_type::clock::now() - Age;
}

std::optional<Result> load(const fs::path &Entry, const std::string &Key, const Program &Source) {
  // `file_size` fails on anything but a regular file, so the read below cannot block on a pipe.
  std::error_code Failed;
  const uintmax_t Size = fs::file_size(Entry, Failed);
  if (Failed || Size > MaxEntryBytes)
    return std::nullopt;
  std::string Text(Size, '\0');
  if (!std::ifstream(Entry, std::ios::binary).read(Text.data(), static_cast<std::streamsize>(Size)))
    return std::nullopt;
  const auto [Checksum, Json] = llvm::StringRef(Text).split('\n');
  if (Checksum != serialization::digest(Key + Json.str()))
    return std::nullopt;

  llvm::Expected<llvm::json::Value> Parsed = serialization::parseJson(Json);
  llvm::Expected<Result> Stored = Parsed ? serialization::readResult(*Parsed, Source)
                                         : llvm::Expected<Result>(Parsed.takeError());
  if (!Stored) {
    llvm::consumeError(Stored.takeError());
    return std::nullopt;
  }
  // An entry that is in use gets a new date, so that `prune` keeps it.
  if (isOlder(Entry, Day))
    fs::last_write_time(Entry, fs::file_time_type::clock::now(), Failed);
  return std::move(*Stored);
}

/// At most once a day, removes the entries that have long been unused, and the temporary files of
/// writers that were killed.
void prune(const fs::path &Folder) {
  const fs::path Stamp = Folder / "chrconf.stamp";
  std::error_code Failed;
  if (fs::exists(Stamp, Failed) && !(fs::is_regular_file(Stamp, Failed) && isOlder(Stamp, Day)))
    return;
  std::ofstream(Stamp) << "chrconf removed unused entries when it wrote this file.\n";
  for (fs::directory_iterator It(Folder, Failed), End; !Failed && It != End; It.increment(Failed)) {
    const fs::path &File = It->path();
    std::error_code Ignored;
    if ((File.extension() == EntrySuffix && isOlder(File, EntryLife)) ||
        (File.extension() == TemporarySuffix && isOlder(File, Day)))
      fs::remove(File, Ignored);
  }
}

/// Writes a file that has no name until it is whole, so an interrupted run leaves nothing. False if
/// that fails, as on a file system without such files.
bool writeUnnamedAndLink(const fs::path &Entry, const std::string &Text) {
  const int File = open(Entry.parent_path().c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
  if (File < 0)
    return false;
  bool Done = write(File, Text.data(), Text.size()) == static_cast<ssize_t>(Text.size());
  if (Done) {
    unlink(Entry.c_str());
    const std::string Handle = "/proc/self/fd/" + std::to_string(File);
    Done = linkat(AT_FDCWD, Handle.c_str(), AT_FDCWD, Entry.c_str(), AT_SYMLINK_FOLLOW) == 0;
  }
  close(File);
  return Done;
}

void writeTemporaryAndRename(const fs::path &Entry, const std::string &Text) {
  // The name is random, because process ids repeat among containers that share a folder.
  std::random_device Random;
  fs::path Temporary = Entry;
  Temporary.replace_extension(std::to_string(uint64_t{Random()} << 32U | Random()) +
                              TemporarySuffix);
  std::ofstream File(Temporary, std::ios::binary);
  File << Text;
  File.close();
  std::error_code Failed;
  if (File)
    fs::rename(Temporary, Entry, Failed);
  if (!File || Failed)
    fs::remove(Temporary, Failed);
}

void save(const fs::path &Entry, const std::string &Key, const Result &Analysis) {
  std::string Json;
  llvm::raw_string_ostream Stream(Json);
  llvm::json::OStream Out(Stream);
  serialization::writeResult(Out, Analysis);
  if (Stream.str().size() >= MaxEntryBytes)
    return;

  std::error_code Failed;
  fs::create_directories(Entry.parent_path(), Failed);
  const std::string Text = serialization::digest(Key + Json) + '\n' + Json;
  if (!writeUnnamedAndLink(Entry, Text))
    writeTemporaryAndRename(Entry, Text);
  prune(Entry.parent_path());
}

/// Whether \p Analysis may rest on inputs that were inferred, or on values that callers pass. The
/// advice on a conflict does, and so do the searches for an endless run and by queries.
bool dependsOnUsage(const Result &Analysis, const Program &Source, const Settings &Config) {
  return Config.checksInOrder(Source) || Config.KnownLoops || !Analysis.Conflicts.empty() ||
         !Analysis.HistoryConflicts.empty() ||
         (Analysis.Outcome == Verdict::Unknown && Source.FrontEnd.Machine);
}

} // namespace

Result CachedAnalyzer::analyze(const std::shared_ptr<const Program> &Source) {
  if (Folder.empty())
    return Uncached.analyze(Source);
  const auto EntryOf = [this](const std::string &Key) {
    return fs::path(Folder) / (Key + EntrySuffix);
  };
  const std::string Plain = cacheKey(*Source, Config);
  const std::string WithUsage = keyWithUsage(Plain, *Source);
  for (const std::string &Key : {Plain, WithUsage}) {
    if (std::optional<Result> Stored = load(EntryOf(Key), Key, *Source)) {
      ++Hits;
      return std::move(*Stored);
    }
  }
  Result Analysis = Uncached.analyze(Source);
  const std::string &Key = dependsOnUsage(Analysis, *Source, Config) ? WithUsage : Plain;
  save(EntryOf(Key), Key, Analysis);
  return Analysis;
}

} // namespace chrconf::driver
