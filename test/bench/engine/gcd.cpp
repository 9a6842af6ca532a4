// The greatest common divisor of 5 and N, by subtraction.
#include "measure.hpp"

constexpr chr::constraint<"gcd", int> gcd;
CHR_VARS(M, N);

constexpr chr::program euclid{
    chr::rule("zero").remove(gcd(0)),
    chr::rule("subtract").keep(gcd(N)).remove(gcd(M)).when(N <= M).then(gcd(M - N)),
};

int main(int argc, char **argv) {
  return measure<euclid>(argc, argv, [](auto &solver, int n) { solver.tell(gcd(5), gcd(n)); });
}
