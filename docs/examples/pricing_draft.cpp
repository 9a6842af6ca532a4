// The tutorial's first pricing rules. The discount and the voucher conflict.
#include <chr/chr.hpp>

inline constexpr chr::constraint<"price", int> price;
inline constexpr chr::constraint<"discount", int> discount;
inline constexpr chr::constraint<"voucher", int> voucher;
CHR_VARS(A, B, P, Percent, Cents);

inline constexpr chr::program pricing{
    chr::never(price(A), price(B)),
    chr::rule("discount").remove(price(P), discount(Percent)).then(price(P - P * Percent / 100)),
    chr::rule("voucher").remove(price(P), voucher(Cents)).then(price(P - Cents)),
};
