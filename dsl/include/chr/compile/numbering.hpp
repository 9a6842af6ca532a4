// A program's rules, heads and constraints, numbered, as the engine needs them at compile time.
#pragma once

#include "nodes.hpp"

namespace chr::detail {

/// Upper bounds on the sizes of the arrays of a `program_numbering`.
struct size_bounds {
  unsigned modules = 1;
  unsigned rules = 1;
  unsigned atoms = 1;
  unsigned largest_rule = 1;
  unsigned most_heads = 2;
};

constexpr size_bounds measure_program(const node *root) {
  size_bounds found;
  unsigned heads = 0;
  for (const node *at = root; at != root + root->size; ++at) {
    if (at->what == kind::atom) {
      ++found.atoms;
    } else if (at->what == kind::program) {
      ++found.modules;
    } else if (at->what == kind::rule || at->what == kind::never) {
      ++found.rules;
      found.largest_rule = at->size > found.largest_rule ? at->size : found.largest_rule;
      heads = 0;
    } else if (at->what == kind::kept || at->what == kind::removed) {
      heads += child_count(at);
      found.most_heads = heads > found.most_heads ? heads : found.most_heads;
    }
  }
  return found;
}

/// A rule or an invariant. The engine treats an invariant as a rule that never fires.
struct rule_entry {
  unsigned at = 0;         ///< The index of its node.
  unsigned first_head = 0; ///< Its heads are in the order of their occurrences: removed ones first.
  unsigned heads = 0;
  unsigned removed = 0;
  unsigned history = 0; ///< Its number among the propagation rules.
  bool is_invariant = false;
};

struct head_entry {
  unsigned at = 0;
  unsigned rule = 0;
  unsigned constraint = 0;
};

template <unsigned Modules, unsigned Rules, unsigned Atoms>
struct program_numbering {
  rule_entry rules[Rules]{};
  head_entry heads[Atoms]{};
  const layout::symbol *constraints[Atoms]{};
  /// Heads by constraint. Those of `c` in rules start at `starts[2 * c]`, and those in invariants
  /// at `starts[2 * c + 1]`.
  unsigned occurrences[Atoms]{};
  unsigned starts[2 * Atoms + 2]{};
  unsigned rule_count = 0;
  unsigned head_count = 0;
  unsigned constraint_count = 0;
  unsigned history_count = 0;
  unsigned invariant_count = 0;

  template <class Program>
  constexpr program_numbering(const Program &program, bool with_invariants) {
    const node *root = program.nodes;
    const node *modules[Modules]{};
    unsigned module_count = 0;
    for (const node *at = root + 1; at != root + root->size;) {
      if (at->what == kind::program) {
        unsigned seen = 0;
        while (seen != module_count && !same_module(program, modules[seen], at))
          ++seen;
        if (seen == module_count) {
          modules[module_count++] = at++;
          continue;
        }
      } else if (at->what == kind::rule || at->what == kind::never) {
        add_constraints(at);
        if (at->what == kind::rule || with_invariants)
          add_rule(root, at);
      }
      at += at->size;
    }
    sort_occurrences();
  }

  /// The number of a constraint, or `constraint_count`.
  constexpr unsigned number_of(const layout::symbol *constraint) const {
    const unsigned entry = by_hash_[locate(constraint)];
    return entry != 0 ? entry - 1 : constraint_count;
  }

private:
  constexpr unsigned locate(const layout::symbol *constraint) const {
    auto index = static_cast<unsigned>(constraint->hash % Atoms);
    while (by_hash_[index] != 0 && !identical(constraints[by_hash_[index] - 1], constraint))
      index = (index + 1) % Atoms;
    return index;
  }

  constexpr void add_constraints(const node *rule) {
    for (const node *at = rule; at != rule + rule->size; ++at)
      if (at->what == kind::atom)
        if (unsigned &entry = by_hash_[locate(at->sym)]; entry == 0) {
          constraints[constraint_count] = at->sym;
          entry = ++constraint_count;
        }
  }

  constexpr void add_heads(const node *root, const node *rule, kind side) {
    for (const node *part = rule + 1; part != rule + rule->size; part += part->size)
      if (part->what == side)
        for (const node *at = part + 1; at != part + part->size; at += at->size)
          heads[head_count++] = {static_cast<unsigned>(at - root), rule_count, number_of(at->sym)};
  }

  constexpr void add_rule(const node *root, const node *rule) {
    rule_entry added{static_cast<unsigned>(rule - root), head_count};
    add_heads(root, rule, kind::removed);
    added.removed = head_count - added.first_head;
    add_heads(root, rule, kind::kept);
    added.heads = head_count - added.first_head;
    added.is_invariant = rule->what == kind::never;
    if (added.is_invariant)
      ++invariant_count;
    else if (added.removed == 0)
      added.history = history_count++;
    rules[rule_count++] = added;
  }

  constexpr unsigned group_of(const head_entry &head) const {
    return 2 * head.constraint + (rules[head.rule].is_invariant ? 1 : 0);
  }

  constexpr void sort_occurrences() {
    for (unsigned head = 0; head != head_count; ++head)
      ++starts[group_of(heads[head])];
    for (unsigned group = 0; group != 2 * constraint_count; ++group)
      starts[group + 1] += starts[group];
    for (unsigned head = head_count; head-- != 0;)
      occurrences[--starts[group_of(heads[head])]] = head;
  }

  unsigned by_hash_[Atoms]{}; ///< The number of a constraint, plus one.
};

} // namespace chr::detail
