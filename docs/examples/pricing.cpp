// The tutorial's pricing rules, mended, and a program that runs them.
#include <chr/chr.hpp>

#include <iostream>

inline constexpr chr::constraint<"discount", int> discount;
inline constexpr chr::constraint<"voucher", int> voucher;
inline constexpr chr::constraint<"total", int> total;
inline constexpr chr::constraint<"price", int> price;
CHR_VARS(A, B, P, Percent, Cents);

inline constexpr chr::program pricing{
    chr::never(price(A), price(B)),
    chr::rule("discount")
        .keep(price(P))
        .remove(discount(Percent))
        .then(total(0 - P * Percent / 100)),
    chr::rule("voucher").remove(voucher(Cents)).then(total(-Cents)),
    chr::rule("add").remove(total(A), total(B)).then(total(A + B)),
};

int main() {
  chr::solver<pricing> basket;
  basket.trace([](const auto &step) { std::cout << step << '\n'; });
  basket.tell(price(2000), total(2000), voucher(500), discount(10));
  basket.trace(nullptr);
  std::cout << basket << '\n';

  basket.checkpoint();
  basket.tell(discount(25));
  for (const auto &[cents] : basket.all(total))
    std::cout << "as a member: " << cents << '\n';
  basket.rollback();
  std::cout << basket << '\n';
}
