// Each check warns at the right rule, and the mend that its page suggests silences it.
// RUN: %plugin -Xclang -verify -Xclang -verify-ignore-unexpected=note %s
#include <chr/chr.hpp>

inline constexpr chr::constraint<"in", int> in;
inline constexpr chr::constraint<"out", int> out;
inline constexpr chr::constraint<"tick"> tick;
CHR_VARS(N);

inline constexpr auto low = chr::rule("low").remove(in(N)).when(N <= 5).then(out(0)); // #low

inline constexpr chr::program overlapping{
    low,
    // expected-warning@+5 {{CHR program 'overlapping' is not confluent: rules 'low' and 'high' can give different results [chr-confluence]}}
    // expected-note@#low {{the other rule, 'low', is here}}
    // expected-note@#low {{query: in(5)}}
    // expected-note@#low {{one way, 'low' gives the result: out(0)}}
    // expected-note@+1 {{the other way, 'high' gives the result: out(1)}}
    chr::rule("high").remove(in(N)).when(N >= 5).then(out(1)),
};
inline constexpr chr::program separated{low, chr::rule("high").remove(in(N)).when(N > 5)};
inline constexpr chr::program intended{low, chr::rule("same").remove(in(N)).when(N == 5),
                                       chr::allow_conflict("same", "low")};

inline constexpr chr::program lows{low};
// expected-warning@+1 {{CHR program 'both' is not confluent: rules 'low' and 'drop' can give different results when modules 'lows' and 'drops' are combined [chr-modularity]}}
inline constexpr chr::program drops{chr::rule("drop").remove(in(N)).when(N > 0)};
// expected-note@+1 {{program 'both' includes them here}}
inline constexpr chr::program both{lows, drops};

bool is_lucky(int n);
inline constexpr chr::function<"lucky", is_lucky> lucky;
// expected-warning-re@+1 {{CHR program 'hidden' could not be proved confluent: {{.*}} function 'lucky' [chr-unproven]}}
inline constexpr chr::program hidden{low, chr::rule("luck").remove(in(N)).when(lucky(N))};
inline constexpr chr::program fenced{low, chr::rule("luck").remove(in(N)).when(N > 5 && lucky(N))};

inline constexpr auto once = chr::rule("once").keep(in(N)).remove(in(N));
// expected-warning-re@+1 {{in CHR program 'doubled', the final store depends on rule order once each propagation fires only once{{.*}} [chr-history]}}
inline constexpr auto copy = chr::rule("copy").keep(in(N)).then(out(N));
inline constexpr chr::program doubled{once, copy};
inline constexpr chr::program merged{once, copy, chr::rule("one").keep(out(N)).remove(out(N))};

inline constexpr chr::program overdrawn{
    // expected-warning@+2 {{rule 'step' of CHR program 'overdrawn' can break a declared invariant [chr-invariant]}}
    // expected-note@+1 {{but 'step' gives: out(-1)}}
    chr::rule("step").remove(in(N)).then(out(N - 1)),
    chr::never(out(N)).when(N < 0), // expected-note {{the invariant is here}}
};
inline constexpr chr::program covered{chr::rule("step").remove(in(N)).when(N > 0).then(out(N - 1)),
                                      chr::never(out(N)).when(N < 0)};

inline constexpr chr::program dead{
    // expected-warning@+2 {{rule 'none' of CHR program 'dead' can never fire: its guard is unsatisfiable [chr-dead-rule]}}
    // expected-note@+1 {{make this true: N % 2 == 0 && N == 3}}
    chr::rule("none").remove(out(N)).when(N % 2 == 0 && N == 3),
    // expected-note@+1 {{are tried first, and one of them applies wherever 'rest' would}}
    chr::rule("below").remove(in(N)).when(N < 0),
    chr::rule("above").remove(in(N)).when(N >= 0),
    // expected-warning@+1 {{rule 'rest' of CHR program 'dead' can never fire: an earlier rule always takes its atoms [chr-dead-rule]}}
    chr::rule("rest").remove(in(N)),
};
inline constexpr chr::program includes_dead{dead};

// expected-warning@+1 {{rule 'zero' of CHR program 'spins' fires for ever on its own result, in every order of execution [chr-loop]}}
inline constexpr auto zero = chr::rule("zero").keep(tick()).remove(in(N)).then(in(0));
inline constexpr chr::program spins{zero};
inline constexpr chr::program stops{zero.when(N != 0)};
