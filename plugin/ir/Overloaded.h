// Visits a variant with one lambda for each alternative, so that a forgotten one does not compile.
#pragma once

#include <variant>

namespace chrconf {

template <typename... Fns>
struct Overloaded : Fns... {
  using Fns::operator()...;
};

template <typename Variant, typename... Fns>
decltype(auto) visitCases(Variant &&Value, Fns... Cases) {
  return std::visit(Overloaded<Fns...>{std::move(Cases)...}, std::forward<Variant>(Value));
}

} // namespace chrconf
