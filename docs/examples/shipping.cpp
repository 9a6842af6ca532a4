#include <chr/chr.hpp>

inline constexpr chr::constraint<"basket", int> basket;
inline constexpr chr::constraint<"postage", int> postage;
CHR_VARS(Total);

inline constexpr chr::program shipping{
    chr::rule("standard").remove(basket(Total)).when(Total <= 50).then(postage(5)),
    chr::rule("free").remove(basket(Total)).when(Total >= 50).then(postage(0)),
};
