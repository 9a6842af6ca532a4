// The two running examples of the paper: a partial order, and the dining philosophers.
#include <chr/chr.hpp>

namespace paper {

inline constexpr chr::constraint<"leq", chr::term, chr::term> leq;
inline constexpr chr::constraint<"fork", int> fork;
inline constexpr chr::constraint<"thinking", int, int, int> thinking;
inline constexpr chr::constraint<"eating", int, int, int> eating;
CHR_VARS(X, Y, Z, I);

inline constexpr chr::program partial_order{
    chr::rule("duplicate").keep(leq(X, Y)).remove(leq(X, Y)),
    chr::rule("reflexivity").remove(leq(X, X)),
    chr::rule("antisymmetry").remove(leq(X, Y), leq(Y, X)).then(X == Y),
    chr::rule("transitivity").keep(leq(X, Y), leq(Y, Z)).then(leq(X, Z)),
};

inline constexpr chr::program philosophers{
    chr::rule("eat").remove(thinking(X, Y, I), fork(X), fork(Y)).then(eating(X, Y, I + 1)),
    chr::rule("think").remove(eating(X, Y, I)).then(fork(X), fork(Y), thinking(X, Y, I)),
};

} // namespace paper
