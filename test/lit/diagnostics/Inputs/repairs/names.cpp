// Programs whose repairs the DSL writes otherwise than the checker's own terms.
#include <chr/chr.hpp>

constexpr chr::constraint<"new order", int> placed;
constexpr chr::constraint<"on hold", int> held;
constexpr chr::constraint<"sent out", int> sent;
constexpr chr::constraint<"tiny", unsigned char> tiny;
constexpr chr::constraint<"link", chr::logical<int>, chr::logical<int>> linked;
constexpr chr::var<"Amount"> amount;
CHR_VARS(A, B);

constexpr chr::program renamed{
    chr::rule("hold").remove(placed(amount)).when(amount > 5).then(held(amount)),
    chr::rule("send").remove(placed(amount)).then(sent(amount + 1)),
};

constexpr chr::program joined{
    chr::rule("hold").remove(placed(amount)).then(held(amount)),
    chr::rule("send").remove(placed(amount)).then(sent(amount + 1)),
};

constexpr chr::program narrowed{
    chr::rule("hold").remove(placed(A)).then(held(A)),
    chr::rule("cut").remove(placed(A)).then(tiny(A)),
    chr::rule("widen").remove(tiny(A)).then(sent(A + 1)),
};

constexpr chr::program converted{
    chr::rule("large").remove(placed(A)).when(A > 5U).then(held(0)),
    chr::rule("negative").remove(placed(A)).when(A < 3).then(sent(0)),
};

constexpr chr::program unbound{
    chr::rule("loop").remove(linked(A, A)).then(held(0)),
    chr::rule("edge").remove(linked(A, B)).then(sent(0)),
};
