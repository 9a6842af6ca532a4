// A header with a program that is confluent and one that is not.
#pragma once

#include <chr/chr.hpp>

CHR_VARS(X);

inline constexpr chr::constraint<"pick", int> pick;
inline constexpr chr::constraint<"got", int> got;

constexpr bool is_small(int value) { return value < 10; }
inline constexpr chr::function<"is_small", is_small> small;

inline constexpr chr::program sound{
    chr::rule("small").remove(pick(X)).when(small(X)).then(got(0)),
    chr::rule("large").remove(pick(X)).when(X >= 10).then(got(1)),
};

inline constexpr chr::program faulty{
    chr::rule("zero").remove(pick(X)).then(got(0)),
    chr::rule("one").remove(pick(X)).then(got(1)),
};

template <int Value>
struct table {
  static constexpr chr::program rules{chr::rule("only").remove(pick(Value))};
};

inline unsigned in_header() {
  static constexpr chr::program local{chr::rule("drop").remove(got(X))};
  return local.size + table<1>::rules.size;
}
