// Gives a variable another value until the end of a scope, however that is left.
#pragma once

#include <type_traits>
#include <utility>

namespace chrconf::machine {

template <typename T>
class Scoped {
public:
  Scoped(T &Variable, std::type_identity_t<T> Value)
      : Variable(Variable), Old(std::exchange(Variable, std::move(Value))) {}
  ~Scoped() { Variable = std::move(Old); }
  Scoped(const Scoped &) = delete;
  Scoped &operator=(const Scoped &) = delete;

private:
  T &Variable;
  T Old;
};

} // namespace chrconf::machine
