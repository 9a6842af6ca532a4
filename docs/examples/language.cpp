// One use of each part of the rule language.
#include <chr/chr.hpp>

#include <iostream>

CHR_VARS(H, K, N, T, V, X);

inline constexpr chr::functor<"nil", 0> nil;
inline constexpr chr::functor<"cons", 2> cons;
inline constexpr chr::constraint<"sum", chr::term, chr::logical<int>> sum;

inline constexpr chr::program lists{
    chr::rule("empty").remove(sum(nil(), N)).then(N == 0),
    chr::rule("first").remove(sum(cons(H, T), N)).then(sum(T, X), N == H + X),
};

constexpr bool leap(int year) { return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0); }
inline constexpr chr::function<"is_leap", leap> is_leap;
inline constexpr chr::effect<"say", [](int year) { std::cout << year << '\n'; }> say;
inline constexpr chr::constraint<"year", int> year;

inline constexpr chr::program calendar{
    chr::rule("leap").remove(year(N)).when(is_leap(N)).then(say(N)),
};

inline constexpr chr::constraint<"entry", std::string, double> entry;
inline constexpr chr::constraint<"find", std::string, chr::logical<double>> find;

inline constexpr chr::program everything{
    lists,
    calendar,
    chr::never(entry(K, chr::_), entry(K, chr::_)),
    chr::rule("look up").keep(entry(K, V)).remove(find(K, X)).then(X == V),
};

int main() {
  chr::solver<everything> solver;
  const auto total = solver.fresh<int>();
  const auto rate = solver.fresh<double>();
  solver.tell(sum(cons(1, cons(2, nil())), total), year(2000), find("vat", rate),
              entry("vat", 0.2));
  return *total == 3 && *rate == 0.2 ? 0 : 1;
}
