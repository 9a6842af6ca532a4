// The checks that span a program: names of rules and symbols, and what each hint refers to.
#pragma once

#include "describe.hpp"
#include "misuse.hpp"

namespace chr::detail {

constexpr std::string_view text_of(const node &at) {
  return {at.text, static_cast<std::size_t>(at.bits)};
}

/// Whether two subtrees are equal, leaving aside the values of their objects.
constexpr bool same_nodes(const node *a, const node *b) {
  for (const node *end = a + a->size; a != end; ++a, ++b) {
    if (a->what != b->what || a->size != b->size || a->bits != b->bits)
      return false;
    const kind what = a->what;
    const bool has_text = what == kind::rule || what == kind::name || what == kind::string;
    const bool has_symbol = what == kind::atom || what == kind::effect || what == kind::variable ||
                            what == kind::compound || what == kind::call || what == kind::input;
    if ((has_text && text_of(*a) != text_of(*b)) || (has_symbol && !identical(a->sym, b->sym)) ||
        (CHR_DETAIL_TRAITS(what).is_value && !identical(a->value, b->value)) ||
        (what == kind::origin && std::string_view(a->text) != b->text))
      return false;
  }
  return true;
}

class linker {
public:
  /// \p table is a zeroed hash table of \p capacity entries. That must be more than the number of
  /// rules for `link_rules`, and of different symbols for `check_symbols`.
  constexpr linker(node *root, unsigned *table, unsigned capacity)
      : root_(root), end_(root + root->size), table_(table), capacity_(capacity) {}

  constexpr void link_rules() const {
    for (const node *at = root_ + 1; at != end_; at += at->size)
      if (at->what == kind::rule) {
        unsigned &entry = own_rule(*at);
        require::unique_rule_name(entry == 0, at->text);
        entry = offset(at);
      }
    for (node *member = root_ + 1; member != end_; member += member->size)
      if (CHR_DETAIL_TRAITS(member->what).in == family::hint)
        for (node *at = member; at != member + member->size; ++at)
          if (at->what == kind::name)
            at[1].bits = resolve(*at);
  }

  /// It leaves out the examples, which may use only the constraints that it finds.
  constexpr void check_symbols() const {
    for (const node *at = root_; at != end_; at += at->what == kind::example ? at->size : 1)
      if (at->what == kind::atom || at->what == kind::call || at->what == kind::effect)
        check_symbol(at, at->sym->hash % capacity_);
  }

  /// After `check_symbols`, the entry of the table that has \p symbol, or else an empty one.
  constexpr unsigned index_of(const layout::symbol *symbol) const {
    auto index = static_cast<unsigned>(symbol->hash % capacity_);
    while (has_entry(index) && !identical(root_[table_[index]].sym, symbol))
      index = (index + 1) % capacity_;
    return index;
  }
  constexpr bool has_entry(unsigned index) const { return table_[index] != 0; }

private:
  constexpr unsigned offset(const node *at) const { return static_cast<unsigned>(at - root_); }

  constexpr unsigned &own_rule(const node &name) const {
    auto index = hash_text(name.text, static_cast<std::size_t>(name.bits)) % capacity_;
    while (table_[index] != 0 && text_of(root_[table_[index]]) != text_of(name))
      index = (index + 1) % capacity_;
    return table_[index];
  }

  constexpr unsigned resolve(const node &name) const {
    if (const unsigned own = own_rule(name); own != 0)
      return own;
    match found;
    search(root_, name, found);
    require::hint_names_a_rule(found.rule != 0, name.text);
    return found.rule;
  }

  struct match {
    unsigned rule = 0;
    unsigned module = 0;
  };

  constexpr void search(const node *module, const node &name, match &found) const {
    for (const node *at = module + 1; at != module + module->size; at += at->size) {
      if (at->what == kind::program) {
        search(at, name, found);
      } else if (at->what == kind::rule && at->bits == name.bits && text_of(*at) == text_of(name)) {
        if (found.rule == 0)
          found = {offset(at), offset(module)};
        else
          require::hint_names_one_rule(same_nodes(root_ + found.module, module), name.text);
      }
    }
  }

  constexpr void check_symbol(const node *at, unsigned long long index) const {
    for (; table_[index] != 0 && !identical(root_[table_[index]].sym, at->sym);
         index = (index + 1) % capacity_) {
      const node &seen = root_[table_[index]];
      if (seen.sym->hash == at->sym->hash && (seen.what == kind::atom) == (at->what == kind::atom))
        require::unique_symbol(std::string_view(seen.sym->name) != at->sym->name ||
                                   (at->what == kind::atom && seen.sym->arity != at->sym->arity),
                               at->sym->name);
    }
    table_[index] = offset(at);
  }

  node *root_;
  node *end_;
  unsigned *table_;
  unsigned capacity_;
};

} // namespace chr::detail
