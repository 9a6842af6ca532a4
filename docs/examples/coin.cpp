// Two rules compete for one atom and give different results, so the program is not confluent.
#include <chr/chr.hpp>

inline constexpr chr::constraint<"toss", chr::term> toss;
inline constexpr chr::functor<"head", 0> head;
inline constexpr chr::functor<"tail", 0> tail;
CHR_VARS(C);

inline constexpr chr::program coin{
    chr::rule("heads").remove(toss(C)).then(C == head()),
    chr::rule("tails").remove(toss(C)).then(C == tail()),
};
