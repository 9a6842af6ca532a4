// Detaches reports from their compilation: it drops what refers to the AST, and makes relative
// paths absolute so that they hold outside the compiler's working directory.
#pragma once

#include "report/Finding.h"

namespace chrconf::hosts {

class Detacher {
public:
  /// \p Directory is where the compiler ran; empty for the current folder.
  explicit Detacher(std::string Directory) : Directory(std::move(Directory)) {}

  void detach(report::Report &Checked);
  /// Returns a detached copy of \p Source. Each module is copied once, so the copies share modules
  /// as the originals do.
  const std::shared_ptr<const Program> &detach(const std::shared_ptr<const Program> &Source);

private:
  void resolve(Location &Loc) const;
  void resolve(std::vector<report::Note> &Notes) const;
  template <typename Placed>
  void resolveEach(std::vector<Placed> &Items) const;

  std::string Directory;
  std::map<std::shared_ptr<const Program>, std::shared_ptr<const Program>> Copies;
};

} // namespace chrconf::hosts
