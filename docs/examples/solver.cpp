// Runs the solver for partial orders, and tries a goal out under a checkpoint.
#include "partial_order.cpp" // NOLINT(bugprone-suspicious-include): the rules, as they were checked.

#include <iostream>

int main() {
  chr::solver<partial_order> solver;
  const chr::term a = solver.fresh("A"), b = solver.fresh("B"), c = solver.fresh("C");
  solver.tell(leq(a, b), leq(b, c));
  std::cout << solver << '\n';
  for (const auto &[low, high] : solver.all(leq))
    std::cout << low << " <= " << high << '\n';

  solver.checkpoint();
  if (solver.tell(leq(c, a)))
    std::cout << "a cycle makes them equal: " << solver.equal(a, c) << '\n';
  solver.rollback();
  std::cout << "and now: " << solver.equal(a, c) << '\n';
}
