// A repair is one that the author might want, and advice can be followed.
// RUN: %status 1 %chrconf --format=json %s -- %cxxflags > %t.json
// RUN: FileCheck %s --implicit-check-not='"code"' < %t.json
#include <chr/chr.hpp>

CHR_VARS(Id, A, B, X, Y);

inline constexpr chr::constraint<"stock", int, int> stock;
inline constexpr chr::constraint<"recall", int> recall;

// A rule that removed all stock would end the conflicts.
// CHECK-LABEL: "name": "recalls"
inline constexpr chr::program recalls{
    chr::rule("add").remove(stock(Id, A), stock(Id, B)).then(stock(Id, A + B)),
    chr::rule("recall").remove(recall(Id), stock(Id, A)),
    chr::rule("none left").remove(recall(Id)),
};

inline constexpr chr::constraint<"road", int, int> road;
inline constexpr chr::constraint<"zone", int, int> zone;
inline constexpr chr::constraint<"border", int, int> border;

// A guard that asks the two zones to differ would leave a ring road without its border.
// CHECK-LABEL: "name": "borders"
// CHECK: "code": "chr::rule(\"ends_same\").keep(road(A, A), zone(A, X)).then(border(X, X))",
// CHECK-NEXT: "proves_program": true
inline constexpr chr::program borders{
    chr::rule("one zone").keep(zone(A, X)).remove(zone(A, X)),
    chr::rule("one border").keep(border(X, Y)).remove(border(X, Y)),
    chr::rule("ends").keep(road(A, B), zone(A, X), zone(B, Y)).then(border(X, Y)),
};

struct Till;
inline constexpr chr::constraint<"sale", Till *, int> sale;
inline constexpr chr::constraint<"fee", int> fee;

// CHECK-LABEL: "name": "fees"
// CHECK: "message": "{{.*}}a counterexample would need a value of the pointer type 'Till *'
// CHECK-NEXT: "advice": "{{.*}}pass an index or a key instead of the pointer"
inline constexpr chr::program fees{
    chr::rule("low").remove(sale(X, A)).when(A <= 9).then(fee(1)),
    chr::rule("high").remove(sale(X, A)).when(A >= 9).then(fee(2)),
};

constexpr int digits(int value) {
  int count = 1;
  for (; value > 9; value /= 10)
    ++count;
  return count;
}
inline constexpr chr::function<"digits", digits> length;
inline constexpr chr::constraint<"code", int> code;

// CHECK-LABEL: "name": "codes"
// CHECK: "advice": "a path through 'digits' has a loop,
inline constexpr chr::program codes{
    chr::rule("short").remove(code(A)).when(A < 1000).then(fee(1)),
    chr::rule("long").remove(code(A)).when(length(A) > 3).then(fee(2)),
};
