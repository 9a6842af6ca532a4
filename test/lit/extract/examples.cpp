// An example runs once, on the rules of the program that states it.
// RUN: %status 1 %chrconf '--checks=-*,chr-example' %s -- %cxxflags \
// RUN:   | FileCheck %s --implicit-check-not=warning:

#include <chr/chr.hpp>

CHR_VARS(K, V, X);
enum class Size { Small, Large };
constexpr chr::constraint<"price", std::string, Size, double> price;
constexpr chr::constraint<"ask", std::string, chr::logical<double>> ask;

constexpr chr::program prices{
    chr::rule("look up").keep(price(K, chr::_, V)).remove(ask(K, X)).then(X == V),
    chr::example(price("tea", Size::Small, 1.5), ask("tea", X))
        .gives(price("tea", Size::Small, 1.5), X == 1.5),
    chr::example(X == 2.0, price("tea", Size::Large, 1.5), ask("tea", X)).gives(chr::fail),
    // CHECK: :[[@LINE+1]]:{{[0-9]+}}: warning: {{.*}}'prices'{{.*}} [chr-example]
    chr::example(price("tea", Size::Small, 1.5), ask("tea", X)).gives(X == 2.5),
};

// This rule would break the examples above.
constexpr chr::program sale{chr::rule("free").remove(ask(K, X)).then(X == 0.0), prices,
                            chr::example(ask("tea", X)).gives(X == 0.0)};

// A module without a name has its examples run too.
constexpr chr::program wrapper{
    chr::rule("own").remove(price(K, Size::Large, V)),
    chr::program{
        chr::rule("inner").remove(ask(K, X)).then(X == 1.0),
        // CHECK: :[[@LINE+1]]:{{[0-9]+}}: warning: {{.*}}'wrapper#1'{{.*}} [chr-example]
        chr::example(ask("tea", X)).gives(X == 3.0),
    },
};
