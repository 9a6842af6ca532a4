// What runs make of C++'s types, functions and effects.
// RUN: %run-told %s %cxxflags | FileCheck %s --match-full-lines

#include <chr/chr.hpp>
#include <set>

CHR_VARS(X, Y, N);

namespace game {
struct World {
  int Score;
};
} // namespace game
game::World Earth;
struct Tags {
  std::set<int> All;
  bool operator==(const Tags &) const;
  bool operator<(const Tags &) const;
};
bool isOver(game::World *);

constexpr chr::constraint<"world", game::World *> world;
constexpr chr::constraint<"ask", game::World *> ask;
constexpr chr::constraint<"tags", Tags> tags;
constexpr chr::constraint<"sort"> sort;
constexpr chr::function<"over", isOver> over;
constexpr chr::effect<"greet", [](game::World *) {}> greet;

constexpr chr::program identities{
    chr::rule("null").remove(world(X)).when(X == static_cast<game::World *>(nullptr)),
    chr::rule("home").remove(world(&Earth)),
    chr::rule("once").keep(world(X)).remove(world(X)).then(greet(X)),
    chr::rule("ask").remove(ask(X)).when(over(X)),
    chr::rule("same").keep(tags(X)).remove(tags(X)),
    chr::rule("least").keep(sort(), tags(X)).remove(tags(Y)).when(X < Y)};
// CHECK:      program identities, told: world ask tags sort

void pointers(chr::solver<identities> &Solver, game::World *One, game::World *Two) {
  game::World Local;
  Solver.tell(world(One), world(Two), world(One), world(&Local), world(&Earth), world(nullptr));
}
// CHECK-NEXT: query world(One), world(Two), world(One), world(&Local), world(&Earth), world(nullptr)
// CHECK-NEXT:   ends after 3
// CHECK-NEXT:   effects: greet(&world1)
// CHECK-NEXT:   store: world(&world1), world(&world2), world(&Local)

void call(chr::solver<identities> &Solver, game::World *One) { Solver.tell(ask(One)); }
// CHECK-NEXT: query ask(One)
// CHECK-NEXT:   stuck: over(&world1)

void classes(chr::solver<identities> &Solver, chr::solver<identities> &Sorting, const Tags &A,
             const Tags &B) {
  Solver.tell(tags(A), tags(B), tags(A));
  Sorting.tell(tags(A), tags(B), sort());
}
// CHECK-NEXT: query tags(A), tags(B), tags(A)
// CHECK-NEXT:   ends after 1
// CHECK-NEXT:   store: tags(tags1), tags(tags2)
// CHECK-NEXT: query tags(A), tags(B), sort()
// CHECK-NEXT:   stuck: tags1 < tags2

constexpr chr::constraint<"add", int, int> add;
constexpr chr::constraint<"rest", int, int> rest;
constexpr chr::constraint<"up", int> up;
constexpr chr::constraint<"twice", int> twice;
constexpr chr::constraint<"tiny", signed char> tiny;
constexpr chr::constraint<"wraps", unsigned> wraps;
constexpr chr::constraint<"next", chr::logical<int>, chr::logical<int>> next;
constexpr chr::effect<"say", [](int) {}> say;

constexpr chr::program numbers{
    chr::rule("add").remove(add(X, Y)).then(say(X + Y)),
    chr::rule("rest").remove(rest(X, Y)).then(say(X % Y)),
    chr::rule("up").remove(up(N)).when(N > 0).then(up(N + 1)),
    chr::rule("twice").remove(twice(N)).when(N > 0).then(twice(N *N + 1)),
    chr::rule("tiny").remove(tiny(N)).when(N > 0).then(tiny(N + 1)),
    chr::rule("wraps").remove(wraps(N)).when(N > 0U).then(wraps(N + 1U)),
    chr::rule("next").remove(next(X, Y)).then(Y == X + 1, say(Y))};
// CHECK-NEXT: program numbers, told: add rest up twice tiny wraps next
using Numbers = chr::solver<numbers>;

void overflow(Numbers &Solver) { Solver.tell(add(2147483647, 1)); }
// CHECK-NEXT: query add(2147483647, 1)
// CHECK-NEXT:   error: 2147483647 + 1

void remainders(Numbers &Solver) { Solver.tell(rest(-2147483647 - 1, -1), rest(1, 0)); }
// CHECK-NEXT: query rest({{.*}}, -1), rest(1, 0)
// CHECK-NEXT:   fails after 2
// CHECK-NEXT:   effects: say(0)

// Only a signed overflow could end the first two. The others wrap round, which C++ defines.
void loops(Numbers &A, Numbers &B, Numbers &C, Numbers &D) {
  A.tell(up(1));
  B.tell(twice(1));
  C.tell(tiny(1));
  D.tell(wraps(1));
}
// CHECK-NEXT: query up(1)
// CHECK-NEXT:   endless
// CHECK-NEXT: query twice(1)
// CHECK-NEXT:   endless
// CHECK-NEXT: query tiny(1)
// CHECK-NEXT:   ends after 127
// CHECK-NEXT:   store: tiny(-128)
// CHECK-NEXT: query wraps({{1U?}})
// CHECK-NEXT:   limit

void waiting(Numbers &Waits, Numbers &Wakes, const chr::logical<int> &In,
             const chr::logical<int> &Out) {
  Waits.tell(next(In, Out));
  Wakes.tell(next(In, Out), In == 4);
}
// CHECK-NEXT: query next(In, Out)
// CHECK-NEXT:   ends after 1
// CHECK-NEXT:   values: In, Out
// CHECK-NEXT:   waiting: Out == In + 1, say(Out)
// CHECK-NEXT: query next(In, Out), In == 4
// CHECK-NEXT:   ends after 1
// CHECK-NEXT:   effects: say(5)
// CHECK-NEXT:   values: 4, 5
