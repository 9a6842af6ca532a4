// Records where the work for one program went, for the option `trace`.
#pragma once

#include "ir/Result.h"

namespace chrconf {

class WorkTrace {
public:
  /// Starts \p Task within the task that is running. Tasks of one name in one place are added up.
  void enter(const char *Task);
  /// Ends the task that is running. \p Stopped says that it reached a limit.
  void leave(uint64_t Units, bool Stopped);

  /// The cost of each task, followed by those of the tasks within it.
  std::vector<TaskCost> costs() const;

private:
  struct Node {
    TaskCost Cost;
    size_t Parent = 0;
    std::vector<size_t> Children;
  };
  void list(size_t Parent, std::vector<TaskCost> &Out) const;

  std::vector<Node> Nodes{1};
  size_t Running = 0;
};

} // namespace chrconf
