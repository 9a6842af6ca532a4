// Somebody else's chr::program is left alone.
// RUN: %plugin -fplugin-arg-chrconf-remarks -Xclang -verify %s
// expected-no-diagnostics

namespace chr {
template <int Size>
struct program {
  int nodes[Size];
};
} // namespace chr

constexpr chr::program<2> constant{{1, 2}};
chr::program<3> variable;
