// An enum holds what C++ lets it hold, whether or not that has an enumerator.
// RUN: %plugin -fplugin-arg-chrconf-remarks -fno-caret-diagnostics %s 2>&1 | FileCheck %s

#include <chr/chr.hpp>

CHR_VARS(E);
constexpr chr::constraint<"yes"> yes;
constexpr chr::constraint<"no"> no;

/// Confluent just if no value of type `T` meets the guard.
template <class T>
constexpr auto never_holds(const auto &guard) {
  constexpr chr::constraint<"value", T> value;
  return chr::program{chr::rule("if").remove(value(E)).when(guard).then(yes()),
                      chr::rule("always").remove(value(E)).then(no())};
}

namespace road {
enum class light { red, green };
} // namespace road
using road::light;

// CHECK: remark: CHR program 'distinct' is confluent
constexpr auto distinct = never_holds<light>(E == light::red && E == light::green);
// CHECK: warning: CHR program 'named_witness' is not confluent
// CHECK: value(road::light::green)
constexpr auto named_witness = never_holds<light>(E > light::red && E <= light::green);
// CHECK: warning: CHR program 'unnamed_value' is not confluent
// CHECK: value(static_cast<road::light>({{-?[0-9]+}}))
constexpr auto unnamed_value = never_holds<light>(E != light::red && E != light::green);

enum bit { off, on };
// CHECK: remark: CHR program 'full' is confluent
constexpr auto full = never_holds<bit>(E != off && E != on);
// CHECK: warning: CHR program 'promoted' is not confluent
constexpr auto promoted = never_holds<bit>(E - 1 < 0);

enum class size { small, little = small, large };
// CHECK: warning: CHR program 'synonyms' is not confluent
constexpr auto synonyms = never_holds<size>(E == size::small && E == size::little);

enum class hand { rock, paper, scissors };
constexpr bool operator<(hand a, hand b) {
  return (static_cast<int>(a) + 1) % 3 == static_cast<int>(b);
}
// CHECK: warning: CHR program 'own_order' {{.*}}the enum 'hand' has an order of its own
constexpr auto own_order = never_holds<hand>(E == hand::scissors && E < hand::rock);

enum class wild { any, some };
constexpr bool operator==(wild /*a*/, wild /*b*/) { return true; }
// CHECK: warning: CHR program 'own_equality' {{.*}}the enum 'wild' has an equality of its own
constexpr auto own_equality = never_holds<wild>(E == wild::any && E == wild::some);
