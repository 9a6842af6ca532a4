// Long derivations and deep terms: no stack overflows, and memory follows the live store. This is
// a program of its own, since it counts allocations and needs optimisation.
#include "unit/support.hpp"

#include <malloc.h>

namespace {

std::size_t live_bytes = 0;
std::size_t peak_bytes = 0;
std::size_t allocations = 0;

/// The most that \p action had allocated at one time.
template <class Action>
std::size_t peak_of(Action action) {
  const std::size_t before = peak_bytes = live_bytes;
  action();
  return peak_bytes - before;
}

constexpr std::size_t little = 200'000;
constexpr int million = 1'000'000;

constexpr chr::constraint<"down", int> down;
constexpr chr::constraint<"total", int> total;
constexpr chr::program nested{
    rule("down").remove(down(N)).when(N > 0).then(down(N - 1), total(1)),
    rule("add").remove(total(X), total(Y)).then(total(X + Y)),
};

TEST(Stack, TenMillionStepsNestFiveMillionDeep) {
  EXPECT_EQ(result<nested>(down(5 * million)), "down(0), total(5000000)");
}

constexpr chr::constraint<"ping", int, chr::term> ping;
constexpr chr::constraint<"pong", int, chr::term> pong;
constexpr chr::constraint<"anchor", chr::term> anchor;
constexpr chr::program rally{
    rule("serve").keep(anchor(A), ping(N, cons(A, X))).when(N > 0).then(X == s(Y), pong(N, s(A))),
    rule("return").remove(ping(N, _), pong(N, s(A))).then(ping(N - 1, cons(A, Z))),
};

TEST(Memory, FollowsTheStoreThroughPropagationsAndBindings) {
  for (const bool searching : {false, true}) {
    chr::solver<rally> solver;
    const chr::term fixed = solver.fresh();
    solver.tell(anchor(fixed));
    if (searching)
      solver.checkpoint();
    EXPECT_LT(peak_of([&] { solver.tell(ping(million, cons(fixed, solver.fresh()))); }), little);
    EXPECT_EQ(solver.steps(), 2U * million);
  }
}

TEST(Memory, FollowsTheStoreThroughRollbacks) {
  chr::solver<partial_order> solver;
  const chr::term x = solver.fresh();
  const chr::term y = solver.fresh();
  const chr::term z = solver.fresh();
  solver.tell(leq(x, 1), leq(y, z), leq(z, 2));
  const auto search = [&] {
    for (int i = 0; i != 100'000; ++i) {
      solver.checkpoint();
      solver.tell(x == z, leq(2, i));
      solver.rollback();
    }
  };
  EXPECT_LT(peak_of(search), little);
}

TEST(Memory, TheHotLoopDoesNotAllocate) {
  chr::solver<nested> solver;
  solver.tell(total(0), total(0));
  const std::size_t before = allocations;
  for (int i = 0; i != 1000; ++i)
    solver.tell(total(1));
  EXPECT_EQ(allocations, before);
}

constexpr chr::constraint<"build", int, chr::term> build;
constexpr chr::constraint<"depth", chr::term, chr::logical<int>> depth;
constexpr chr::constraint<"double", int, chr::term> twice;
constexpr chr::program deep{
    rule("build").remove(build(N, X)).when(N > 0).then(X == s(Y), build(N - 1, Y)),
    rule("end").remove(depth(nil(), N)).then(N == 0),
    rule("depth").remove(depth(s(X), N)).then(N == M + 1, depth(X, M)),
    rule("double").remove(twice(N, X)).when(N > 0).then(twice(N - 1, cons(X, X))),
    rule("duplicate").keep(anchor(X)).remove(anchor(X)),
};

TEST(Stack, ATermMayBeAMillionDeep) {
  const std::size_t before = live_bytes;
  {
    chr::solver<deep> solver;
    const chr::term x = solver.fresh();
    const chr::term y = solver.fresh();
    solver.tell(build(million, x), build(million, y), anchor(x), anchor(y), x == y);
    EXPECT_EQ(solver.count(anchor), 1U);
    const chr::term end = std::get<1>(solver.all(build).front());
    solver.checkpoint();
    EXPECT_FALSE(solver.tell(end == y));
    solver.rollback();

    // A million sums wait for each other.
    const auto measured = solver.fresh<int>();
    EXPECT_TRUE(solver.tell(end == nil(), depth(x.snapshot(), measured)));
    EXPECT_EQ(*measured, million);
    EXPECT_EQ(y.to_string().size(), 3U * million + 3);
  }
  EXPECT_EQ(live_bytes, before);
}

TEST(Stack, ASharedSubtermIsVisitedOnce) {
  chr::solver<deep> solver;
  const chr::term leaf = solver.fresh();
  EXPECT_TRUE(solver.tell(twice(200, leaf), twice(200, leaf), leaf == 1));
  const auto trees = solver.all(twice);
  EXPECT_EQ(std::get<1>(trees[0]), std::get<1>(trees[1]));
  EXPECT_TRUE(std::get<1>(trees[0]).snapshot().ground());
}

} // namespace

[[gnu::noinline]] void *operator new(std::size_t size) {
  void *block = std::malloc(size);
  ++allocations;
  live_bytes += malloc_usable_size(block);
  peak_bytes = std::max(peak_bytes, live_bytes);
  return block;
}

[[gnu::noinline]] void operator delete(void *block) noexcept {
  live_bytes -= malloc_usable_size(block);
  std::free(block);
}

void operator delete(void *block, std::size_t /*size*/) noexcept { operator delete(block); }
