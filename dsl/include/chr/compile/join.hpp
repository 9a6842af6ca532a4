// Plans the search of one occurrence: the order of the partners, the index that finds each, and
// the earliest place for each condition of the guard.
#pragma once

#include "numbering.hpp"
#include <chr/dsl/conversions.hpp>

namespace chr::detail {

/// Where a part of an index key comes from: it is the value of the node `at`, minus `offset`.
struct key_source {
  unsigned at = 0;
  u64 offset = 0;
};

/// The search plan of one occurrence. Each level matches one head: level 0 the active head, and
/// each further level a partner. Arrays of `Size` are indexed by a node's offset in the rule.
template <unsigned Heads, unsigned Size>
struct join {
  unsigned head[Heads]{}; ///< By level: the number of its head within the rule.
  key_mask mask[Heads]{}; ///< By level: the key's parameters, or 0 to scan the table.
  key_source key[Size]{}; ///< For an argument in `mask`: where its key comes from.
  bool binds[Size]{};     ///< For a variable in a head: whether it is bound here.
  /// If the key of level 1 is a single integer argument of the active atom, the position of that
  /// argument, counted from 1. Otherwise 0.
  unsigned key_parameter = 0;
  node_list<Size> tests;
  unsigned test_level[Size]{};
  bool calls[Heads]{};    ///< By level: a condition there calls a user's function.
  unsigned known[Size]{}; ///< By variable: the level that binds it, plus one.
};

template <unsigned Heads, unsigned Size>
class join_planner {
public:
  constexpr join_planner(const node *root, const rule_entry &rule, const head_entry *heads)
      : root_(root), rule_(rule), heads_(heads + rule.first_head) {}

  constexpr join<Heads, Size> plan(unsigned active) {
    join_.tests = conjuncts<Size>(root_, rule_.at, kind::guard);
    place(active, 0);
    for (unsigned level = 1; level != rule_.heads; ++level) {
      const unsigned head = most_selective();
      join_.mask[level] = choose_keys(head);
      place(head, level);
    }
    schedule_tests();
    if (rule_.heads > 1)
      join_.key_parameter = key_parameter();
    return join_;
  }

private:
  constexpr void place(unsigned head, unsigned level) {
    join_.head[level] = head;
    placed_[head] = true;
    const unsigned atom = heads_[head].at;
    for (unsigned at = atom; at != atom + root_[atom].size; ++at)
      if (root_[at].what == kind::variable && join_.known[root_[at].bits] == 0) {
        join_.known[root_[at].bits] = level + 1;
        join_.binds[at - rule_.at] = true;
      }
  }

  /// Whether the heads placed so far give the value of a node, and computing it early is harmless.
  constexpr bool is_known(unsigned tree) const {
    for (const node *at = root_ + tree; at != root_ + tree + root_[tree].size; ++at)
      if (at->what == kind::call || (at->what == kind::variable && join_.known[at->bits] == 0))
        return false;
    return true;
  }

  /// Solves `side == known` for \p variable, if `side` is that variable, possibly plus or minus a
  /// constant.
  constexpr key_source solve(u64 variable, unsigned side, unsigned known) const {
    const node *at = root_ + side;
    const auto is_it = [variable](const node &n) {
      return n.what == kind::variable && n.bits == variable;
    };
    if (!is_known(known))
      return {};
    if (is_it(*at))
      return {known};
    if (at->size != 3 || (at->what != kind::add && at->what != kind::subtract))
      return {};
    if (is_it(at[1]) && at[2].what == kind::integer)
      return {known, at->what == kind::add ? at[2].bits : 0 - at[2].bits};
    if (is_it(at[2]) && at[1].what == kind::integer && at->what == kind::add)
      return {known, at[1].bits};
    return {};
  }

  /// Finds the key for an argument of a partner. A head cannot hold arithmetic, so the key of an
  /// integer may also come from an equation in the guard.
  constexpr key_source key_of(unsigned argument, const layout::parameter &parameter) const {
    if (is_known(argument))
      return {argument};
    const node &variable = root_[argument];
    if (variable.what != kind::variable || !parameter.ground ||
        parameter.value->what != category::integer || !identical(variable.value, parameter.value))
      return {};
    for (unsigned i = 0; i != join_.tests.size; ++i) {
      const unsigned test = join_.tests.at[i];
      if (root_[test].what != kind::equal || root_[test].value->what != category::integer)
        continue;
      const unsigned right = test + 1 + root_[test + 1].size;
      for (const key_source key :
           {solve(variable.bits, test + 1, right), solve(variable.bits, right, test + 1)})
        if (key.at != 0)
          return key;
    }
    return {};
  }

  constexpr key_mask choose_keys(unsigned head) {
    const unsigned atom = heads_[head].at;
    key_mask mask = 0;
    unsigned at = atom + 1;
    for (unsigned i = 0; i != root_[atom].sym->arity && i != 64; ++i, at += root_[at].size) {
      join_.key[at - rule_.at] = key_of(at, root_[atom].sym->parameters[i]);
      mask |= join_.key[at - rule_.at].at != 0 ? key_mask{1} << i : 0;
    }
    return mask;
  }

  /// See `join::key_parameter`.
  constexpr unsigned key_parameter() const {
    const node *active = root_ + heads_[join_.head[0]].at;
    const node *partner = root_ + heads_[join_.head[1]].at;
    for (unsigned i = 0; i != partner->sym->arity && i != 64; ++i) {
      const node &key = partner[child_offset(partner, i)];
      const layout::parameter &parameter = partner->sym->parameters[i];
      if (join_.mask[1] != key_mask{1} << i || key.what != kind::variable || !parameter.ground ||
          parameter.value->what != category::integer)
        continue;
      for (unsigned j = 0; j != active->sym->arity; ++j)
        if (const node &given = active[child_offset(active, j)];
            given.what == kind::variable && given.bits == key.bits)
          return j + 1;
    }
    return 0;
  }

  /// Chooses the next partner, by how much of it is known. A key with a variable narrows the search
  /// more than a constant does. Ties go to the first head.
  constexpr unsigned most_selective() {
    unsigned best = 0;
    unsigned best_score = 0;
    for (unsigned head = 0; head != rule_.heads; ++head) {
      if (placed_[head])
        continue;
      const key_mask mask = choose_keys(head);
      const unsigned atom = heads_[head].at;
      unsigned score = 1;
      for (unsigned i = 0, at = atom + 1; i != root_[atom].sym->arity; ++i, at += root_[at].size)
        if (is_key(mask, i))
          score += count_kind(root_ + at, root_ + at + root_[at].size, kind::variable) != 0 ? 4 : 1;
      if (score > best_score) {
        best = head;
        best_score = score;
      }
    }
    return best;
  }

  /// Gives each condition the earliest level at which its variables are known. A user's function
  /// may rely on the conditions before it, so it is never moved ahead of them.
  constexpr void schedule_tests() {
    unsigned latest = 1;
    for (unsigned i = 0; i != join_.tests.size; ++i) {
      const node *test = root_ + join_.tests.at[i];
      unsigned needed = 1;
      for (const node *at = test; at != test + test->size; ++at) {
        const unsigned after = at->what == kind::variable ? join_.known[at->bits]
                               : at->what == kind::call   ? latest
                                                          : 0;
        needed = after > needed ? after : needed;
      }
      for (const node *at = test; at != test + test->size; ++at)
        if (at->what == kind::variable && at->does == role::defined)
          join_.known[at->bits] = needed;
      latest = needed > latest ? needed : latest;
      join_.test_level[i] = needed - 1;
      if (count_kind(test, test + test->size, kind::call) != 0)
        join_.calls[needed - 1] = true;
    }
  }

  const node *root_;
  rule_entry rule_;
  const head_entry *heads_;
  join<Heads, Size> join_;
  bool placed_[Heads]{};
};

} // namespace chr::detail
