// A cycle of N variables under the partial order, which makes them all equal.
#include "measure.hpp"

constexpr chr::constraint<"leq", chr::term, chr::term> leq;
constexpr chr::constraint<"classes", int> classes;
CHR_VARS(X, Y, Z);

constexpr chr::program partial_order{
    chr::rule("duplicate").keep(leq(X, Y)).remove(leq(X, Y)),
    chr::rule("reflexivity").remove(leq(X, X)),
    chr::rule("antisymmetry").remove(leq(X, Y), leq(Y, X)).then(X == Y),
    chr::rule("transitivity").keep(leq(X, Y), leq(Y, Z)).then(leq(X, Z)),
    chr::rule("none").remove(classes(0)),
};

int main(int argc, char **argv) {
  return measure<partial_order>(argc, argv, [](auto &solver, int n) {
    std::vector<chr::term> cycle;
    for (int i = 0; i < n; ++i)
      cycle.push_back(solver.fresh());
    for (int i = 0; i < n; ++i)
      solver.tell(leq(cycle[i], cycle[(i + 1) % n]));
    int count = 1;
    for (int i = 1; i < n; ++i)
      count += cycle[i] != cycle[i - 1] ? 1 : 0;
    solver.tell(classes(count));
  });
}
