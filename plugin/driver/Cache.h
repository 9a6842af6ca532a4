// The analysis behind `cache-dir`: one file for each result, named by a hash of all it depends on.
#pragma once

#include "analysis/Analyzer.h"

namespace chrconf::driver {

/// An `Analyzer` that first looks in a folder. Any number of processes may share the folder. An
/// entry that cannot be read or written costs time, and is never an error.
class CachedAnalyzer {
public:
  /// An empty \p Folder turns the cache off.
  CachedAnalyzer(const Settings &Config, std::string Folder)
      : Config(Config), Folder(std::move(Folder)), Uncached(Config) {}

  Result analyze(const std::shared_ptr<const Program> &Source);

  /// How many results came from the folder.
  uint64_t hits() const { return Hits; }
  Analyzer::Statistics statistics() const { return Uncached.statistics(); }

private:
  Settings Config;
  std::string Folder;
  Analyzer Uncached;
  uint64_t Hits = 0;
};

/// A hash of the program with its modules and functions, the settings, and this build of chrconf.
/// Source locations are left out, so an entry stays valid after edits elsewhere in the file.
std::string cacheKey(const Program &Source, const Settings &Config);
/// \p Key, extended by how other code uses the program. Only the results that depend on that are
/// stored under this key, so the others stay valid when a caller changes.
std::string keyWithUsage(const std::string &Key, const Program &Source);

} // namespace chrconf::driver
