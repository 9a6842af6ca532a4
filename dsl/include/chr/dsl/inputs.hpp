// Which constraints a query may hold, and the checks of a program's inputs and examples.
#pragma once

#include "linking.hpp"
#include "typing.hpp"

namespace chr::detail {

/// Whether \p program and its modules hold a piece whose fault has been reported.
constexpr bool has_placeholder(const node *program) {
  for (const node *at = program + 1; at != program + program->size; ++at)
    if (at->what == kind::target && at[-1].what != kind::name)
      return true;
  return false;
}

enum class inputs_are : unsigned char {
  unneeded, ///< There is no rule.
  declared, ///< By the program, or by modules that hold all its rules.
  open,
};

constexpr inputs_are inputs_of(const node *program) {
  inputs_are found = inputs_are::unneeded;
  for (const node *at = program + 1; at != program + program->size; at += at->size) {
    if (at->what == kind::facts || at->what == kind::commands)
      return inputs_are::declared;
    const inputs_are inner = at->what == kind::program ? inputs_of(at)
                             : at->what == kind::rule  ? inputs_are::open
                                                       : inputs_are::unneeded;
    found = inner > found ? inner : found;
  }
  return found;
}

/// Whether \p program or one of its modules lists \p constraint as an input.
constexpr bool lists_input(const node *program, const layout::symbol *constraint) {
  for (const node *at = program + 1; at != program + program->size;
       at += at->what == kind::rule ? at->size : 1)
    if (at->what == kind::input && identical(at->sym, constraint))
      return true;
  return false;
}

/// Checks the form of an example, and types it as a rule without heads.
constexpr void check_example(node *example, variable_state *scratch) {
  if (has_placeholder(example))
    return;
  const node *const end = example + example->size;
  const node *const result = example + 2 + example[2].size;
  for (const node *part = example + 2; part != end; part += part->size)
    for (const node *goal = part + 1; goal != part + part->size; goal += goal->size) {
      require::plain_example(goal->what == kind::atom || goal->what == kind::equal ||
                             (goal->what == kind::fail && part == result && part->size == 2));
      for (const node *at = goal + 1; at != goal + goal->size; ++at)
        require::plain_example(!CHR_DETAIL_TRAITS(at->what).is_computed);
    }
  rule_typer(example, scratch).run();
  for (const node *goal = result + 1; goal != end; goal += goal->size)
    if (goal->what != kind::atom)
      for (const node *side = goal + 1; side != goal + goal->size; side += side->size)
        if (side->what == kind::variable)
          require::result_is_asked(side->does == role::use, side->sym->name);
}

/// Checks the inputs and examples of the program \p root against its rules, whose symbols are in
/// the table of \p symbols. \p listed has a null for each entry of that table, which becomes the
/// member that shows the constraint to be an input.
constexpr void check_inputs(const node *root, const linker &symbols, const node **listed) {
  const node *const end = root + root->size;
  const auto entry_of = [&](const node *named) -> const node *& {
    const unsigned index = symbols.index_of(named->sym);
    if (!symbols.has_entry(index))
      require::constraint_has_rule(has_placeholder(root), named->sym->name);
    return listed[index];
  };
  for (const node *member = root + 1; member != end; member += member->size)
    if (member->what == kind::facts || member->what == kind::commands)
      for (const node *at = member + 1; at != member + member->size; ++at) {
        const node *&list = entry_of(at);
        if (list != nullptr && list->what != member->what)
          require::one_kind_of_input(has_placeholder(root), at->sym->name);
        list = member;
      }
  const bool declared = inputs_of(root) == inputs_are::declared;
  for (const node *member = root + 1; member != end; member += member->size)
    if (member->what == kind::example)
      for (const node *at = member; at != member + member->size; ++at) {
        if (at->what != kind::atom)
          continue;
        const bool is_told = at < member + 2 + member[2].size;
        if (const node *&list = entry_of(at); declared && is_told && list == nullptr) {
          require::example_tells_inputs(lists_input(root, at->sym) || has_placeholder(root),
                                        at->sym->name);
          list = member;
        }
      }
}

} // namespace chr::detail
