// What the tests of the engine share.
#pragma once

#include <chr/chr.hpp>

#include <gmock/gmock.h>
#include <sstream>

CHR_VARS(A, B, C, H, K, L, M, N, T, X, Y, Z);
using chr::_;
using chr::rule;
using testing::ElementsAre;
using testing::HasSubstr;

inline constexpr chr::functor<"nil", 0> nil;
inline constexpr chr::functor<"cons", 2> cons;
inline constexpr chr::functor<"s", 1> s;

template <class Printable>
std::string text(const Printable &value) {
  std::ostringstream out;
  out << value;
  return out.str();
}

/// The store that a query leaves in a new solver.
template <const auto &Program, class... Goals>
std::string result(const Goals &...goals) {
  chr::solver<Program> solver;
  solver.tell(goals...);
  return text(solver);
}

/// Has each step of \p solver appended to \p steps.
template <class Solver>
void log_steps(Solver &solver, std::vector<std::string> &steps) {
  solver.trace([&steps](const auto &step) { steps.push_back(text(step)); });
}

template <class Action>
std::string usage_error_of(Action action) {
  try {
    action();
  } catch (const chr::usage_error &error) {
    return error.what();
  }
  return "no error";
}

inline constexpr chr::constraint<"leq", chr::term, chr::term> leq;
inline constexpr chr::program partial_order{
    rule("duplicate").keep(leq(X, Y)).remove(leq(X, Y)),
    rule("reflexivity").remove(leq(X, X)),
    rule("antisymmetry").remove(leq(X, Y), leq(Y, X)).then(X == Y),
    rule("transitivity").keep(leq(X, Y), leq(Y, Z)).then(leq(X, Z)),
};
