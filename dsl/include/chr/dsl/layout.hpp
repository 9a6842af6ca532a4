// The value of a `chr::program`: its single definition, read by the engine and by the checker.
//
// A `chr::program<Size, Objects>` has three data members:
//
//   unsigned layout_version;   `layout::version`; a reader refuses a later one
//   layout::node nodes[Size];  one tree in preorder, whose root has the kind `program`
//   Objects objects;           the constants of users' types
//
// The first child of `nodes[i]` is `nodes[i + 1]`, and its next sibling `nodes[i + nodes[i].size]`.
// A program that is a constant has passed every check of typing.hpp and linking.hpp.
//
// `objects` is a tree of `bundle`s whose leaves are `boxed<T>` or `no_objects`. Taking bases and
// then fields, depth first, the n-th `boxed` belongs to the n-th node of kind `object`.
//
// A module is copied into its user, as a child of kind `program`. Two modules are the same module
// when their nodes and objects are equal. Each rule records where it was written, so modules that
// merely look alike differ. A module's name is that of the variable that has its value.
#pragma once

namespace chr::layout {

/// Must change whenever code that reads this layout has to change. Each version so far only
/// adds kinds of nodes.
inline constexpr unsigned version = 2;

enum class category : unsigned char {
  term,        ///< `chr::term`. The only scalars in a term are 64-bit signed integers.
  boolean,     ///< `bool`.
  integer,     ///< Any other integral type of at most 64 bits.
  enumeration, ///< `bits` and `is_signed` are those of the underlying type.
  floating,    ///< `float` or `double`.
  string,      ///< `std::string` or `std::string_view`.
  object,      ///< Any other type.
};

/// What a type is promoted to in arithmetic. The usual conversions pick the greater rank.
enum class rank : unsigned char { none, int32, uint32, int64, uint64, float32, float64 };

/// Each `type` is a variable `detail::type_of<T>`, whose template argument is the C++ type.
struct type {
  category what = category::object;
  rank promoted = rank::none;
  unsigned char bits = 0;
  bool is_signed = false;
  bool is_ordered = false;
};

/// `logical<T>` is `T` and not ground; `ground_term` is `term` and ground.
struct parameter {
  const type *value = nullptr;
  bool ground = true;
};

/// Each `symbol` is a variable `detail::symbol_of<S>`, whose template argument is the declared
/// `var<Name>`, `functor<Name, Arity>`, `constraint<Name, Parameters...>`,
/// `function<Name, Callable>` or `effect<Name, Callable>`. A callable is a pointer to a function,
/// or an object with one `operator()` that is not a template. In one program a name and an arity
/// identify a constraint, and a name identifies a function or effect.
struct symbol {
  const char *name = nullptr;
  unsigned long long hash = 0; ///< Of the name.
  unsigned arity = 0;
  const parameter *parameters = nullptr; ///< Of a constraint, function or effect.
};

/// The checker reads these by their numbers, so a new one goes at the end, whatever its `family`.
enum class kind : unsigned char {
  // Members. A name is `text`, of length `bits`. It points to the user's literal, if there is one.
  program,            ///< Children: its members, as written.
  rule,               ///< Named. Children: `origin`, then its parts in any order and number.
  never,              ///< Children: `origin`, `kept`, then any number of `guard`.
  order,              ///< Children: `name`s, greatest first.
  tactic,             ///< Children: two `name`s, then any number of `left` and `right`.
  allow_conflict,     ///< Children: two `name`s.
  assume_confluent,   ///< No children.
  assume_terminating, ///< No children.

  // Parts. Parts of one kind add up, in the order written.
  origin,      ///< `text` is a file's name, ended by a zero. `bits` is `line << 32 | column`.
  kept,        ///< Children: atoms.
  removed,     ///< Children: atoms.
  guard,       ///< Children: conditions, which must all hold.
  body,        ///< Children: `atom`, `effect`, `fail` or conditions. `logical_and` is a sequence.
  inductive,   ///< No children.
  coinductive, ///< No children.
  left,        ///< Children: `name`s.
  right,       ///< Children: `name`s.
  name,        ///< Named. Its one child is a `target`.
  target,      ///< The rule meant is `bits` nodes after the `program` node that holds the hint.

  // Goals. The children are the arguments, each to be converted to its parameter's type.
  atom,   ///< Of the constraint `sym`.
  effect, ///< Of the effect `sym`.
  fail,

  // Values, of type `value`.
  variable, ///< Named by `sym`. `bits` numbers it within its rule, from 0. Each `_` has a number.
  integer,  ///< Also a `bool` or an enum. `bits` is the value, sign-extended if it is signed.
  floating, ///< `bits` is the representation of the value as a `double`.
  string,   ///< `text`, of length `bits`.
  object,   ///< See `objects`.
  compound, ///< Of the functor `sym`. Integer children are converted to 64-bit signed.
  call,     ///< Of the function `sym`. Children are converted as for `atom`.

  // Operations. Operands are converted to `value`, which is also the type of the result. An
  // operand that is a term must be an integer, and is a 64-bit signed one.
  add,
  subtract,
  multiply,
  divide,
  remainder,
  modulo,
  minimum,
  maximum,
  negate,
  absolute,

  // Conditions, whose result is a `bool`. Operands are converted to `value`.
  equal, ///< C++'s operator. Like the next five, it waits for its operands.
  not_equal,
  less,
  less_equal,
  greater,
  greater_equal,
  same,  ///< Identity. As a goal, or in a goal's `logical_and`, it unifies; elsewhere it tests.
  apart, ///< The operands cannot be unified.
  logical_and,
  logical_or,
  logical_not,

  // More members, and their parts.
  in_order, ///< No children.
  facts,    ///< Children: `input`s.
  commands, ///< Children: `input`s.
  input,    ///< The constraint `sym`.
  example,  ///< Children: `origin`, the query's `body`, the result's `body`. Typed as a rule is.
};

// A kind's number says nothing about it. Use `CHR_DETAIL_TRAITS`.
bool operator<(kind, kind) = delete;
bool operator<=(kind, kind) = delete;
bool operator>(kind, kind) = delete;
bool operator>=(kind, kind) = delete;

enum class family : unsigned char {
  structure, ///< A program, rule or invariant, or a part of a member.
  hint,      ///< Any other member.
  goal,
  data, ///< A variable or a compound.
  constant,
  call,
  arithmetic,
  equation,
  ordering,
  connective,
};

struct kind_traits {
  family in = family::structure;
  const char *spelling = nullptr; ///< Only of an operator. An infix one has spaces round it.
  bool divides = false;           ///< It has no value if its second operand is zero.
  bool integers_only = false;

  bool is_operator = spelling != nullptr;
  bool is_condition = in == family::equation || in == family::ordering || in == family::connective;
  bool is_computed = is_operator || in == family::call;
  bool is_value = in != family::structure && in != family::hint && in != family::goal;
};

/// The table of kinds. It is a switch so that the compiler reports a kind that has no row.
constexpr kind_traits describe(kind what) {
  switch (what) {
  case kind::program:
  case kind::rule:
  case kind::never:
  case kind::origin:
  case kind::kept:
  case kind::removed:
  case kind::guard:
  case kind::body:
  case kind::inductive:
  case kind::coinductive:
  case kind::left:
  case kind::right:
  case kind::name:
  case kind::target:
  case kind::input:
    return {family::structure};
  case kind::order:
  case kind::tactic:
  case kind::allow_conflict:
  case kind::assume_confluent:
  case kind::assume_terminating:
  case kind::in_order:
  case kind::facts:
  case kind::commands:
  case kind::example:
    return {family::hint};
  case kind::atom:
  case kind::effect:
  case kind::fail:
    return {family::goal};
  case kind::variable:
  case kind::compound:
    return {family::data};
  case kind::integer:
  case kind::floating:
  case kind::string:
  case kind::object:
    return {family::constant};
  case kind::call:
    return {family::call};
  case kind::add:
    return {family::arithmetic, " + "};
  case kind::subtract:
    return {family::arithmetic, " - "};
  case kind::multiply:
    return {family::arithmetic, " * "};
  case kind::divide:
    return {.in = family::arithmetic, .spelling = " / ", .divides = true};
  case kind::remainder:
    return {.in = family::arithmetic, .spelling = " % ", .divides = true, .integers_only = true};
  case kind::modulo:
    return {.in = family::arithmetic, .spelling = "mod", .divides = true, .integers_only = true};
  case kind::minimum:
    return {family::arithmetic, "min"};
  case kind::maximum:
    return {family::arithmetic, "max"};
  case kind::negate:
    return {family::arithmetic, "-"};
  case kind::absolute:
    return {family::arithmetic, "abs"};
  case kind::equal:
  case kind::same:
    return {family::equation, " == "};
  case kind::not_equal:
  case kind::apart:
    return {family::equation, " != "};
  case kind::less:
    return {family::ordering, " < "};
  case kind::less_equal:
    return {family::ordering, " <= "};
  case kind::greater:
    return {family::ordering, " > "};
  case kind::greater_equal:
    return {family::ordering, " >= "};
  case kind::logical_and:
    return {family::connective, " && "};
  case kind::logical_or:
    return {family::connective, " || "};
  case kind::logical_not:
    return {family::connective, "!"};
  }
  return {};
}

/// Above the number of every kind.
inline constexpr unsigned char kind_limit = 64;

/// `describe` for each kind. In constant evaluation, an array takes far fewer steps than a switch.
inline constexpr struct kind_table {
  kind_traits rows[kind_limit];

  constexpr kind_table() {
    for (unsigned number = 0; number != kind_limit; ++number)
      rows[number] = describe(static_cast<kind>(number));
  }
} kinds;

/// The row of a kind. It is a macro because each call counts against the compiler's limit on
/// constant evaluation, which bounds the size of a program.
#define CHR_DETAIL_TRAITS(what) ::chr::layout::kinds.rows[static_cast<unsigned>(what)]

/// What an occurrence of a variable does. Heads come first, then guards, then goals.
enum class role : unsigned char {
  use,     ///< It is in a head, or the variable has been introduced.
  defined, ///< It introduces a local that takes its value from the other side of a `same`.
  fresh,   ///< It introduces a local as a new unbound variable.
};

struct node {
  kind what = kind::program;
  unsigned size = 1; ///< The number of nodes in the subtree, this one included.
  const symbol *sym = nullptr;
  const type *value = nullptr; ///< For a variable, the same at each occurrence.
  const char *text = nullptr;
  unsigned long long bits = 0;
  bool ground = false; ///< Whether a variable is never unbound. It is the same at each occurrence.
  /// Whether all the variables of a value or condition are ground by the time that it is evaluated.
  bool ready = false;
  role does = role::use;
};

struct no_objects {};

template <class T>
struct boxed {
  T value;
};

template <unsigned Index, class Objects>
struct slot {
  Objects objects;
};

template <class... Slots>
struct bundle : Slots... {};

} // namespace chr::layout
