// Runs the queries of emit-cpp-meaning.chr. The converted program is included before this file.
#include <iostream>
#include <limits>
#include <sstream>

// Prints the atoms that a query leaves, without the goals that wait.
#define ASK(...)                                                                                   \
  {                                                                                                \
    chr::solver<meaning> solver;                                                                   \
    [[maybe_unused]] const auto X = solver.fresh<std::int64_t>("X");                               \
    [[maybe_unused]] const chr::term T = solver.fresh("T");                                        \
    std::cout << #__VA_ARGS__ ": ";                                                                \
    solver.tell(__VA_ARGS__);                                                                      \
    std::ostringstream store;                                                                      \
    store << solver;                                                                               \
    const std::string text = store.str();                                                          \
    std::cout << (solver.waiting() == 0 || solver.failed() ? text : withoutGoal(text)) << '\n';    \
  }

static std::string withoutGoal(const std::string &text) {
  for (const char *start : {"keep(", "yes"})
    if (const auto at = text.find(start); at != text.npos)
      return text.substr(at, text.find(',', at) - at);
  return text;
}

namespace chr_meaning {

static void run() {
  const chr::ground_term none = chr_meaning::none();
  ASK(share(0));
  ASK(share(5));
  ASK(share(50));
  ASK(split(0));
  ASK(split(50));
  ASK(unless(0));
  ASK(unless(50));
  ASK(sign(none));
  ASK(sign(1));
  ASK(same(X, 3), keep(X));
  ASK(same(X, 3), X == 4);
  ASK(differ(T, T), keep(T));
  ASK(next(X, 3), keep(X));
  ASK(set(none));
  ASK(set(2));
  ASK(kind(none));
  ASK(kind(0));
  ASK(kind(2));
  ASK(whole(T));
  ASK(whole(none));
  ASK(whole(T), T == 1);
  ASK(strict(none));
  ASK(either(none, 0));
  ASK(months(1));
  ASK(square());
  ASK(pick(3000000000));
  ASK(floor(INT64_MIN, 3));
  ASK(floor(7, -2));
  ASK(apart(box(1)));
  ASK(unlike());
  ASK(say(cons(1, nil())));
  ASK(rate(2.0));
  const double unordered = std::numeric_limits<double>::quiet_NaN();
  ASK(range(unordered, 2.0));
  ASK(range(2.0, unordered));
  ASK(range(3.0, 2.0));
  ASK(clip(unordered));
  ASK(twin(unordered, unordered));
  ASK(twin(unordered, 1.0));
  ASK(equate(unordered, unordered));
  ASK(equate(1.0, unordered));
  ASK(part(unordered, unordered));
  ASK(part(1.0, unordered));
}

} // namespace chr_meaning

int main() { chr_meaning::run(); }
