// Users' text stays text: it is no markup, no format string and no terminal code.
// RUN: %hosts %s --explain | FileCheck %s
// RUN: %python %S/Inputs/formats.py %{root} %chrconf --name='<b>"%%0\' --name='{0}[a](b)&lt;' -- %s -- %cxxflags
#include <chr/chr.hpp>

inline constexpr chr::constraint<"job", int> job;
inline constexpr chr::constraint<"</svg>\xFF\033[0m"> done;
CHR_VARS(N);

// CHECK: warning: CHR program 'odd' is not confluent: rules '<b>"%0\' and '{0}[a](b)&lt;' can give
// CHECK: note: one way, '<b>"%0\' gives the result: </svg>\xFF\x1B[0m()
// CHECK: note: if either result will do, say so in the program: chr::allow_conflict("<b>\"%0\\", "{0}[a](b)&lt;")
inline constexpr chr::program odd{
    chr::rule("<b>\"%0\\").remove(job(N)).when(N % 2 == 0).then(done()),
    chr::rule("{0}[a](b)&lt;").remove(job(N)).when(N > 0),
};
