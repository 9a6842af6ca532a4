// One line on the terminal that says how far a run has come.
#pragma once

#include <string_view>

namespace chrconf::hosts {

/// It does nothing unless standard error is a terminal. It is not thread-safe.
class Progress {
public:
  Progress(size_t Total, bool Wanted);
  ~Progress() { clear(); }
  Progress(const Progress &) = delete;
  Progress &operator=(const Progress &) = delete;

  /// Says that \p Done files are finished, and that \p File is awaited.
  void show(size_t Done, std::string_view File);
  /// Call it before printing anything else.
  void clear();

private:
  size_t Total;
  bool Enabled;
  bool Showing = false;
};

} // namespace chrconf::hosts
