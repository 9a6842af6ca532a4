// A change to anything that a verdict depends on is seen, although the rules read the same.
// RUN: rm -rf %t
// RUN: %plugin -fplugin-arg-chrconf-cache-dir=%t -fplugin-arg-chrconf-remarks %s 2>&1 \
// RUN:   | FileCheck %s --implicit-check-not='is not confluent'
// RUN: %plugin -fplugin-arg-chrconf-cache-dir=%t -DCHANGED=1 %s 2>&1 \
// RUN:   | FileCheck %s --check-prefix=CHANGED

#include "Inputs/claims.hpp"

#ifndef CHANGED
#define CHANGED 0
#endif

/// Has a loop, so only evaluation tells what it gives.
template <auto Source>
constexpr bool once(int number) {
  for (;;)
    return Source(number);
}

template <auto Source>
constexpr auto is_false() {
  return never_holds(N == 0 && f<once<Source>>(N));
}

constexpr bool literal(int number) { return number + CHANGED == 1; }
// CHECK: CHR program 'callee'
// CHANGED: warning: CHR program 'callee' is not confluent
constexpr auto callee = is_false<literal>();

constexpr int table[] = {CHANGED, 2};
constexpr bool looks_up(int number) { return table[number] == 1; }
// CHECK: CHR program 'constant'
// CHANGED: warning: CHR program 'constant' is not confluent
constexpr auto constant = is_false<looks_up>();

struct settings {
  int level = CHANGED;
};
constexpr bool defaults(int /*number*/) { return settings{}.level == 1; }
// CHECK: CHR program 'member_initializer'
// CHANGED: warning: CHR program 'member_initializer' is not confluent
constexpr auto member_initializer = is_false<defaults>();

constexpr int given(int value = CHANGED) { return value; }
constexpr bool omits(int /*number*/) { return given() == 1; }
// CHECK: CHR program 'default_argument'
// CHANGED: warning: CHR program 'default_argument' is not confluent
constexpr auto default_argument = is_false<omits>();

using word = std::conditional_t<CHANGED == 0, int, unsigned>;
constexpr bool wraps(int number) { return static_cast<word>(number) - 1 > 0; }
// CHECK: CHR program 'type_alias'
// CHANGED: warning: CHR program 'type_alias' is not confluent
constexpr auto type_alias = is_false<wraps>();
