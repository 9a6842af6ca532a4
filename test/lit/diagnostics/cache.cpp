// A cached result gives the same findings, and never outlives a change to a user's function.
// RUN: rm -rf %t && mkdir %t
// RUN: %plugin -fplugin-arg-chrconf-cache-dir=%t/cache -fdiagnostics-parseable-fixits %s 2> %t/first
// RUN: ls -i %t/cache/*.chrconf > %t/entries
// RUN: %plugin -fplugin-arg-chrconf-cache-dir=%t/cache -fdiagnostics-parseable-fixits %s 2> %t/second
// RUN: ls -i %t/cache/*.chrconf | diff - %t/entries
// RUN: diff %t/first %t/second
// RUN: FileCheck %s < %t/second
// RUN: %plugin -fplugin-arg-chrconf-cache-dir=%t/cache -DMENDED %s 2>&1 | count 0
#include <chr/chr.hpp>

#ifdef MENDED
constexpr int limit() { return 9; }
#else
constexpr int limit() { return 10; }
#endif
constexpr bool is_small(int n) { return n <= limit(); }

inline constexpr chr::function<"small", is_small> small;
inline constexpr chr::constraint<"job", int> job;
inline constexpr chr::constraint<"done"> done;
CHR_VARS(N);

// CHECK: warning: CHR program 'jobs' is not confluent
// CHECK: note: query: job(10)
// CHECK: fix-it:
inline constexpr chr::program jobs{
    chr::rule("now").remove(job(N)).when(small(N)).then(done()),
    chr::rule("never").remove(job(N)).when(N >= 10),
};
