// The paper's P- and P+, which show why the inductive part must be proved to terminate.
// RUN: %plugin -fplugin-arg-chrconf-remarks %s 2>&1 \
// RUN:   | FileCheck %s --check-prefixes=CHECK,AUTO --implicit-check-not='is not confluent'
// RUN: %plugin -fplugin-arg-chrconf-remarks -fplugin-arg-chrconf-criterion=decreasing %s 2>&1 \
// RUN:   | FileCheck %s --check-prefixes=CHECK,DECREASING --implicit-check-not='is not confluent'

#include <chr/chr.hpp>

CHR_VARS(X);

constexpr chr::constraint<"count", chr::term> count;
constexpr chr::functor<"next", 1> next;
constexpr auto once = chr::rule("once").keep(count(X)).remove(count(X));
constexpr auto shrink = chr::rule("shrink").remove(count(next(X))).then(count(X));
constexpr auto grow = chr::rule("grow").remove(count(X)).then(count(next(X)));

// CHECK: remark: CHR program 'shrinking' is confluent
constexpr chr::program shrinking{once, shrink};

// DECREASING: warning: CHR program 'shrinking_coinductively' could not be proved confluent
constexpr chr::program shrinking_coinductively{once, shrink.coinductive()};

// AUTO: remark: CHR program 'growing' is confluent (by bounded ascent)
// DECREASING: warning: CHR program 'growing' could not be proved confluent
constexpr chr::program growing{once, grow};

// CHECK: warning: CHR program 'growing_inductively' could not be proved confluent
constexpr chr::program growing_inductively{once, grow.inductive()};

// A user who vouches for termination gets the proof, with that as its assumption.
// CHECK: remark: CHR program 'growing_on_trust' is confluent
// CHECK: assume_terminating
constexpr chr::program growing_on_trust{once.inductive(), grow.inductive(),
                                        chr::assume_terminating};
