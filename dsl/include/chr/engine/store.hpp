// The state of a solver apart from its program: tables, variables, history and checkpoints.
//
// The trail records only changes to atoms and variables that are older than the newest checkpoint.
// A rollback drops the newer ones by their age, so even under a checkpoint, memory follows the size
// of the live store.
#pragma once

#include "history.hpp"
#include <chr/dsl/misuse.hpp>

namespace chr::detail {

/// Sorts atoms from oldest to newest, and drops repetitions.
inline void sort_by_age(buffer<atom_ref> &atoms) {
  std::size_t sorted = 1;
  while (sorted < atoms.size() && atoms[sorted - 1].id < atoms[sorted].id)
    ++sorted;
  if (sorted >= atoms.size())
    return;
  // <algorithm> would cost every user more compile time than the whole engine does.
  std::qsort(atoms.data(), atoms.size(), sizeof(atom_ref), [](const void *a, const void *b) {
    const u64 left = static_cast<const atom_ref *>(a)->id;
    const u64 right = static_cast<const atom_ref *>(b)->id;
    return left < right ? -1 : (left > right ? 1 : 0);
  });
  std::size_t kept = 1;
  for (const atom_ref &each : atoms)
    if (each.id != atoms[kept - 1].id)
      atoms[kept++] = each;
  atoms.truncate(kept);
}

class store {
  /// Keeps the heap alive. It is the first member, so that it is destroyed last.
  struct heap_reference {
    heap *cells = new heap;

    heap_reference() = default;
    heap_reference(const heap_reference &) = delete;
    ~heap_reference() { cells->release_heap(); }
  } heap_;

public:
  buffer<table *> tables;
  buffer<history> histories;
  /// The atoms that wait to be woken, because one of their variables has changed. It is a stack.
  buffer<atom_ref> wakeups;

  heap *cells() const { return heap_.cells; }
  u64 tick() { return ++clock_; }
  /// The time of the newest checkpoint, or 0.
  u64 checkpoint_time() const { return checkpoint_time_; }

  /// Whether a binding has woken any atom since \p time.
  bool has_woken_since(u64 time) const { return last_wakeup_ > time; }

  bool is_alive(const atom_ref &atom) const {
    return tables[atom.table]->is_alive(atom.slot, atom.id);
  }

  [[gnu::noinline]] owned fresh(domain range = {}, u32 number = 0) {
    variable_cell *made = cells()->take_variable();
    made->created_at = tick();
    static_cast<cell &>(*made) = {cells(), mix(0, made->created_at), 1, cell_kind::variable, false};
    made->value = {};
    made->range = range;
    made->number = number;
    made->rank = 0;
    made->undoable = false;
    return owned::adopt(word::of(made));
  }

  void require_own_variable(const variable_cell &variable) const {
    if (variable.home != cells())
      misuse("a variable belongs to another solver: take one from this solver's fresh()");
  }

  /// Suspends a newly stored atom on each of its unbound variables, so that a binding wakes it.
  void suspend_on_variables(const atom_ref &atom) {
    auto suspend_on = [&](variable_cell &variable) {
      tables[atom.table]->rows[atom.slot].may_be_woken = true;
      add_suspension(variable, atom);
    };
    tables[atom.table]->visit_variables(atom.slot, variable_visitor::of(suspend_on));
  }

  [[gnu::noinline]] void remove(u32 table_number, u32 slot) {
    table &from = *tables[table_number];
    const table::row gone = from.rows[slot];
    if (gone.id <= checkpoint_time_)
      trail_.push_back({trail_entry::removed, {gone.id, slot, table_number}, gone.stamp, {}});
    from.hide(slot);
    if (gone.id > checkpoint_time_)
      from.forget(slot);
  }

  /// Handles the commonest unification, in which a variable that needs neither trailing nor
  /// wake-ups gets a value without a cell. For any other case it does nothing and returns false.
  CHR_DETAIL_INLINE bool try_fast_bind(word variable, word value) {
    if (!variable.is(cell_kind::variable) || value.is_cell())
      return false;
    variable_cell &target = *variable.as<variable_cell>();
    if (!target.value.is_empty() || !target.suspensions.empty() || needs_trailing(target) ||
        !lies_in(target.range, value))
      return false;
    target.value = value;
    return true;
  }

  /// Unifies, with the occurs check, and adds the atoms to wake to `wakeups`.
  [[gnu::noinline]] bool unify(word a, word b) {
    affected_.clear();
    const bool unified = walk_in_parallel(
        a, b, [this](variable_cell &variable, word other) { return bind(variable, other); });
    if (!affected_.empty())
      reindex_affected();
    return unified;
  }

  /// Requires \p term to lie in \p range, now or once it is bound, and adds the atoms to wake to
  /// `wakeups`. Returns false if it cannot lie there.
  [[gnu::noinline]] bool restrict_domain(word term, domain range) {
    term = resolve(term);
    if (!term.is(cell_kind::variable))
      return lies_in(range, term);
    affected_.clear();
    const bool possible = narrow(*term.as<variable_cell>(), range);
    if (!affected_.empty())
      reindex_affected();
    return possible;
  }

  /// Opens a checkpoint, and gives its time.
  u64 open_checkpoint() {
    checkpoints_.push_back({tick(), trail_.size()});
    return checkpoint_time_ = clock_;
  }

  bool is_checkpoint_open(u64 time) const {
    std::size_t count = checkpoints_.size();
    while (count != 0 && checkpoints_[count - 1].time > time)
      --count;
    return count != 0 && checkpoints_[count - 1].time == time;
  }

  /// Goes back to the open checkpoint of \p time, and closes the later ones.
  void undo(u64 time) {
    while (checkpoints_.back().time != time)
      checkpoints_.pop_back();
    checkpoint_time_ = time;
    wakeups.clear();
    for (table *each : tables)
      each->truncate(time);
    for (history &each : histories)
      each.truncate(time);
    // Atoms are restored last, after the bindings that their keys depend on have been undone.
    affected_.clear();
    for (; trail_.size() != checkpoints_.back().trail_size; trail_.pop_back())
      undo(trail_.back(), time);
    sort_by_age(affected_);
    for (const atom_ref &atom : affected_)
      if (tables[atom.table]->rows[atom.slot].stamp == 0)
        tables[atom.table]->restore(atom.slot, atom.id);
  }

  /// Closes the open checkpoint of \p time and the later ones, and keeps what was done since.
  void close_checkpoint(u64 time) {
    while (checkpoints_.back().time != time)
      checkpoints_.pop_back();
    std::size_t kept = checkpoints_.back().trail_size;
    checkpoints_.pop_back();
    checkpoint_time_ = checkpoints_.empty() ? 0 : checkpoints_.back().time;
    for (history &each : histories)
      each.merge(time, checkpoint_time_);
    for (std::size_t at = kept; at != trail_.size(); ++at)
      if (is_still_needed(trail_[at]))
        swap_values(trail_[kept++], trail_[at]);
      else
        make_final(trail_[at]);
    trail_.truncate(kept);
  }

private:
  struct trail_entry {
    enum : unsigned char { bound, ranked, narrowed, suspended, removed, reindexed } what = bound;
    atom_ref atom{};
    /// The atom's stamp before the change, or the bits of the variable's earlier range.
    u64 stamp = 0;
    owned variable;
  };

  struct checkpoint_entry {
    u64 time;
    std::size_t trail_size;
  };

  /// Whether changes to \p variable go on the trail. They do for one that is older than the newest
  /// checkpoint, and for any variable of the user, who may still hold it after a rollback.
  bool needs_trailing(const variable_cell &variable) const {
    return checkpoint_time_ != 0 &&
           (variable.created_at <= checkpoint_time_ || variable.number != 0);
  }

  void add_suspension(variable_cell &variable, const atom_ref &atom) {
    require_own_variable(variable);
    buffer<atom_ref> &suspensions = variable.suspensions;
    if (!suspensions.empty() && suspensions.back().id == atom.id)
      return;
    if (suspensions.size() == suspensions.capacity()) {
      std::size_t kept = 0;
      for (const atom_ref &each : suspensions)
        if (tables[each.table]->is_stored_or_restorable(each.slot, each.id))
          suspensions[kept++] = each;
      suspensions.truncate(kept);
      suspensions.reserve(2 * kept + 2);
    }
    if (atom.id <= checkpoint_time_ && needs_trailing(variable))
      trail_.push_back({trail_entry::suspended, atom, 0, word::of(&variable)});
    suspensions.push_back(atom);
  }

  void collect_affected(const variable_cell &variable) {
    for (const atom_ref &atom : variable.suspensions)
      if (is_alive(atom))
        affected_.push_back(atom);
  }

  /// Narrows the domain of \p variable. That may decide a `!=`, so it wakes atoms as a binding
  /// does.
  bool narrow(variable_cell &variable, domain range) {
    const u64 before = variable.range.bits();
    if (!range.intersect(variable.range))
      return false;
    if (range.bits() != before) {
      if (needs_trailing(variable))
        trail_.push_back({trail_entry::narrowed, {}, before, word::of(&variable)});
      variable.range = range;
      collect_affected(variable);
    }
    return true;
  }

  bool bind(variable_cell &first, word other) {
    require_own_variable(first);
    if (!other.is(cell_kind::variable)) {
      if (!lies_in(first.range, other) || occurs(first, other))
        return false;
      assign(first, other);
      return true;
    }
    variable_cell *from = &first;
    variable_cell *to = other.as<variable_cell>();
    require_own_variable(*to);
    if (from->rank != to->rank ? from->rank > to->rank : from->created_at < to->created_at)
      swap_values(from, to);
    if (!narrow(*to, from->range))
      return false;
    if (from->rank == to->rank) {
      if (needs_trailing(*to))
        trail_.push_back({trail_entry::ranked, {}, 0, word::of(to)});
      ++to->rank;
    }
    assign(*from, word::of(to));
    return true;
  }

  void assign(variable_cell &variable, word value) {
    if (needs_trailing(variable))
      trail_.push_back({trail_entry::bound, {}, 0, word::of(&variable)});
    variable.undoable = needs_trailing(variable);
    variable.value = owned(value).take();

    const std::size_t first = affected_.size();
    collect_affected(variable);
    if (!variable.undoable)
      variable.suspensions.clear();
    auto inherit = [&](variable_cell &inner) {
      for (std::size_t at = first; at != affected_.size(); ++at)
        add_suspension(inner, affected_[at]);
    };
    if (first != affected_.size())
      for_each_variable(value, variable_visitor::of(inherit));
  }

  /// Indexes the affected atoms under their new keys, and schedules their wake-ups. A search in
  /// progress may then skip such an atom. No match is lost, since the atom searches for itself when
  /// it is woken.
  void reindex_affected() {
    sort_by_age(affected_);
    for (const atom_ref &atom : affected_) {
      table &in = *tables[atom.table];
      if (const u64 stamp = in.rows[atom.slot].stamp; stamp <= checkpoint_time_)
        trail_.push_back({trail_entry::reindexed, atom, stamp, {}});
      in.hide(atom.slot);
      in.restore(atom.slot, tick());
    }
    last_wakeup_ = clock_;
    for (std::size_t at = affected_.size(); at-- != 0;)
      wakeups.push_back(affected_[at]);
  }

  void undo(const trail_entry &done, u64 time) {
    if (done.what >= trail_entry::removed) {
      table &in = *tables[done.atom.table];
      if (done.atom.id > time)
        return;
      if (in.rows[done.atom.slot].stamp != 0)
        in.hide(done.atom.slot);
      // Of an atom's trail entries, exactly one has the stamp that the atom had at the checkpoint.
      if (done.stamp <= time)
        affected_.push_back({done.stamp, done.atom.slot, done.atom.table});
      return;
    }
    variable_cell &variable = *done.variable.as<variable_cell>();
    if (done.what == trail_entry::bound) {
      release(detail::exchange(variable.value, word{}));
      variable.undoable = false;
    } else if (done.what == trail_entry::ranked) {
      --variable.rank;
    } else if (done.what == trail_entry::narrowed) {
      variable.range = domain::from_bits(done.stamp);
    } else {
      for (std::size_t at = variable.suspensions.size(); at-- != 0;)
        if (variable.suspensions[at].id == done.atom.id) {
          variable.suspensions.erase(at, 1);
          break;
        }
    }
  }

  bool is_still_needed(const trail_entry &done) const {
    if (done.what >= trail_entry::removed)
      return (done.what == trail_entry::removed ? done.atom.id : done.stamp) <= checkpoint_time_;
    return needs_trailing(*done.variable.as<variable_cell>()) &&
           (done.what != trail_entry::suspended || done.atom.id <= checkpoint_time_);
  }

  void make_final(const trail_entry &done) {
    if (done.what == trail_entry::removed) {
      tables[done.atom.table]->forget(done.atom.slot);
    } else if (done.what == trail_entry::bound) {
      done.variable.as<variable_cell>()->undoable = false;
      done.variable.as<variable_cell>()->suspensions.clear();
    }
  }

  u64 clock_ = 0;
  u64 checkpoint_time_ = 0;
  u64 last_wakeup_ = 0;
  buffer<checkpoint_entry> checkpoints_;
  buffer<trail_entry> trail_;
  buffer<atom_ref> affected_;
};

} // namespace chr::detail
