// What `in_order` and the inputs of a module mean to the programs that include it.
// RUN: %chrconf --format=json %s -- %cxxflags > %t || test $? = 1
// RUN: %python -c "import json, sys; [print(p['name'], \
// RUN:   *(p.get('in_order', {}).get(kind) for kind in ('facts', 'commands'))) \
// RUN:   for p in json.load(sys.stdin)['programs']]" < %t | FileCheck %s --match-full-lines

#include <chr/chr.hpp>

CHR_VARS(X);
constexpr chr::constraint<"seen", int> seen;
constexpr chr::constraint<"mark", int> mark;
constexpr chr::constraint<"clear"> clear;
constexpr chr::constraint<"note", int> note;
constexpr chr::constraint<"noted", int> noted;

// CHECK: marks ['seen/1'] ['clear/0']
constexpr chr::program marks{
    chr::in_order,
    chr::facts(seen),
    chr::commands(clear),
    chr::rule("mark").keep(seen(X)).then(mark(X)),
    chr::rule("wipe").keep(clear()).remove(mark(X)),
};

// Inputs alone do not change the question.
// CHECK-NEXT: notes None None
constexpr chr::program notes{chr::rule("note").remove(note(X)).then(noted(X)), chr::facts(note)};

// CHECK-NEXT: both ['seen/1', 'note/1'] ['clear/0']
constexpr chr::program both{marks, notes};

// Its inputs are inferred, but those that a module declares keep their kind.
// CHECK-NEXT: undeclared ['seen/1'] ['clear/0', 'note/1']
constexpr chr::program undeclared{marks, chr::rule("own").remove(note(X)).then(noted(X))};

// A program's own list comes first, and decides the kind.
// CHECK-NEXT: declared ['note/1'] ['seen/1', 'clear/0']
constexpr chr::program declared{undeclared, chr::facts(note), chr::commands(seen)};
