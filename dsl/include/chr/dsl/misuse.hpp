// Every error that the rule language reports. Each states its fix.
//
// A fault that shows in types is a `static_assert`. A fault that shows in values stops constant
// evaluation in a function below, so the compiler quotes the message and the names involved.
#pragma once

#include <cstdio>
#include <cstdlib>
#include <stdexcept>
#include <string>

namespace chr {

/// Thrown for a fault that the compiler could not see. Without exceptions, the process aborts.
class usage_error : public std::logic_error {
public:
  using std::logic_error::logic_error;
};

namespace detail {

template <class Error>
[[noreturn]] void raise(const Error &error) {
#if defined(__cpp_exceptions)
  throw error;
#else
  std::fprintf(stderr, "%s\n", error.what());
  std::abort();
#endif
}

[[noreturn]] inline void misuse(const char *message, const char *subject = "") {
  std::string text = std::string("chr: ") + message;
  if (*subject != '\0')
    text.append(" ('").append(subject).append("')");
  raise(usage_error(text));
}

enum class fault : unsigned char {
  none,
  arity,
  argument_type,
  parameter_type,
  callable,
  no_name,
  no_head,
  not_a_head,
  not_a_guard,
  not_an_operand,
  not_a_member,
  not_applied,
  runtime_term,
  assignment,
  not_a_query,
  query_arithmetic,
  foreign_constraint,
  internal_constraint,
  not_an_input,
  no_result,
};

template <fault F, class... Context>
constexpr bool diagnose() {
  static_assert(F != fault::arity,
                "chr: wrong number of arguments: pass one for each parameter in the declaration");
  static_assert(F != fault::argument_type,
                "chr: wrong type of argument: pass a value of the declared parameter's type (a "
                "term holds only integers and functors)");
  static_assert(F != fault::parameter_type,
                "chr: unsupported parameter type: use a copyable type with ==, std::string for "
                "text, chr::logical<T>, chr::term or chr::ground_term");
  static_assert(F != fault::callable,
                "chr: unsupported callable: pass a function or captureless lambda that names its "
                "parameter types (no auto) and takes them by value or const reference; a "
                "chr::function must return a value, and a chr::effect need not");
  static_assert(F != fault::no_name, "chr: a rule needs a name: write chr::rule(\"name\")");
  static_assert(F != fault::no_head, "chr: a rule needs a head: add .keep(...) or .remove(...) "
                                     "with an atom, or give chr::never(...) one");
  static_assert(F != fault::not_a_head,
                "chr: a head must be a constraint's atom: move conditions to .when(...)");
  static_assert(F != fault::not_a_guard, "chr: a guard must be a condition: move atoms to "
                                         ".keep(...), and effects and chr::fail to .then(...)");
  static_assert(F != fault::not_an_operand,
                "chr: an atom, effect or chr::fail is not a value: separate goals with commas, and "
                "build data with a chr::functor");
  static_assert(F != fault::not_a_member,
                "chr: not a member of a program: pass rules, programs, hints and chr::never(...)");
  static_assert(F != fault::not_applied,
                "chr: a constraint, functor or function must be applied: write name(), even "
                "without arguments");
  static_assert(F != fault::runtime_term,
                "chr: a rule cannot hold a solver's term: use a chr::var in the rule, and pass the "
                "term to tell()");
  static_assert(F != fault::assignment, "chr: a variable cannot be assigned: write X == value");
  static_assert(F != fault::not_a_query,
                "chr: not a goal of a query: pass atoms of values, and equations of the solver's "
                "terms; a chr::var stands only in rules, so take variables from solver.fresh()");
  static_assert(F != fault::query_arithmetic,
                "chr: a solver's term cannot be computed with or ordered: read its value first, or "
                "tell an atom whose rule does that");
  static_assert(F != fault::foreign_constraint,
                "chr: the solver's program does not have this constraint: use it in a rule, or "
                "include the module that does");
  static_assert(F != fault::internal_constraint,
                "chr: this constraint is internal, so only rules may add it: to tell it, list it "
                "in chr::facts(...) or chr::commands(...)");
  static_assert(F != fault::not_an_input,
                "chr: an input must be a constraint: pass one or more without arguments, as in "
                "chr::facts(edge, node)");
  static_assert(F != fault::no_result,
                "chr: an example needs a result: write chr::example(goals...).gives(goals...)");
  return true;
}

/// Triggers the `static_assert` for \p F. The call stays a constant expression, so that no second
/// error follows.
template <fault F, class... Context>
constexpr void report() {
  if constexpr (F != fault::none)
    static_cast<void>(true || diagnose<F, Context...>());
}

// Each message stays on the line of its call, which is the line that compilers quote.
namespace require {

constexpr void unique_rule_name(bool holds, const char *rule) {
  if (!holds)
    misuse("two rules of one program have the same name: rename one of them", rule);
}
constexpr void hint_names_a_rule(bool holds, const char *name) {
  if (!holds)
    misuse("a hint names no rule: use the name of a rule of this program or its modules", name);
}
constexpr void hint_names_one_rule(bool holds, const char *name) {
  if (!holds)
    misuse("a hint names rules of two modules: rename one, or move the hint to its module", name);
}
constexpr void unique_symbol(bool holds, const char *name) {
  if (!holds)
    misuse("two different constraints or functions have the same name: rename one", name);
}
constexpr void one_partition_hint(bool holds, const char *rule) {
  if (!holds)
    misuse("a rule is both inductive and coinductive: keep one of the two hints", rule);
}
constexpr void plain_head(bool holds, const char *rule) {
  if (!holds)
    misuse("a head cannot compute: put a variable there, and compare it in .when(...)", rule);
}
constexpr void one_type_in_heads(bool holds, const char *rule, const char * /*variable*/) {
  if (!holds)
    misuse("a variable has two types in the heads: use two variables, or change a type", rule);
}
constexpr void argument_type(bool holds, const char *rule, const char * /*callee*/) {
  if (!holds)
    misuse("wrong type of argument: pass a value of the declared parameter's type", rule);
}
constexpr void constant_fits(bool holds, const char *rule, const char * /*callee*/) {
  if (!holds)
    misuse("a constant does not fit its parameter: widen the parameter, or cast it", rule);
}
constexpr void value_is_bound(bool holds, const char *rule, const char * /*callee*/) {
  if (!holds)
    misuse("nothing binds a value parameter: define it with ==, or use chr::logical<T>", rule);
}
constexpr void variable_is_known(bool holds, const char *rule, const char * /*variable*/) {
  if (!holds)
    misuse("nothing binds a variable: put it in a head, or define it first with ==", rule);
}
constexpr void numeric_operands(bool holds, const char *rule) {
  if (!holds)
    misuse("arithmetic needs numbers: use a chr::function for other types", rule);
}
constexpr void integer_operands(bool holds, const char *rule) {
  if (!holds)
    misuse("% and chr::mod need integers: use a chr::function for other types", rule);
}
constexpr void comparable_operands(bool holds, const char *rule) {
  if (!holds)
    misuse("these types cannot be compared: give both sides one type that has the operator", rule);
}
constexpr void unchained_comparison(bool holds, const char *rule) {
  if (!holds)
    misuse("comparisons do not chain: write A < B && B < C", rule);
}
constexpr void condition(bool holds, const char *rule) {
  if (!holds)
    misuse("a guard or goal is not a condition: compare the value, as in X != 0", rule);
}
constexpr void constraint_has_rule(bool holds, const char *name) {
  if (!holds)
    misuse("no rule uses this input, or this atom of an example: drop it, or add a rule", name);
}
constexpr void one_kind_of_input(bool holds, const char *name) {
  if (!holds)
    misuse("a constraint is both a fact and a command: keep one of the two", name);
}
constexpr void example_tells_inputs(bool holds, const char *name) {
  if (!holds)
    misuse("an example tells an internal constraint: list it as a fact or a command", name);
}
constexpr void plain_example(bool holds) {
  if (!holds)
    misuse("an example cannot compute: write atoms and == of values, or .gives(chr::fail)");
}
constexpr void result_is_asked(bool holds, const char *variable) {
  if (!holds)
    misuse("an example's result equates a new variable: use one of its query", variable);
}

} // namespace require
} // namespace detail
} // namespace chr
