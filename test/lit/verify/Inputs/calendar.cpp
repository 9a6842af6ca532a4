// The source of version-1.proof: ranks, a measure, a split, an invariant, modules and an answer.
#include <chr/chr.hpp>

CHR_VARS(X, Y, Z, N, M);

inline constexpr chr::constraint<"leq", chr::term, chr::term> leq;
inline constexpr chr::program partial_order{
    chr::rule("reflexivity").remove(leq(X, X)),
    chr::rule("duplicate").keep(leq(X, Y)).remove(leq(X, Y)),
    chr::rule("antisymmetry").remove(leq(X, Y), leq(Y, X)).then(X == Y),
    chr::rule("transitivity").keep(leq(X, Y), leq(Y, Z)).then(leq(X, Z)),
};

inline constexpr chr::constraint<"days_left", int> days_left;
inline constexpr chr::constraint<"night"> night;
inline constexpr chr::constraint<"due"> due;
inline constexpr chr::program countdown{
    chr::rule("sleep").remove(days_left(N), night()).when(N > 0).then(days_left(N - 1)),
    chr::never(days_left(N), days_left(M)),
};

inline constexpr chr::constraint<"task", int> task;
inline constexpr chr::constraint<"queued", int> queued;
inline constexpr chr::program triage{
    chr::rule("queue").remove(task(N)).then(queued(N)),
    chr::rule("rush").remove(task(N)).then(due()),
    chr::rule("late").remove(queued(N)).when(N <= 0).then(due()),
    chr::rule("early").remove(queued(N)).when(N > 0).then(due()),
};

inline constexpr chr::program planner{countdown, triage};

/// The loop keeps it from being translated.
constexpr int digit_sum(int n) {
  int sum = 0;
  for (; n > 0; n /= 10)
    sum += n % 10;
  return sum;
}
inline constexpr chr::function<"digits", digit_sum> digits;
inline constexpr chr::program lucky{
    chr::rule("keep").remove(task(N)).when(digits(N) == 1).then(due()),
    chr::rule("drop").remove(task(N)),
};
