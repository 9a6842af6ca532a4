// Runs the tutorial's first pricing rules in random orders, to watch their conflict happen.
#include "pricing_draft.cpp" // NOLINT(bugprone-suspicious-include): the rules, as they were checked.

#include <iostream>
#include <set>

int main() {
  std::set<int> prices;
  for (unsigned seed = 0; seed != 20; ++seed) {
    chr::solver<pricing> basket{chr::shuffled(seed)};
    basket.tell(price(2000), discount(10), voucher(500));
    for (const auto &[cents] : basket.all(price))
      prices.insert(cents);
  }
  for (const int cents : prices)
    std::cout << cents << '\n';
}
