// What a translation unit tells its solvers.
// RUN: %run-told %s %cxxflags | grep -e ^program -e ^query | FileCheck %s --match-full-lines

#include <chr/chr.hpp>
#include <memory>
#include <string>

CHR_VARS(X, Y);
using chr::_;

enum class Side { Left, Right };
struct Point {
  int x, y;
  bool operator==(const Point &) const = default;
};
constexpr chr::constraint<"size", int> size;
constexpr chr::constraint<"side", Side> side;
constexpr chr::constraint<"name", std::string> name;
constexpr chr::constraint<"rate", double> rate;
constexpr chr::constraint<"at", Point> at;
constexpr chr::constraint<"tree", chr::term> tree;
constexpr chr::constraint<"total", chr::logical<int>> total;
constexpr chr::constraint<"hidden"> hidden;
constexpr chr::functor<"node", 2> node;
constexpr chr::functor<"leaf", 0> leaf;

constexpr chr::program values{chr::rule("all").remove(size(_), side(_), name(_), rate(_), at(_),
                                                      tree(_), total(_), hidden())};
// CHECK:      program values, told: size side name rate at tree total

void constants() {
  constexpr int Base = 4;
  const std::string Ann = "ann";
  chr::solver<values> Solver;
  Solver.tell(size(Base * 2), side(Side::Right), name("bob"), name(Ann));
  Solver.post(rate(3), at(Point{1, 2}), tree(node(1, leaf())));
}
// CHECK-NEXT: query size(8), side(Side::Right), name("bob"), name("ann"), rate(3.0), at(Point{1, 2}), tree(node(1, leaf()))

void unknowns(chr::solver<values> &Solver, int Count) {
  const chr::term Root = Solver.fresh();
  const auto Sum = Solver.fresh<int>();
  Solver.tell(size(Count), size(Count + 1), tree(Root), total(Sum), Root == node(Count, Sum));
}
// CHECK-NEXT: query size(Count), size(chr::_), tree(Root), total(Sum), Root == node(Count, Sum)

void throughVariables(std::unique_ptr<chr::solver<values>> One, chr::solver<values> *Two) {
  const auto Atom = size(5);
  const chr::ground_term Twig = node(leaf(), leaf());
  One->tell(Atom);
  Two->tell(size(6));
  (*One).tell(tree(Twig));
  Two->rollback();
  Two->tell(size(7));
}
// CHECK-NEXT: query size(5), tree(node(leaf(), leaf()))
// CHECK-NEXT: query size(6)
// CHECK-NEXT: query size(7)

constexpr chr::constraint<"a", int> a;
constexpr chr::constraint<"b", int> b;
constexpr chr::constraint<"c", int> c;
constexpr chr::constraint<"d", int> d;
constexpr chr::constraint<"e", int> e;
constexpr chr::program places{chr::rule("all").remove(a(_), b(_), c(_), d(_), e(_))};
constexpr auto alias = places;
// CHECK-NEXT: program places, told: a b c d

template <class Solver, class Atom>
void add(Solver &To, const Atom &Given) {
  To.tell(Given);
}
template <class Solver>
void neverInstantiated(Solver &To) {
  To.tell(e(1));
}
chr::solver<places> Global;
const bool Started = Global.tell(d(1));
using Unevaluated = decltype(Global.tell(e(2)));

void indirectly() {
  chr::solver<alias, false> Other;
  add(Other, a(1));
  const auto Plain = [&] { Global.tell(b(2)); };
  const auto Generic = [&](auto &To) { To.post(c(3)); };
  const auto Make = [](int N) { return b(N + 1); };
  Plain();
  Generic(Global);
  Global.tell(Make(8), a(9));
}
// CHECK-DAG:  query a(chr::_)
// CHECK-DAG:  query b(2)
// CHECK-DAG:  query c(3)
// CHECK-DAG:  query b(chr::_), a(9)

constexpr chr::program unused{chr::rule("none").remove(a(0))};
// CHECK:      program unused, told:
// CHECK-NOT:  query
