// The work that a solver has left, and the loop that runs it: pending wake-ups, saved frames and
// the queue of goals.
//
// Rules call each other as C++ functions. At `max_depth` the callee returns `flow::yielded`, and on
// the way out each caller that has more to do saves a frame. The loop then runs the frames from an
// empty stack. A caller with nothing left saves none, so tail calls take no memory.
#pragma once

#include "store.hpp"
#include "typed_table.hpp"

namespace chr {

enum class status : unsigned char {
  consistent,  ///< No goal has failed.
  failed,      ///< A goal has failed. Only a rollback undoes that.
  paused,      ///< The step limit was reached. `run()` goes on.
  interrupted, ///< An exception left a run. Only a rollback undoes that.
};

namespace detail {

/// A `std::unique_ptr`, without the cost of compiling <memory>.
template <class T>
class owner {
public:
  explicit owner(T *object = nullptr) : object_(object) {}
  owner(owner &&other) noexcept : object_(detail::exchange(other.object_, nullptr)) {}
  ~owner() { delete object_; }

  owner &operator=(owner &&other) noexcept {
    swap_values(object_, other.object_);
    return *this;
  }

  explicit operator bool() const { return object_ != nullptr; }
  T &operator*() const { return *object_; }
  T *operator->() const { return object_; }

private:
  T *object_;
};

/// How a piece of execution ended.
enum class flow : unsigned char {
  next, ///< The active atom goes on to its next occurrence.
  done,
  again,   ///< The active atom was replaced by one of the same constraint.
  yielded, ///< The stack is unwinding, and the remaining work is saved in frames.
  failed,
};

/// The result of a condition.
enum class test_result : unsigned char {
  yes,
  no,
  waits,     ///< It depends on an unbound variable.
  invalid,   ///< An operand is not of its type, so neither it nor its negation holds.
  undefined, ///< It divides by zero.
};

/// The position of a search for partners at one head.
struct cursor {
  u64 stamp; ///< The atom's stamp, or in a table scan its id.
  u64 next_stamp;
  u32 slot;
  u32 next_slot;
};

enum class restart : unsigned char { from_start, at_cursors, after_cursors };

/// The point at which an active atom resumes after a yield.
struct resumption {
  unsigned occurrence = 0;
  restart how = restart::from_start;
  buffer<cursor> cursors;
};

class runtime;

/// Work that is saved on the heap, for the runtime's loop to run.
struct frame {
  virtual ~frame() = default;
  virtual flow run(runtime &on) = 0;
  virtual bool is_obsolete(const store & /*in*/) const { return false; }
};

/// A goal of a query.
struct query_goal : frame {
  /// Adds the goal to the store and to the wake-ups, but runs no rule. Returns whether the store
  /// stays consistent.
  virtual bool assume(runtime &on) const = 0;
};

/// A goal of a body that needs the value of an unbound variable.
struct waiting_goal {
  virtual ~waiting_goal() = default;
  virtual test_result retry(runtime &on) = 0;
  virtual void visit_variables(variable_visitor visitor) const = 0;
  virtual std::string text() const = 0;
};

struct observer {
  virtual ~observer() = default;
  /// \p slots has the atom of each head of the rule that is about to fire.
  virtual void before_firing(unsigned rule, const u32 *slots) = 0;
};

class runtime : public store {
public:
  static constexpr unsigned max_depth = 64;
  static constexpr u64 unlimited = ~u64{0};

  /// The firings left before `try_count_step` must be asked. Each firing takes one, which keeps the
  /// step limit and tracing off the fast path.
  std::int64_t fuel = 0;
  /// Atoms are only stored, and not activated, from this depth on.
  unsigned depth_limit = max_depth;
  u64 step_limit = unlimited;
  status state = status::consistent;
  /// The waiting goals, which are table 0.
  typed_table<record<owner<waiting_goal>>, false> waiting;

  runtime() { tables.push_back(&waiting); }
  virtual ~runtime() = default;

  u64 steps() const { return steps_ + static_cast<u64>(granted_ - fuel); }
  bool is_running() const { return running_; }
  bool is_shuffled() const { return static_cast<bool>(scheduler_); }
  bool is_idle() const { return state == status::consistent && !running_ && queue_.empty(); }

  /// From now on \p scheduler chooses and fires each rule. It must return `flow::next` if none
  /// applies.
  void shuffle(owner<frame> scheduler) {
    scheduler_ = std::move(scheduler);
    depth_limit = 0;
  }

  void observe(owner<observer> listener) { observer_ = std::move(listener); }

  /// Counts a firing when the fuel has run out, and tells the observer. If the step limit forbids
  /// the firing, it pauses the solver and returns false.
  [[gnu::noinline, gnu::cold]] bool try_count_step(unsigned rule, const u32 *slots) {
    ++fuel;
    if (steps() >= last_step_) {
      state = status::paused;
      return false;
    }
    ++steps_;
    if (observer_)
      observer_->before_firing(rule, slots);
    return true;
  }

  void save_frame(owner<frame> rest) { frames_.push_back(std::move(rest)); }

  [[gnu::noinline, gnu::cold]] flow save_frame(atom_ref atom, unsigned occurrence, restart how,
                                               const cursor *cursors, unsigned count) {
    resumption place{occurrence, how, {}};
    for (place.cursors.reserve(count); place.cursors.size() != count;)
      place.cursors.push_back(*cursors++);
    save_frame(owner<frame>(new atom_frame(atom, std::move(place))));
    return flow::yielded;
  }

  /// Unifies \p a and \p b, and wakes the atoms that hold a variable which this changes.
  flow equate(word a, word b, unsigned depth) {
    if (try_fast_bind(a, b))
      return flow::done;
    const std::size_t base = wakeups.size();
    if (!unify(a, b))
      return flow::failed;
    return wakeups.size() == base ? flow::done : wake(base, depth);
  }

  /// Restricts \p term to \p range, and wakes the atoms that hold a variable which this narrows.
  flow constrain(word term, domain range) {
    const std::size_t base = wakeups.size();
    if (!restrict_domain(term, range))
      return flow::failed;
    return wakeups.size() == base ? flow::done : wake(base, 0);
  }

  void add_waiting_goal(owner<waiting_goal> goal) {
    const u64 id = tick();
    suspend_on_variables({id, waiting.add({{std::move(goal)}}, id, checkpoint_time() != 0), 0});
  }

  void enqueue(owner<query_goal> goal) { queue_.push_back(std::move(goal)); }

  /// Calls `assume` on each goal of the queue. Returns whether the store stays consistent.
  bool assume_queue() {
    for (const owner<query_goal> &goal : queue_)
      if (!goal->assume(*this))
        return false;
    return true;
  }

  void abandon_work() {
    frames_.clear();
    queue_.clear();
    wakeups.clear();
    dequeued_ = 0;
  }

  /// Marks a run in progress. Unless it ends normally, the solver is left interrupted.
  class run_scope {
  public:
    explicit run_scope(runtime &on) : on_(on) {
      on.running_ = true;
      on.state = status::consistent;
      on.refuel();
    }
    run_scope(const run_scope &) = delete;
    ~run_scope() {
      on_.running_ = false;
      if (!finished_)
        on_.state = status::interrupted;
      if (on_.state == status::failed || !finished_)
        on_.abandon_work();
    }

    bool finish() {
      if (!on_.frames_.empty() || !on_.queue_.empty() || on_.scheduler_)
        on_.work(flow::done, true);
      finished_ = true;
      return on_.state == status::consistent;
    }

  private:
    runtime &on_;
    bool finished_ = false;
  };

  /// Runs the saved frames of a goal whose last result was \p last. With \p everything, it then
  /// runs the queue too.
  void work(flow last, bool everything) {
    for (std::size_t base = 0; state == status::consistent || last == flow::yielded;) {
      if (last == flow::failed)
        state = status::failed;
      if (last == flow::yielded)
        reorder_frames(base);
      if (state != status::consistent)
        return;
      base = frames_.empty() ? 0 : frames_.size() - 1;
      if (!frames_.empty()) {
        const owner<frame> top = std::move(frames_.back());
        frames_.pop_back();
        last = top->run(*this);
      } else if (everything && !queue_.empty()) {
        last = dequeue()->run(*this);
      } else {
        last = everything && scheduler_ ? scheduler_->run(*this) : flow::next;
        if (last == flow::next)
          return;
      }
    }
  }

private:
  struct atom_frame final : frame {
    atom_ref atom;
    resumption place;

    atom_frame(const atom_ref &of, resumption at) : atom(of), place(std::move(at)) {}
    bool is_obsolete(const store &in) const override { return !in.is_alive(atom); }
    flow run(runtime &on) override {
      return on.is_alive(atom) ? on.reactivate(atom, 0, &place) : flow::done;
    }
  };

  struct wakeup_frame final : frame {
    std::size_t base;

    explicit wakeup_frame(std::size_t from) : base(from) {}
    flow run(runtime &on) override { return on.wake(base, 0); }
  };

  virtual flow reactivate(const atom_ref &atom, unsigned depth, const resumption *from) = 0;

  [[gnu::noinline]] flow wake(std::size_t base, unsigned depth) {
    while (wakeups.size() > base) {
      const atom_ref atom = wakeups.back();
      wakeups.pop_back();
      if (!is_alive(atom))
        continue;
      const flow result = atom.table == 0 ? retry(atom.slot) : reactivate(atom, depth + 1, nullptr);
      if (result == flow::yielded && wakeups.size() > base)
        save_frame(owner<frame>(new wakeup_frame(base)));
      if (result != flow::done)
        return result;
    }
    return flow::done;
  }

  flow retry(u32 slot) {
    const test_result result = field<0>(waiting.at(slot))->retry(*this);
    if (result == test_result::yes)
      remove(0, slot);
    return result == test_result::yes || result == test_result::waits ? flow::done : flow::failed;
  }

  void refuel() {
    constexpr u64 most = u64{1} << 62U;
    steps_ = steps();
    last_step_ = step_limit < most ? steps_ + step_limit : unlimited;
    granted_ = fuel =
        observer_ ? 0 : static_cast<std::int64_t>(step_limit < most ? step_limit : most);
  }

  /// Reverses the frames from \p base on: they were saved innermost first, and the innermost must
  /// be on top to run first. An atom may be removed while its frame lies deep in the stack, so such
  /// frames are dropped each time the stack has doubled.
  void reorder_frames(std::size_t base) {
    for (std::size_t end = frames_.size(); base + 1 < end;)
      swap_values(frames_[base++], frames_[--end]);
    if (frames_.size() < prune_at_)
      return;
    std::size_t kept = 0;
    for (owner<frame> &each : frames_)
      if (!each->is_obsolete(*this))
        swap_values(frames_[kept++], each);
    frames_.truncate(kept);
    prune_at_ = 2 * kept + 256;
  }

  owner<query_goal> dequeue() {
    owner<query_goal> first = std::move(queue_[dequeued_++]);
    if (2 * dequeued_ >= queue_.size())
      queue_.erase(0, detail::exchange(dequeued_, 0));
    return first;
  }

  buffer<owner<frame>> frames_;
  buffer<owner<query_goal>> queue_;
  owner<frame> scheduler_;
  owner<observer> observer_;
  std::size_t dequeued_ = 0;
  std::size_t prune_at_ = 256;
  u64 steps_ = 0;
  u64 last_step_ = unlimited;
  std::int64_t granted_ = 0;
  bool running_ = false;
};

} // namespace detail
} // namespace chr
