// Repairs are written in the names that are in scope, and leave code that compiles and is proved.
// RUN: grep -v '^ *//' %s > %t.cpp
// RUN: %tidy --fix-notes %t.cpp -- %cxxflags
// RUN: FileCheck %s --check-prefix=FIXED < %t.cpp
// RUN: %plugin -fplugin-arg-chrconf-remarks %t.cpp 2>&1 | FileCheck %s

#include <chr/chr.hpp>

namespace shop {
enum class tier { basic, gold };
constexpr chr::constraint<"order", unsigned, tier> order;
constexpr chr::constraint<"discount", int> discount;
constexpr bool is_large(unsigned amount) { return amount > 100; }
constexpr chr::function<"is_large", is_large> large;
} // namespace shop

constexpr chr::var<"Amount"> amount;
constexpr chr::var<"Tier"> tier;

// FIXED-LABEL: renamed{
// FIXED: .when(tier == shop::tier::gold, !shop::large(amount))
// CHECK: remark: CHR program 'renamed' is confluent
constexpr chr::program renamed{
    chr::rule("large")
        .remove(shop::order(amount, tier))
        .when(shop::large(amount))
        .then(shop::discount(5)),
    chr::rule("gold")
        .remove(shop::order(amount, tier))
        .when(tier == shop::tier::gold)
        .then(shop::discount(10)),
};

constexpr auto always = chr::rule("always").remove(shop::order(amount, tier));

// FIXED-LABEL: named_rule{
// FIXED: always.when({{.*}}amount
// CHECK: remark: CHR program 'named_rule' is confluent
constexpr chr::program named_rule{
    chr::rule("last").remove(shop::order(amount, tier)).when(amount + 1 == 0).then(chr::fail),
    always};

constexpr chr::constraint<"entry", int, int> entry;
constexpr chr::constraint<"get", int, chr::logical<int>> get;

// FIXED-LABEL: local{
// FIXED: chr::never(entry(
// CHECK: remark: CHR program 'local' is confluent
void in_function() {
  CHR_LOCAL_VARS(K, V, R);
  static constexpr chr::program local{
      chr::rule("look up").keep(entry(K, V)).remove(get(K, R)).then(R == V),
  };
}

// Nothing is inserted in a macro, or in a template, which other code shares.
// FIXED-LABEL: #define RULES
// FIXED-NOT: never
// FIXED-NOT: when(amount {{[<!]}}
#define RULES(limit)                                                                               \
  {                                                                                                \
    chr::rule("over").remove(shop::order(amount, tier)).when(amount > (limit)).then(chr::fail),    \
        chr::rule("any").remove(shop::order(amount, tier))                                         \
  }

// CHECK: warning: CHR program 'from_macro' is not confluent
constexpr chr::program from_macro RULES(1);

// CHECK: warning: CHR program 'generic<2>' is not confluent
template <int Limit>
constexpr chr::program generic{
    chr::rule("over").remove(shop::order(amount, tier)).when(amount > Limit).then(chr::fail),
    chr::rule("any").remove(shop::order(amount, tier)),
};
static_assert(generic<2>.size != 0);
