// Union-find with rank and path compression: N elements, then N random unions.
#include "measure.hpp"

using element = chr::logical<int>;
constexpr chr::constraint<"make", int> make;
constexpr chr::constraint<"union", int, int> unite;
constexpr chr::constraint<"find", int, element> find;
constexpr chr::constraint<"link", element, element> join;
constexpr chr::constraint<"root", int, int> root;
constexpr chr::constraint<"parent", int, element> parent;
CHR_VARS(A, B, M, N, X, Y);

constexpr chr::program union_find{
    chr::rule("make").remove(make(A)).then(root(A, 0)),
    chr::rule("union").remove(unite(A, B)).then(find(A, X), find(B, Y), join(X, Y)),
    chr::rule("compress")
        .remove(parent(A, B), find(A, X))
        .when(B >= 0)
        .then(find(B, X), parent(A, X)),
    chr::rule("found").keep(root(B, chr::_)).remove(find(B, X)).then(X == B),
    chr::rule("same").remove(join(A, A)),
    chr::rule("left")
        .remove(join(A, B), root(A, N), root(B, M))
        .when(N >= M)
        .then(parent(B, A), root(A, chr::max(N, M + 1))),
    chr::rule("right")
        .remove(join(B, A), root(A, N), root(B, M))
        .when(N >= M)
        .then(parent(B, A), root(A, chr::max(N, M + 1))),
};

int main(int argc, char **argv) {
  return measure<union_find>(argc, argv, [](auto &solver, int n) {
    for (int i = 0; i < n; ++i)
      solver.tell(make(i));
    std::int64_t seed = 1;
    const auto draw = [&] { return (seed = seed * 48271 % 2147483647) % n; };
    for (int i = 0; i < n; ++i) {
      const auto a = draw();
      solver.tell(unite(a, draw()));
    }
  });
}
