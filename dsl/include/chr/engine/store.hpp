// The state of a solver apart from its program: tables, variables, history and checkpoints.
//
// Only changes to what is older than the newest checkpoint are recorded for undoing. What is newer
// is dropped by its age, so memory follows the live store during a search too.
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
  /// Comes first, so that it is the last to go.
  struct heap_share {
    heap *cells = new heap;

    heap_share() = default;
    heap_share(const heap_share &) = delete;
    ~heap_share() { cells->leave(); }
  } share_;

public:
  buffer<table *> tables;
  buffer<history> histories;
  /// The atoms that bindings have touched, and that are yet to be woken. The next is the last.
  buffer<atom_ref> agenda;

  heap *cells() const { return share_.cells; }
  u64 tick() { return ++clock_; }
  /// The time of the newest checkpoint, or 0.
  u64 horizon() const { return horizon_; }

  /// Whether a binding has touched any atom since \p time.
  bool has_woken_since(u64 time) const { return last_waking_ > time; }

  bool is_alive(const atom_ref &atom) const {
    return tables[atom.table]->is_alive(atom.slot, atom.id);
  }

  [[gnu::noinline]] owned fresh(domain range = {}, u32 number = 0) {
    variable_cell *made = cells()->take_variable();
    made->born = tick();
    static_cast<cell &>(*made) = {cells(), mix(0, made->born), 1, shape::variable, false};
    made->value = {};
    made->range = range;
    made->number = number;
    made->rank = 0;
    made->undoable = false;
    return owned::adopt(word::of(made));
  }

  void check_home(const variable_cell &variable) const {
    if (variable.home != cells())
      misuse("a variable belongs to another solver: take one from this solver's fresh()");
  }

  /// Has each unbound variable of a newly stored atom wake it.
  void watch(const atom_ref &atom) {
    auto enrol = [&](variable_cell &variable) {
      tables[atom.table]->rows[atom.slot].open = true;
      add_watcher(variable, atom);
    };
    tables[atom.table]->visit_variables(atom.slot, variable_visitor::of(enrol));
  }

  [[gnu::noinline]] void remove(u32 table_number, u32 slot) {
    table &from = *tables[table_number];
    const table::row gone = from.rows[slot];
    if (gone.id <= horizon_)
      trail_.push_back({change::removed, {gone.id, slot, table_number}, gone.stamp, {}});
    from.hide(slot);
    if (gone.id > horizon_)
      from.forget(slot);
  }

  /// Unifies if that is the commonest case: a new variable that no atom holds gets a simple value.
  CHR_DETAIL_INLINE bool bind_quietly(word variable, word value) {
    if (!variable.is(shape::variable) || value.is_cell())
      return false;
    variable_cell &target = *variable.as<variable_cell>();
    if (!target.value.is_empty() || !target.watchers.empty() || is_old(target) ||
        !lies_in(target.range, value))
      return false;
    target.value = value;
    return true;
  }

  /// Unifies, with the occurs check, and puts the atoms to wake on the agenda.
  [[gnu::noinline]] bool unify(word a, word b) {
    touched_.clear();
    const bool unified = pair_up(
        a, b, [this](variable_cell &variable, word other) { return bind(variable, other); });
    if (!touched_.empty())
      reindex_touched();
    return unified;
  }

  /// Requires \p term to lie in \p range, now or once it is bound, and puts the atoms to wake on
  /// the agenda. Says whether it can.
  [[gnu::noinline]] bool confine(word term, domain range) {
    term = resolve(term);
    if (!term.is(shape::variable))
      return lies_in(range, term);
    touched_.clear();
    const bool possible = narrow(*term.as<variable_cell>(), range);
    if (!touched_.empty())
      reindex_touched();
    return possible;
  }

  /// Opens a checkpoint, and gives its time.
  u64 mark() {
    marks_.push_back({tick(), trail_.size()});
    return horizon_ = clock_;
  }

  bool is_marked(u64 time) const {
    std::size_t count = marks_.size();
    while (count != 0 && marks_[count - 1].time > time)
      --count;
    return count != 0 && marks_[count - 1].time == time;
  }

  /// Goes back to the open checkpoint of \p time, and closes the later ones.
  void undo(u64 time) {
    while (marks_.back().time != time)
      marks_.pop_back();
    horizon_ = time;
    agenda.clear();
    for (table *each : tables)
      each->truncate(time);
    for (history &each : histories)
      each.truncate(time);
    // Atoms go back last, when the bindings that their keys depend on have been undone.
    touched_.clear();
    for (; trail_.size() != marks_.back().trail_size; trail_.pop_back())
      undo(trail_.back(), time);
    sort_by_age(touched_);
    for (const atom_ref &atom : touched_)
      if (tables[atom.table]->rows[atom.slot].stamp == 0)
        tables[atom.table]->restore(atom.slot, atom.id);
  }

  /// Closes the open checkpoint of \p time and the later ones, and keeps what was done since.
  void unmark(u64 time) {
    while (marks_.back().time != time)
      marks_.pop_back();
    std::size_t kept = marks_.back().trail_size;
    marks_.pop_back();
    horizon_ = marks_.empty() ? 0 : marks_.back().time;
    for (history &each : histories)
      each.merge(time, horizon_);
    for (std::size_t at = kept; at != trail_.size(); ++at)
      if (is_still_needed(trail_[at]))
        std::swap(trail_[kept++], trail_[at]);
      else
        make_final(trail_[at]);
    trail_.truncate(kept);
  }

private:
  struct change {
    enum : unsigned char { bound, ranked, narrowed, watched, removed, reindexed } what = bound;
    atom_ref atom{};
    u64 stamp = 0; ///< The atom's before the change, or the bits of the variable's range.
    owned variable;
  };

  struct checkpoint_mark {
    u64 time;
    std::size_t trail_size;
  };

  /// A user's variable counts as old whenever it was made, since the user may go on holding it.
  bool is_old(const variable_cell &variable) const {
    return horizon_ != 0 && (variable.born <= horizon_ || variable.number != 0);
  }

  void add_watcher(variable_cell &variable, const atom_ref &atom) {
    check_home(variable);
    buffer<atom_ref> &watchers = variable.watchers;
    if (!watchers.empty() && watchers.back().id == atom.id)
      return;
    if (watchers.size() == watchers.capacity()) {
      std::size_t kept = 0;
      for (const atom_ref &each : watchers)
        if (tables[each.table]->remembers(each.slot, each.id))
          watchers[kept++] = each;
      watchers.truncate(kept);
      watchers.reserve(2 * kept + 2);
    }
    if (atom.id <= horizon_ && is_old(variable))
      trail_.push_back({change::watched, atom, 0, word::of(&variable)});
    watchers.push_back(atom);
  }

  void touch_watchers(const variable_cell &variable) {
    for (const atom_ref &atom : variable.watchers)
      if (is_alive(atom))
        touched_.push_back(atom);
  }

  /// A narrower range may decide a `!=`, so it wakes as a binding does.
  bool narrow(variable_cell &variable, domain range) {
    const u64 before = variable.range.bits();
    if (!range.intersect(variable.range))
      return false;
    if (range.bits() != before) {
      if (is_old(variable))
        trail_.push_back({change::narrowed, {}, before, word::of(&variable)});
      variable.range = range;
      touch_watchers(variable);
    }
    return true;
  }

  bool bind(variable_cell &first, word other) {
    check_home(first);
    if (!other.is(shape::variable)) {
      if (!lies_in(first.range, other) || occurs(first, other))
        return false;
      assign(first, other);
      return true;
    }
    variable_cell *from = &first;
    variable_cell *to = other.as<variable_cell>();
    check_home(*to);
    if (from->rank != to->rank ? from->rank > to->rank : from->born < to->born)
      std::swap(from, to);
    if (!narrow(*to, from->range))
      return false;
    if (from->rank == to->rank) {
      if (is_old(*to))
        trail_.push_back({change::ranked, {}, 0, word::of(to)});
      ++to->rank;
    }
    assign(*from, word::of(to));
    return true;
  }

  void assign(variable_cell &variable, word value) {
    if (is_old(variable))
      trail_.push_back({change::bound, {}, 0, word::of(&variable)});
    variable.undoable = is_old(variable);
    variable.value = owned(value).take();

    const std::size_t first = touched_.size();
    touch_watchers(variable);
    if (!variable.undoable)
      variable.watchers.clear();
    auto inherit = [&](variable_cell &heir) {
      for (std::size_t at = first; at != touched_.size(); ++at)
        add_watcher(heir, touched_[at]);
    };
    if (first != touched_.size())
      for_each_variable(value, variable_visitor::of(inherit));
  }

  /// A search in progress loses sight of an atom that is indexed anew. It misses no match by
  /// that, since the atom is woken and does its own searching.
  void reindex_touched() {
    sort_by_age(touched_);
    for (const atom_ref &atom : touched_) {
      table &in = *tables[atom.table];
      if (const u64 stamp = in.rows[atom.slot].stamp; stamp <= horizon_)
        trail_.push_back({change::reindexed, atom, stamp, {}});
      in.hide(atom.slot);
      in.restore(atom.slot, tick());
    }
    last_waking_ = clock_;
    for (std::size_t at = touched_.size(); at-- != 0;)
      agenda.push_back(touched_[at]);
  }

  void undo(const change &done, u64 time) {
    if (done.what >= change::removed) {
      table &in = *tables[done.atom.table];
      if (done.atom.id > time)
        return;
      if (in.rows[done.atom.slot].stamp != 0)
        in.hide(done.atom.slot);
      // Of an atom's changes, just one has the stamp that it had at the checkpoint.
      if (done.stamp <= time)
        touched_.push_back({done.stamp, done.atom.slot, done.atom.table});
      return;
    }
    variable_cell &variable = *done.variable.as<variable_cell>();
    if (done.what == change::bound) {
      release(std::exchange(variable.value, word{}));
      variable.undoable = false;
    } else if (done.what == change::ranked) {
      --variable.rank;
    } else if (done.what == change::narrowed) {
      variable.range = domain::from_bits(done.stamp);
    } else {
      for (std::size_t at = variable.watchers.size(); at-- != 0;)
        if (variable.watchers[at].id == done.atom.id) {
          variable.watchers.erase(at, 1);
          break;
        }
    }
  }

  bool is_still_needed(const change &done) const {
    if (done.what >= change::removed)
      return (done.what == change::removed ? done.atom.id : done.stamp) <= horizon_;
    return is_old(*done.variable.as<variable_cell>()) &&
           (done.what != change::watched || done.atom.id <= horizon_);
  }

  void make_final(const change &done) {
    if (done.what == change::removed) {
      tables[done.atom.table]->forget(done.atom.slot);
    } else if (done.what == change::bound) {
      done.variable.as<variable_cell>()->undoable = false;
      done.variable.as<variable_cell>()->watchers.clear();
    }
  }

  u64 clock_ = 0;
  u64 horizon_ = 0;
  u64 last_waking_ = 0;
  buffer<checkpoint_mark> marks_;
  buffer<change> trail_;
  buffer<atom_ref> touched_;
};

} // namespace chr::detail
