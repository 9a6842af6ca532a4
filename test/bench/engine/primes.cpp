// The primes up to N, by sieving.
#include "measure.hpp"

constexpr chr::constraint<"candidate", int> candidate;
constexpr chr::constraint<"prime", int> prime;
CHR_VARS(I, J, N);

constexpr chr::program sieve{
    chr::rule("stop").remove(candidate(1)),
    chr::rule("next").remove(candidate(N)).then(prime(N), candidate(N - 1)),
    chr::rule("sift").keep(prime(I)).remove(prime(J)).when(J % I == 0),
};

int main(int argc, char **argv) {
  return measure<sieve>(argc, argv, [](auto &solver, int n) { solver.tell(candidate(n)); });
}
