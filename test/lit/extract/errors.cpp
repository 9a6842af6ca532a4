// Code with compile errors gets no findings on top of them.
// RUN: %plugin -fplugin-arg-chrconf-remarks -Xclang -verify -Xclang -verify-ignore-unexpected=note %s

#include <chr/chr.hpp>

constexpr chr::constraint<"pick"> pick;

constexpr chr::program faulty{
    chr::rule("fail").remove(pick()).then(chr::fail),
    chr::rule("succeed").remove(pick()),
};

// expected-error@+1 {{undeclared identifier 'no_such_constraint'}}
constexpr chr::program broken{chr::rule("typo").remove(no_such_constraint())};
