// The plugin changes no byte of the object file, even where it evaluates the user's code.
// RUN: %clangxx %cxxflags -g -c %s -o %t.plain.o
// RUN: %clangxx %cxxflags -g -c %s -o %t.checked.o -fplugin=%{plugin-so} 2>&1 | FileCheck %s
// RUN: cmp %t.plain.o %t.checked.o

#include <chr/chr.hpp>

CHR_VARS(N, P);

struct parcel {
  int grams;
  bool operator==(const parcel &) const = default;
};

constexpr int digits(int number) {
  int count = 1;
  for (; number > 9; number /= 10)
    ++count;
  return count;
}

// Nothing calls this operator, so it must stay uninstantiated.
template <class T>
struct never_called {
  bool operator()(T value) const { return value.no_such_member; }
};

constexpr chr::constraint<"order", int, parcel> order;
constexpr chr::constraint<"sent", int> sent;
constexpr chr::function<"digits", digits> length;
constexpr chr::function<"odd", never_called<int>{}> odd;

// CHECK: warning: CHR program 'shipping' is not confluent
constexpr chr::program shipping{
    chr::rule("short").remove(order(N, P)).when(length(N) == 1).then(sent(0)),
    chr::rule("any").remove(order(N, P)).then(sent(1)),
};

constexpr chr::program opaque{chr::rule("odd").remove(sent(N)).when(odd(N))};

bool ships(int number) {
  chr::solver<shipping> solver;
  return solver.tell(order(number, parcel{number}));
}

unsigned sizes(int limit) {
  const chr::program constant{chr::rule("zero").remove(sent(0))};
  // CHECK: warning: CHR program 'varying'
  const chr::program varying{chr::rule("low").remove(sent(N)).when(N < limit)};
  return constant.nodes[0].size + varying.nodes[0].size + digits(limit);
}
