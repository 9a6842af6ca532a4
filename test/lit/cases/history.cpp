// Confluent programs, and whether their final stores stay unique when propagations fire once.
// RUN: %plugin -fplugin-arg-chrconf-remarks -fno-caret-diagnostics %s 2> %t
// RUN: FileCheck %s --check-prefix=VERDICT < %t
// RUN: FileCheck %s --check-prefix=HISTORY --implicit-check-not='[chr-history]' < %t

#include <chr/chr.hpp>

CHR_VARS(X);

constexpr chr::constraint<"booking", chr::term> booking;
constexpr chr::constraint<"receipt", chr::term> receipt;

// VERDICT: remark: CHR program 'receipts_merge' is confluent
constexpr chr::program receipts_merge{
    chr::rule("one booking").keep(booking(X)).remove(booking(X)),
    chr::rule("one receipt").keep(receipt(X)).remove(receipt(X)),
    chr::rule("acknowledge").keep(booking(X)).then(receipt(X)),
};

// VERDICT: remark: CHR program 'receipts_pile_up' is confluent
// HISTORY: warning: {{.*}}'receipts_pile_up'{{.*}} [chr-history]
constexpr chr::program receipts_pile_up{
    chr::rule("one booking").keep(booking(X)).remove(booking(X)),
    chr::rule("acknowledge").keep(booking(X)).then(receipt(X)),
};

constexpr chr::constraint<"page"> page;
constexpr chr::constraint<"reload"> reload;
constexpr chr::constraint<"visit"> visit;

// VERDICT: remark: CHR program 'reloading' is confluent
// HISTORY: warning: {{.*}}'reloading'{{.*}} [chr-history]
constexpr chr::program reloading{
    chr::rule("count").keep(page()).then(visit()),
    chr::rule("replace").remove(page(), reload()).then(page()),
};
