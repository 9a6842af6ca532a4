// Fibonacci numbers up to the N-th, bottom-up and modulo a prime, keeping the last two.
#include "measure.hpp"

constexpr chr::constraint<"upto", int> upto;
constexpr chr::constraint<"fib", int, int> fib;
CHR_VARS(A, B, M, Max, N);

constexpr chr::program fibonacci{
    chr::rule("start").keep(upto(chr::_)).then(fib(0, 1), fib(1, 1)),
    chr::rule("next")
        .keep(upto(Max), fib(N, B))
        .remove(fib(M, A))
        .when(N == M + 1 && N < Max)
        .then(fib(N + 1, (A + B) % 1'000'000'007)),
};

int main(int argc, char **argv) {
  return measure<fibonacci>(argc, argv, [](auto &solver, int n) { solver.tell(upto(n)); });
}
