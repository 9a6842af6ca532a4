// A solver for partial orders. It is confluent, though it need not terminate.
#include <chr/chr.hpp>

inline constexpr chr::constraint<"leq", chr::term, chr::term> leq;
CHR_VARS(X, Y, Z);

inline constexpr chr::program partial_order{
    chr::rule("duplicate").keep(leq(X, Y)).remove(leq(X, Y)),
    chr::rule("reflexivity").remove(leq(X, X)),
    chr::rule("antisymmetry").remove(leq(X, Y), leq(Y, X)).then(X == Y),
    chr::rule("transitivity").keep(leq(X, Y), leq(Y, Z)).then(leq(X, Z)),
};
