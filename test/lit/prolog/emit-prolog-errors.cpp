// RUN: %status 2 %chrconf --emit=prolog %s -- %cxxflags 2>&1 | FileCheck %s
#include <chr/chr.hpp>

int lookup(int key);

constexpr chr::constraint<"key", int> key;
constexpr chr::constraint<"weight", float> weight;
constexpr chr::function<"lookup", lookup> look_up;
CHR_VARS(X, Y);

constexpr chr::program foreign{
    // CHECK: :[[@LINE+1]]:{{.*}} error: cannot convert rule 'call': the function 'lookup'
    chr::rule("call").remove(key(X)).when(look_up(X) > 0),
    // CHECK: :[[@LINE+1]]:{{.*}} error: cannot convert rule 'add': Prolog does not compute with
    chr::rule("add").remove(weight(X), weight(Y)).then(weight(X + Y)),
};
