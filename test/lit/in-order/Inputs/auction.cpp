#include <chr/chr.hpp>

enum class stage { open, sold, void_ };

inline constexpr chr::constraint<"bid", int> bid;
inline constexpr chr::constraint<"close"> close_lot;
inline constexpr chr::constraint<"price", int> price;
inline constexpr chr::constraint<"lot", stage> lot;
inline constexpr chr::constraint<"send", int> send_;
inline constexpr chr::constraint<"echo", int> echo;
CHR_VARS(B, N);

// clang-format off
inline constexpr chr::program auction{
    chr::in_order, chr::facts(bid), chr::commands(close_lot),
    chr::rule("sell").remove(close_lot(), bid(B)).then(price(B), lot(stage::sold)),
    chr::rule("unsold").remove(close_lot()).then(lot(stage::open)),
    chr::rule("refund").keep(lot(stage::void_)).remove(price(B)),
    chr::example(bid(3), close_lot()).gives(price(4)),
};

inline constexpr chr::program relay{
    chr::in_order,
    chr::rule("out").remove(send_(N)).then(echo(N)),
    chr::rule("back").remove(echo(N)).then(send_(N)),
};

// It relies on the order of its rules, and does not say so.
inline constexpr chr::program grades{
    chr::rule("high").remove(bid(B)).when(B > 100).then(price(2)),
    chr::rule("low").remove(bid(B)).then(price(1)),
};
