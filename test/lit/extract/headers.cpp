// Programs in a header are found, whether it is included or precompiled.
// RUN: %plugin -fplugin-arg-chrconf-remarks %s 2>&1 | FileCheck %s
// RUN: %clangxx %cxxflags -O2 -x c++-header %S/Inputs/rules.hpp -o %t.pch
// RUN: %clangxx %cxxflags -include-pch %t.pch -O2 -c %s -o %t.plain.o
// RUN: %clangxx %cxxflags -include-pch %t.pch -O2 -c %s -o %t.checked.o -fplugin=%{plugin-so} \
// RUN:   -fplugin-arg-chrconf-remarks 2>&1 | FileCheck %s
// RUN: cmp %t.plain.o %t.checked.o

#include "Inputs/rules.hpp"

// CHECK-DAG: rules.hpp:14:31: remark: CHR program 'sound' is confluent
// CHECK-DAG: rules.hpp:21:15: warning: CHR program 'faulty' is not confluent
// CHECK-DAG: rules.hpp:26:33: remark: CHR program 'table<1>::rules' is confluent
// CHECK-DAG: rules.hpp:26:33: remark: CHR program 'table<2>::rules' is confluent
// CHECK-DAG: rules.hpp:30:33: remark: CHR program 'local' is confluent
unsigned size() { return table<2>::rules.size; }

// CHECK-DAG: headers.cpp:[[@LINE+1]]:24: remark: CHR program 'extended' is confluent
constexpr chr::program extended{sound, chr::rule("forget").remove(got(X))};
