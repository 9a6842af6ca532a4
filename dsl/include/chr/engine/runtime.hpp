// What is left to do: the agenda of woken atoms, suspended work, the queue of goals, and the loop
// that runs them.
//
// Rules call each other as C++ functions. At `max_depth` the callee returns `flow::suspended`, and
// on the way out each caller that has more to do saves a frame. The loop then runs the frames from
// an empty stack. A caller with nothing left saves none, so tail calls take no memory.
#pragma once

#include "rows.hpp"
#include "store.hpp"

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
  owner(owner &&other) noexcept : object_(std::exchange(other.object_, nullptr)) {}
  ~owner() { delete object_; }

  owner &operator=(owner &&other) noexcept {
    std::swap(object_, other.object_);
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
  again,     ///< The active atom was replaced by one of the same constraint.
  suspended, ///< The rest is in frames.
  failed,
};

/// The result of a condition.
enum class outcome : unsigned char {
  yes,
  no,
  waits,     ///< It depends on an unbound variable.
  invalid,   ///< An operand is not of its type, so neither it nor its negation holds.
  undefined, ///< It divides by zero.
};

/// Where a search for partners stands at one head.
struct cursor {
  u64 stamp; ///< In a sweep, the id.
  u64 next_stamp;
  u32 slot;
  u32 next_slot;
};

enum class restart : unsigned char { afresh, at_cursors, after_cursors };

/// Where an active atom goes on.
struct resumption {
  unsigned occurrence = 0;
  restart how = restart::afresh;
  buffer<cursor> cursors;
};

class runtime;

struct frame {
  virtual ~frame() = default;
  virtual flow run(runtime &on) = 0;
  virtual bool is_obsolete(const store & /*in*/) const { return false; }
};

/// A goal of a query.
struct query_goal : frame {
  /// Adds it to the store and the agenda, and runs nothing. Says whether it is consistent.
  virtual bool assume(runtime &on) const = 0;
};

/// A goal of a body that needs the value of an unbound variable.
struct waiting_goal {
  virtual ~waiting_goal() = default;
  virtual outcome retry(runtime &on) = 0;
  virtual void visit_variables(variable_visitor visitor) const = 0;
  virtual std::string text() const = 0;
};

struct observer {
  virtual ~observer() = default;
  /// \p slots has the atom of each head of the rule that is about to fire.
  virtual void notice(unsigned rule, const u32 *slots) = 0;
};

class runtime : public store {
public:
  static constexpr unsigned max_depth = 64;
  static constexpr u64 unlimited = ~u64{0};

  /// Each firing takes one. At none left, `admit` decides.
  std::int64_t fuel = 0;
  /// Atoms are only stored, and not activated, from this depth on.
  unsigned depth_limit = max_depth;
  u64 step_limit = unlimited;
  status state = status::consistent;
  /// Table 0.
  rows_of<record<owner<waiting_goal>>, false> waiting;

  runtime() { tables.push_back(&waiting); }
  virtual ~runtime() = default;

  u64 steps() const { return steps_ + static_cast<u64>(granted_ - fuel); }
  bool is_running() const { return running_; }
  bool is_shuffled() const { return static_cast<bool>(chooser_); }
  bool is_idle() const { return state == status::consistent && !running_ && queue_.empty(); }

  /// From now on \p chooser fires each rule. It gives `flow::next` if none applies.
  void shuffle(owner<frame> chooser) {
    chooser_ = std::move(chooser);
    depth_limit = 0;
  }

  void observe(owner<observer> watcher) { observer_ = std::move(watcher); }

  /// Counts a firing that found no fuel, unless the step limit forbids it.
  [[gnu::noinline, gnu::cold]] bool admit(unsigned rule, const u32 *slots) {
    ++fuel;
    if (steps() >= last_step_) {
      state = status::paused;
      return false;
    }
    ++steps_;
    if (observer_)
      observer_->notice(rule, slots);
    return true;
  }

  void suspend(owner<frame> rest) { frames_.push_back(std::move(rest)); }

  [[gnu::noinline, gnu::cold]] flow suspend(atom_ref atom, unsigned occurrence, restart how,
                                            const cursor *cursors, unsigned count) {
    resumption place{occurrence, how, {}};
    for (place.cursors.reserve(count); place.cursors.size() != count;)
      place.cursors.push_back(*cursors++);
    suspend(owner<frame>(new atom_frame(atom, std::move(place))));
    return flow::suspended;
  }

  /// Unifies, and wakes what that touches.
  flow equate(word a, word b, unsigned depth) {
    if (bind_quietly(a, b))
      return flow::done;
    const std::size_t base = agenda.size();
    if (!unify(a, b))
      return flow::failed;
    return agenda.size() == base ? flow::done : wake(base, depth);
  }

  /// Requires \p term to lie in \p range, and wakes what that touches.
  flow constrain(word term, domain range) {
    const std::size_t base = agenda.size();
    if (!confine(term, range))
      return flow::failed;
    return agenda.size() == base ? flow::done : wake(base, 0);
  }

  void postpone(owner<waiting_goal> goal) {
    const u64 id = tick();
    watch({id, waiting.add({{std::move(goal)}}, id, horizon() != 0), 0});
  }

  void enqueue(owner<query_goal> goal) { queue_.push_back(std::move(goal)); }

  /// Assumes each goal of the queue. Says whether they are consistent.
  bool assume_queue() {
    for (const owner<query_goal> &goal : queue_)
      if (!goal->assume(*this))
        return false;
    return true;
  }

  void abandon_work() {
    frames_.clear();
    queue_.clear();
    agenda.clear();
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
      if (!on_.frames_.empty() || !on_.queue_.empty() || on_.chooser_)
        on_.work(flow::done, true);
      finished_ = true;
      return on_.state == status::consistent;
    }

  private:
    runtime &on_;
    bool finished_ = false;
  };

  /// Completes a goal that ended in \p last; with \p everything, also the queue.
  void work(flow last, bool everything) {
    for (std::size_t base = 0; state == status::consistent || last == flow::suspended;) {
      if (last == flow::failed)
        state = status::failed;
      if (last == flow::suspended)
        settle_frames(base);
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
        last = everything && chooser_ ? chooser_->run(*this) : flow::next;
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

  struct agenda_frame final : frame {
    std::size_t base;

    explicit agenda_frame(std::size_t from) : base(from) {}
    flow run(runtime &on) override { return on.wake(base, 0); }
  };

  virtual flow reactivate(const atom_ref &atom, unsigned depth, const resumption *from) = 0;

  [[gnu::noinline]] flow wake(std::size_t base, unsigned depth) {
    while (agenda.size() > base) {
      const atom_ref atom = agenda.back();
      agenda.pop_back();
      if (!is_alive(atom))
        continue;
      const flow result = atom.table == 0 ? retry(atom.slot) : reactivate(atom, depth + 1, nullptr);
      if (result == flow::suspended && agenda.size() > base)
        suspend(owner<frame>(new agenda_frame(base)));
      if (result != flow::done)
        return result;
    }
    return flow::done;
  }

  flow retry(u32 slot) {
    const outcome result = field<0>(waiting.at(slot))->retry(*this);
    if (result == outcome::yes)
      remove(0, slot);
    return result == outcome::yes || result == outcome::waits ? flow::done : flow::failed;
  }

  void refuel() {
    constexpr u64 most = u64{1} << 62U;
    steps_ = steps();
    last_step_ = step_limit < most ? steps_ + step_limit : unlimited;
    granted_ = fuel =
        observer_ ? 0 : static_cast<std::int64_t>(step_limit < most ? step_limit : most);
  }

  /// Frames are saved innermost first, and that one has to run first. An atom may be removed while
  /// its frame is buried, so such frames are dropped each time the stack has doubled.
  void settle_frames(std::size_t base) {
    for (std::size_t end = frames_.size(); base + 1 < end;)
      std::swap(frames_[base++], frames_[--end]);
    if (frames_.size() < sweep_at_)
      return;
    std::size_t kept = 0;
    for (owner<frame> &each : frames_)
      if (!each->is_obsolete(*this))
        std::swap(frames_[kept++], each);
    frames_.truncate(kept);
    sweep_at_ = 2 * kept + 256;
  }

  owner<query_goal> dequeue() {
    owner<query_goal> first = std::move(queue_[dequeued_++]);
    if (2 * dequeued_ >= queue_.size())
      queue_.erase(0, std::exchange(dequeued_, 0));
    return first;
  }

  buffer<owner<frame>> frames_;
  buffer<owner<query_goal>> queue_;
  owner<frame> chooser_;
  owner<observer> observer_;
  std::size_t dequeued_ = 0;
  std::size_t sweep_at_ = 256;
  u64 steps_ = 0;
  u64 last_step_ = unlimited;
  std::int64_t granted_ = 0;
  bool running_ = false;
};

} // namespace detail
} // namespace chr
