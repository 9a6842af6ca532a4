#include "analysis/WorkTrace.h"

namespace chrconf {

void WorkTrace::enter(const char *Task) {
  for (const size_t Child : Nodes[Running].Children) {
    if (Nodes[Child].Cost.Task == Task) {
      Running = Child;
      return;
    }
  }
  Nodes[Running].Children.push_back(Nodes.size());
  Nodes.push_back({{Task, Nodes[Running].Cost.Depth + 1}, Running});
  Running = Nodes.size() - 1;
}

void WorkTrace::leave(uint64_t Units, bool Stopped) {
  TaskCost &Cost = Nodes[Running].Cost;
  Cost.Units += Units;
  ++Cost.Runs;
  Cost.Stops += Stopped ? 1 : 0;
  Running = Nodes[Running].Parent;
}

void WorkTrace::list(size_t Parent, std::vector<TaskCost> &Out) const {
  for (const size_t Child : Nodes[Parent].Children) {
    Out.push_back(Nodes[Child].Cost);
    list(Child, Out);
  }
}

std::vector<TaskCost> WorkTrace::costs() const {
  std::vector<TaskCost> All;
  list(0, All);
  return All;
}

} // namespace chrconf
