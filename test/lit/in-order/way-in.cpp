// A program without the declaration gets one note that leads to it, and no new warning.
// RUN: %plugin -fplugin-arg-chrconf-remarks -fdiagnostics-parseable-fixits %s 2>&1 \
// RUN:   | FileCheck %s --implicit-check-not='seems to rely' --implicit-check-not=chr-order --implicit-check-not=chr-loop
// RUN: %plugin -fplugin-arg-chrconf-checks=chr-confluence %s 2>&1 | grep -c 'seems to rely' | grep -x 1
#include <chr/chr.hpp>

inline constexpr chr::constraint<"listed", int, int> listed;
inline constexpr chr::constraint<"dial", int, chr::logical<int>> dial;
inline constexpr chr::constraint<"toss"> toss;
inline constexpr chr::constraint<"side", int> side;
inline constexpr chr::constraint<"road", int, int> road;
inline constexpr chr::constraint<"seen", int> seen;
CHR_VARS(K, N, R, A, B);

// CHECK: warning: CHR program 'phone' is not confluent
// CHECK: note: this program seems to rely on the order of its rules; to check it as it really runs, add: chr::in_order, chr::facts(listed), chr::commands(dial)
// CHECK: fix-it:{{.*}}chr::in_order
inline constexpr chr::program phone{
    chr::never(listed(K, chr::_), listed(K, chr::_)),
    chr::rule("known").keep(listed(K, N)).remove(dial(K, R)).then(R == N),
    chr::rule("operator").remove(dial(K, R)).then(R == 100),
};

// In order, the second rule would never fire, so this program does not rely on it.
// CHECK: warning: CHR program 'coin' is not confluent
inline constexpr chr::program coin{
    chr::rule("heads").remove(toss()).then(side(0)),
    chr::rule("tails").remove(toss()).then(side(1)),
};

// Guards that meet at an edge are more likely a slip.
// CHECK: warning: CHR program 'edge' is not confluent
inline constexpr chr::program edge{
    chr::rule("low").remove(seen(N)).when(N <= 5).then(side(0)),
    chr::rule("high").remove(seen(N)).when(N >= 5).then(side(1)),
};

// CHECK: remark: CHR program 'trip' is confluent {{.*}}; some queries never end
// CHECK: note: in the order written, rule 'drive' fires for ever on: road(
// CHECK: note: moving rule 'once' above 'drive' ends this
inline constexpr chr::program trip{
    chr::rule("drive").keep(road(A, B), seen(A)).then(seen(B)),
    chr::rule("once").keep(seen(A)).remove(seen(A)),
};
