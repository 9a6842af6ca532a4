// A finding points at the rule as the user wrote it, whatever built the rule.
// RUN: %plugin -fno-caret-diagnostics %s 2>&1 | FileCheck %s
// RUN: %plugin -fno-caret-diagnostics -fmacro-prefix-map=%S=/elsewhere %s 2>&1 | FileCheck %s

#include <chr/chr.hpp>

constexpr chr::constraint<"pick"> pick;
constexpr chr::constraint<"got", int> got;

constexpr auto gives(std::string_view name, int value) {
  return chr::rule(name).remove(pick()).then(got(value));
}

constexpr chr::program from_helper{
    gives("zero", 0),
    // CHECK: places.cpp:[[@LINE+1]]:11: warning: CHR program 'from_helper' is not confluent
    gives("one", 1),
};

#define GIVES(name, value) chr::rule(#name).remove(pick()).then(got(value))
constexpr chr::program from_macro{
    GIVES(zero, 0),
    // CHECK: places.cpp:[[@LINE+1]]:5: warning: CHR program 'from_macro' {{.*}} 'zero' and 'one'
    GIVES(one, 1),
};

constexpr std::string_view names = "first second";
constexpr chr::program from_constant{
    gives(names.substr(0, 5), 0),
    // CHECK: places.cpp:[[@LINE+1]]:5: warning: CHR program 'from_constant' {{.*}} 'first' and 'second'
    chr::rule(names.substr(6)).remove(pick()),
};

template <int Number>
constexpr char numbered[] = {'r', '0' + Number};

template <int... Numbers>
constexpr chr::program generated{
    // CHECK: places.cpp:[[@LINE+1]]:5: warning: CHR program 'generated<1, 2>' {{.*}} 'r1' and 'r2'
    chr::rule({numbered<Numbers>, 2}).remove(pick()).then(got(Numbers))...};
static_assert(generated<1, 2>.size != 0);
