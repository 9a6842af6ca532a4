// Checks one rule and fills in its nodes: the variables' numbers and types, the type that each
// operation computes in, and what is known to be ground at each place.
//
// Clang allows about a million statements for a whole program, so the common paths are short.
#pragma once

#include "conversions.hpp"
#include "misuse.hpp"

namespace chr::detail {

struct variable_state {
  const layout::symbol *sym = nullptr;
  type_ref value = nullptr;
  bool ground = false;
  bool bound = false; ///< Ground, or made so by the guards and goals so far.
};

class rule_typer {
public:
  /// \p scratch has room for a variable for each node of \p rule.
  constexpr rule_typer(node *rule, variable_state *scratch)
      : rule_(rule), end_(rule + rule->size), name_(rule->text), variables_(scratch) {}

  constexpr void run() {
    for (const node *at = rule_; at != end_; ++at)
      if (at->what == kind::target)
        return; // A placeholder: its fault has been reported.
    bool inductive = false;
    bool coinductive = false;
    for (node *part = rule_ + 1; part != end_; part += part->size)
      if (part->what == kind::kept || part->what == kind::removed)
        heads(part);
      else if (part->what == kind::inductive || part->what == kind::coinductive)
        (part->what == kind::inductive ? inductive : coinductive) = true;
    if (inductive)
      require::one_partition_hint(!coinductive, name_);
    if (narrowed_)
      retype_heads();
    for (node *part = rule_ + 1; part != end_; part += part->size)
      if (part->what == kind::guard)
        for (node *at = part + 1; at != part + part->size; at += at->size)
          condition(at, place::guard);
    for (node *part = rule_ + 1; part != end_; part += part->size)
      if (part->what == kind::body)
        for (node *at = part + 1; at != part + part->size; at += at->size)
          goal(at);
  }

private:
  enum class place : unsigned char {
    guard,   ///< It must hold for the rule to fire. It may define and match.
    negated, ///< It must be false for the rule to fire, so its operands get bound.
    test,    ///< It tells nothing about its operands.
    goal,    ///< It may define and unify.
  };

  /// How to treat a variable that has not occurred earlier in the rule.
  enum class new_variable_policy : unsigned char {
    refused,
    wildcard,
    matched,
    matched_ground,
    fresh
  };

  static constexpr bool is_anonymous(const node *at) {
    return at->sym->name[0] == '_' && at->sym->name[1] == '\0';
  }

  constexpr unsigned find(const node *at) const {
    unsigned index = 0;
    while (index != count_ && (variables_[index].sym->hash != at->sym->hash ||
                               !identical(variables_[index].sym, at->sym)))
      ++index;
    return index != count_ && is_anonymous(at) ? count_ : index;
  }

  constexpr bool is_new_variable(const node *at) const {
    return at->what == kind::variable && find(at) == count_;
  }

  constexpr bool has_new_variable(const node *tree) const {
    for (const node *at = tree; at != tree + tree->size; ++at)
      if (is_new_variable(at))
        return true;
    return false;
  }

  constexpr void annotate(node *at, unsigned index, role does = role::use) const {
    const variable_state &state = variables_[index];
    *at = {kind::variable, 1,           at->sym, state.value, nullptr, index,
           state.ground,   state.bound, does};
  }

  constexpr void introduce(node *at, type_ref value, bool ground, role does) {
    variables_[count_] = {at->sym, value, ground, ground};
    annotate(at, count_++, does);
  }

  constexpr void heads(node *part) {
    for (node *atom = part + 1; atom != part + part->size; atom += atom->size) {
      const layout::parameter *parameter = atom->sym->parameters;
      for (node *at = atom + 1; at != atom + atom->size; at += at->size)
        pattern(at, *parameter++, atom);
    }
  }

  constexpr void pattern(node *at, const layout::parameter &parameter, const node *parent) {
    if (at->what == kind::variable)
      return head_variable(at, parameter, find(at));
    require::plain_head(
        at->what == kind::compound || CHR_DETAIL_TRAITS(at->what).in == family::constant, name_);
    at->ready = at->what != kind::compound;
    if (at->what == kind::compound) {
      at->value = term_type;
      for (node *child = at + 1; child != at + at->size; child += child->size)
        pattern(child, {term_type, parameter.ground}, at);
    }
    check_conversion(at, parameter.value, parent);
  }

  constexpr void head_variable(node *at, const layout::parameter &parameter, unsigned index) {
    if (index == count_)
      return introduce(at, parameter.value, parameter.ground, role::use);
    variable_state &state = variables_[index];
    if (!identical(state.value, parameter.value) || state.ground != parameter.ground) {
      const type_ref wide = includes(parameter.value, state.value) ? parameter.value : state.value;
      state.value = identical(wide, parameter.value) ? state.value : parameter.value;
      state.bound = state.ground = state.ground || parameter.ground;
      require::one_type_in_heads((state.ground ? includes : shares_variables)(wide, state.value),
                                 name_, at->sym->name);
      narrowed_ = true;
    }
    annotate(at, index);
  }

  constexpr void retype_heads() const {
    for (node *part = rule_ + 1; part != end_; part += part->size)
      if (part->what == kind::kept || part->what == kind::removed)
        for (node *at = part; at != part + part->size; ++at)
          if (at->what == kind::variable)
            annotate(at, static_cast<unsigned>(at->bits));
  }

  constexpr void check_conversion(const node *at, type_ref to, const node *parent) const {
    const type_ref from = result_of(*at);
    if (identical(from, to))
      return;
    require::argument_type(converts(from, to) && at->what != kind::compound, name_,
                           parent->sym->name);
    if (at->what == kind::integer && to->what != category::floating)
      require::constant_fits(fits(*at, to), name_, parent->sym->name);
  }

  /// Whether \p at is a variable that may be unbound.
  static constexpr bool may_be_unbound(const node *at) {
    return at->what == kind::variable && !at->ready;
  }

  /// The narrowest type among the parameters that the new variable \p local is passed to.
  constexpr type_ref intended_type(const node *local, type_ref found) const {
    if (is_anonymous(local))
      return found;
    for (const node *atom = rule_; atom != end_; ++atom) {
      if (atom->what != kind::atom)
        continue;
      const layout::parameter *parameter = atom->sym->parameters;
      for (const node *at = atom + 1; at != atom + atom->size; at += at->size, ++parameter)
        if (at->what == kind::variable && identical(at->sym, local->sym) &&
            (identical(found, term_type) || includes(found, parameter->value)))
          found = parameter->value;
    }
    return found;
  }

  constexpr void variable(node *at, new_variable_policy policy, type_ref expected) {
    if (const unsigned index = find(at); index != count_)
      return annotate(at, index);
    if (policy == new_variable_policy::fresh)
      return introduce(at, intended_type(at, expected), false, role::fresh);
    require::variable_is_known(policy == new_variable_policy::wildcard
                                   ? is_anonymous(at)
                                   : policy != new_variable_policy::refused,
                               name_, at->sym->name);
    introduce(at, term_type, policy == new_variable_policy::matched_ground, role::defined);
  }

  /// Types any value. \p certain says that the rule goes on only if the value could be computed, so
  /// that its operands are bound from then on.
  constexpr void value(node *at, new_variable_policy policy, bool certain,
                       type_ref expected = term_type) {
    if (at->what == kind::variable)
      variable(at, policy, expected);
    else if (const family in = CHR_DETAIL_TRAITS(at->what).in; in == family::constant)
      at->ready = true;
    else if (at->what == kind::compound)
      compound(at, policy, certain);
    else if (in == family::call)
      call(at, policy, certain);
    else if (in == family::arithmetic)
      arithmetic(at, policy, certain);
    else
      condition(at, place::test, policy == new_variable_policy::fresh);
  }

  constexpr void compound(node *at, new_variable_policy policy, bool certain) {
    at->value = term_type;
    at->ready = true;
    for (node *child = at + 1; child != at + at->size; child += child->size) {
      value(child, policy, certain);
      check_conversion(child, term_type, at);
      if (may_be_unbound(child))
        require::argument_type(shares_variables(term_type, child->value), name_, at->sym->name);
      at->ready = at->ready && child->ready;
    }
  }

  constexpr void mark_bound(const node *tree) const {
    if (tree->what == kind::variable)
      variables_[tree->bits].bound = true;
    else if (tree->what == kind::compound)
      for (const node *at = tree + 1; at != tree + tree->size; at += at->size)
        mark_bound(at);
  }

  /// Types an operand of a computation. In a body it may be a new variable, since a later goal can
  /// still bind that.
  constexpr void operand(node *at, new_variable_policy policy, bool certain,
                         type_ref expected = term_type) {
    const bool may_wait =
        policy == new_variable_policy::fresh && (!is_new_variable(at) || occurs_again(at));
    value(at, may_wait ? new_variable_policy::fresh : new_variable_policy::refused, certain,
          expected);
    if (certain && !at->ready)
      mark_bound(at);
  }

  constexpr bool occurs_again(const node *local) const {
    for (const node *at = rule_; at != end_; ++at)
      if (at != local && at->what == kind::variable && identical(at->sym, local->sym))
        return !is_anonymous(local);
    return false;
  }

  constexpr void call(node *at, new_variable_policy policy, bool certain) {
    const layout::parameter *parameter = at->sym->parameters;
    at->ready = true;
    for (node *child = at + 1; child != at + at->size; child += child->size, ++parameter) {
      operand(child, policy, certain, parameter->value);
      check_conversion(child, parameter->value, at);
      at->ready = at->ready && child->ready;
    }
  }

  /// Types the one or two operands of \p at, and gives it the type that they are converted to.
  constexpr void operands(node *at, new_variable_policy policy, bool certain, bool orders) {
    node *a = at + 1;
    node *b = a->size + 1 == at->size ? a : a + a->size;
    operand(a, policy, certain);
    if (b != a)
      operand(b, policy, certain);
    const type_ref first = result_of(*a);
    const type_ref second = result_of(*b);
    const bool numbers = is_number(first) && is_number(second) && a->what != kind::compound &&
                         b->what != kind::compound;
    if (!orders)
      require::numeric_operands(numbers, name_);
    else if (!numbers)
      require::comparable_operands(includes(first, second) && first->is_ordered, name_);
    const bool one_enum =
        orders && identical(first, second) && first->what == category::enumeration;
    at->value = numbers && !one_enum ? common_number(first, second) : first;
    at->ready = a->ready && b->ready;
  }

  constexpr void arithmetic(node *at, new_variable_policy policy, bool certain) {
    operands(at, policy, certain, at->what == kind::minimum || at->what == kind::maximum);
    if (CHR_DETAIL_TRAITS(at->what).integers_only)
      require::integer_operands(at->value->what == category::integer, name_);
  }

  constexpr void condition(node *at, place where, bool in_body = false) {
    const bool certain = where == place::guard || where == place::negated;
    const new_variable_policy policy =
        in_body ? new_variable_policy::fresh : new_variable_policy::refused;
    if (const family in = CHR_DETAIL_TRAITS(at->what).in; in == family::equation) {
      equation(at, where, in_body);
    } else if (in == family::ordering) {
      require::unchained_comparison(CHR_DETAIL_TRAITS(at[1].what).in != family::ordering, name_);
      operands(at, policy, certain, true);
    } else if (in == family::connective) {
      connective(at, where, in_body);
    } else {
      operand(at, policy, certain, bool_type);
      require::condition(identical(at->value, bool_type), name_);
    }
  }

  constexpr void connective(node *at, place where, bool in_body) {
    place inner = place::test;
    if (at->what == kind::logical_and && (where == place::guard || where == place::goal))
      inner = where;
    else if ((at->what == kind::logical_not && where == place::guard) ||
             (at->what == kind::logical_or && where == place::negated))
      inner = place::negated;
    at->value = bool_type;
    at->ready = true;
    for (node *child = at + 1; child != at + at->size; child += child->size) {
      condition(child, inner, in_body);
      at->ready = at->ready && child->ready;
    }
  }

  constexpr void equation(node *at, place where, bool in_body) {
    const bool binds = at->what == kind::equal && (where == place::guard || where == place::goal);
    const bool certain = where == place::guard || where == place::negated;
    node *known = at + 1;
    node *other = known + known->size;
    if (is_new_variable(known) || (!in_body && has_new_variable(known) && !has_new_variable(other)))
      known = other, other = at + 1;

    const new_variable_policy unseen =
        in_body ? new_variable_policy::fresh : new_variable_policy::refused;
    value(known, unseen, certain,
          is_new_variable(known) && is_new_variable(other) ? intended_type(other, term_type)
                                                           : term_type);
    const bool computed = known->ready || (certain && CHR_DETAIL_TRAITS(known->what).is_computed);
    if (binds && is_new_variable(other)) {
      // A computation that has to wait needs a variable to deliver its result to.
      const bool waits = !computed && CHR_DETAIL_TRAITS(known->what).is_computed;
      at->what = kind::same;
      at->value = result_of(*known);
      at->ready = known->ready;
      introduce(other, at->value, computed, waits ? role::fresh : role::defined);
      return;
    }
    const new_variable_policy matched =
        computed ? new_variable_policy::matched_ground : new_variable_policy::matched;
    const new_variable_policy inner =
        binds ? (in_body ? new_variable_policy::fresh : matched) : new_variable_policy::wildcard;
    value(other, other->what == kind::compound ? inner : unseen, certain, result_of(*known));
    at->ready = known->ready && other->ready;
    at->value = equation_type(known, other);
    // Floats are compared by value once they are bound, and never by identity: even `X == X` is
    // false if X becomes a NaN.
    const bool of_terms =
        identical(at->value, term_type) || may_be_unbound(known) || may_be_unbound(other);
    if ((binds && in_body) || (of_terms && at->value->what != category::floating))
      at->what = at->what == kind::equal ? kind::same : kind::apart;
    if (binds && computed)
      mark_bound(other);
    else if (binds && (other->ready || (certain && CHR_DETAIL_TRAITS(other->what).is_computed)))
      mark_bound(known);
  }

  constexpr type_ref equation_type(const node *a, const node *b) const {
    if (!may_be_unbound(a) && may_be_unbound(b))
      return equation_type(b, a);
    const type_ref first = result_of(*a);
    const type_ref second = result_of(*b);
    if (identical(first, second))
      return first;
    const bool has_term = identical(first, term_type) || identical(second, term_type);
    if (!has_term && !may_be_unbound(a) && is_number(first) && is_number(second))
      return common_number(first, second);
    if (!has_term && !may_be_unbound(b) && converts(second, first) &&
        (first->what != category::integer ||
         (first->bits >= 32 && second->promoted <= first->promoted)))
      return first;
    // Integers of different types are converted to terms, which compare by value.
    require::comparable_operands(
        (may_be_unbound(a) ? shares_variables(term_type, first) : converts(first, term_type)) &&
            (may_be_unbound(b) ? shares_variables(term_type, second) : converts(second, term_type)),
        name_);
    return term_type;
  }

  constexpr void goal(node *at) {
    if (at->what == kind::effect)
      return call(at, new_variable_policy::fresh, false);
    if (at->what != kind::atom)
      return at->what == kind::fail ? void() : condition(at, place::goal, true);
    const layout::parameter *parameter = at->sym->parameters;
    for (node *child = at + 1; child != at + at->size; child += child->size, ++parameter) {
      value(child, new_variable_policy::fresh, false, parameter->value);
      if (parameter->ground && !child->ready)
        require::value_is_bound(false, name_, at->sym->name);
      if (!identical(child->value, parameter->value) || CHR_DETAIL_TRAITS(child->what).is_condition)
        check_atom_argument(child, parameter->value, at);
    }
  }

  constexpr void check_atom_argument(const node *at, type_ref to, const node *atom) const {
    check_conversion(at, to, atom);
    if (may_be_unbound(at))
      require::argument_type(shares_variables(to, at->value), name_, atom->sym->name);
  }

  node *rule_;
  node *end_;
  const char *name_;
  variable_state *variables_;
  unsigned count_ = 0;
  bool narrowed_ = false;
};

} // namespace chr::detail
