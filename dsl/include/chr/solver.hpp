// `chr::solver<program>`: a store of atoms, and the program's rules running on it.
#pragma once

#include "compile/print_store.hpp"
#include "compile/query.hpp"
#include "compile/shuffle.hpp"
#include "listing.hpp"

#include <tuple>

/// Whether solvers check queries against `chr::never` invariants, unless they say otherwise.
#ifndef CHR_CHECK_INVARIANTS
#ifdef NDEBUG
#define CHR_CHECK_INVARIANTS false
#else
#define CHR_CHECK_INVARIANTS true
#endif
#endif

namespace chr {

/// Given to a solver's constructor: fire the applicable rules in an order drawn from the seed.
struct shuffled {
  constexpr explicit shuffled(std::uint64_t from) : seed(from) {}

  std::uint64_t seed;
};

/// A state that a solver can go back to.
class checkpoint {
  template <const auto &, bool>
  friend class solver;

  checkpoint(const detail::heap *of, std::uint64_t time) : solver_(of), time_(time) {}

  const detail::heap *solver_;
  std::uint64_t time_;
};

/// A solver and its variables belong to one thread at a time. It can be moved, but not copied.
template <const auto &Program, bool CheckInvariants = CHR_CHECK_INVARIANTS>
class solver {
  using plan = detail::plan<Program, CheckInvariants>;
  using machine = detail::machine<plan>;

  /// The type that `all` gives for an argument of the parameter `P`.
  template <class P>
  using shown = std::conditional_t<detail::handle<P>, P, detail::storage_t<P>>;

public:
  /// A rule about to fire. It prints as `name @ kept \ removed`, and is valid only in the hook.
  class step {
  public:
    std::string_view rule;
    std::uint64_t number; ///< From 1, over the life of the solver.

    template <class Char, class Traits>
    friend std::basic_ostream<Char, Traits> &operator<<(std::basic_ostream<Char, Traits> &out,
                                                        const step &fired) {
      out << std::string(fired.rule).c_str() << " @ ";
      detail::store_printer<plan, std::basic_ostream<Char, Traits>>::heads(
          out, fired.on_, fired.entry_, fired.slots_);
      return out;
    }

  private:
    friend solver;

    step(machine &on, const detail::rule_entry &entry, const detail::u32 *slots)
        : rule(detail::text_of(plan::nodes[entry.at])), number(on.steps()), on_(on), entry_(entry),
          slots_(slots) {}

    machine &on_;
    const detail::rule_entry &entry_;
    const detail::u32 *slots_;
  };

  solver() = default;

  solver(shuffled order) {
    on_->shuffle(detail::owner<detail::frame>(new detail::shuffler<plan>(order.seed)));
  }

  /// A new unbound variable: a `chr::term`, or else a `chr::logical<T>`. It prints as \p name.
  template <class T = term>
  [[nodiscard]] auto fresh(std::string_view name = {}) {
    if (++variables_ == 0)
      variables_ = 1;
    if (detail::buffer<std::string> &names = on_->cells()->names; !name.empty()) {
      while (names.size() < variables_)
        names.emplace_back();
      names[variables_ - 1] = name;
    }
    return detail::wrap<std::conditional_t<detail::handle<T>, T, logical<T>>>(
        on_->fresh(detail::domain_of<detail::value_t<T>>(), variables_));
  }

  /// Runs atoms and equations, from left to right, until no rule applies. It gives false if a goal
  /// fails or the step limit is reached.
  template <class... Goals>
  bool tell(const Goals &...goals) {
    if constexpr (detail::is_valid_query<plan, true, Goals...>())
      return start(detail::prepare<plan>(*on_, goals)...);
    else
      return false;
  }

  /// Adds goals to the query that the next `run` or `tell` starts with.
  template <class... Goals>
  void post(const Goals &...goals) {
    if constexpr (detail::is_valid_query<plan, true, Goals...>())
      enqueue(detail::prepare<plan>(*on_, goals)...);
  }

  /// Runs what has been posted, and what the step limit has cut short. It gives what `tell` does.
  bool run() {
    if (on_->state == chr::status::interrupted)
      detail::misuse("an exception has interrupted the solver: roll back, or use a new one");
    if (failed())
      on_->abandon_work();
    if (failed() || on_->is_running())
      return !failed();
    if constexpr (plan::numbered.invariant_count != 0)
      if (on_->state == chr::status::consistent)
        detail::check_invariants(*on_, detail::up_to<plan::numbered.head_count>{});
    return detail::runtime::run_scope(*on_).finish();
  }

  [[nodiscard]] chr::status status() const { return on_->state; }
  [[nodiscard]] bool failed() const { return on_->state == chr::status::failed; }

  /// Whether two terms, or a term and a value, are identical at present.
  template <class A, class B>
  [[nodiscard]] bool equal(const A &a, const B &b) const {
    return a == b;
  }

  /// How many atoms the store holds.
  [[nodiscard]] std::size_t size() const {
    std::size_t total = 0;
    for (const detail::table *each : on_->tables)
      total += each->size;
    return total - waiting();
  }

  /// How many goals wait for a variable to be bound.
  [[nodiscard]] std::size_t waiting() const { return on_->waiting.size; }

  template <fixed_string Name, class... Ps>
  [[nodiscard]] std::size_t count(const constraint<Name, Ps...> & /*of*/) const {
    std::size_t total = 0;
    with_table<constraint<Name, Ps...>>([&](const auto &atoms) { total = atoms.size; });
    return total;
  }

  /// The arguments of each atom of a constraint, oldest first. They are a copy, so the solver may
  /// go on while they are read.
  template <fixed_string Name, class... Ps>
  [[nodiscard]] listing<std::tuple<shown<Ps>...>>
  all(const constraint<Name, Ps...> & /*of*/) const {
    detail::buffer<std::tuple<shown<Ps>...>> found;
    with_table<constraint<Name, Ps...>>([&](const auto &atoms) {
      detail::buffer<detail::atom_ref> stored;
      atoms.list(stored, 0);
      detail::sort_by_age(stored);
      found.reserve(stored.size());
      for (const detail::atom_ref &each : stored)
        found.push_back(show<Ps...>(atoms.at(each.slot), detail::up_to<sizeof...(Ps)>{}));
    });
    return listing(std::move(found));
  }

  /// Whether the store holds an atom identical to \p atom. It scans all the atoms of that
  /// constraint.
  template <class Atom>
  [[nodiscard]] bool contains([[maybe_unused]] const Atom &atom) const {
    if constexpr (detail::is_valid_query<plan, false, Atom>())
      return detail::prepare<plan>(*on_, atom).is_in(*on_);
    else
      return false;
  }

  /// Opens a checkpoint. They nest.
  chr::checkpoint checkpoint() {
    if (!on_->is_idle())
      detail::misuse("a checkpoint needs a consistent solver with nothing left to run: call run() "
                     "or rollback() first");
    return {on_->cells(), on_->open_checkpoint()};
  }

  /// Goes back to \p point, which stays open. Later checkpoints are closed.
  void rollback(const chr::checkpoint &point) {
    require_open(point);
    on_->abandon_work();
    on_->undo(point.time_);
    on_->state = chr::status::consistent;
  }

  /// Goes back to the newest checkpoint, and closes it.
  void rollback() {
    rollback(newest());
    commit();
  }

  /// Closes \p point and the later checkpoints, and keeps what has been done.
  void commit(const chr::checkpoint &point) {
    require_open(point);
    on_->close_checkpoint(point.time_);
  }

  void commit() { commit(newest()); }

  /// Lets each later `tell` or `run` fire at most \p steps rules. By default, any number.
  void limit_steps(std::uint64_t steps = detail::runtime::unlimited) { on_->step_limit = steps; }

  /// How many rules have fired in all.
  [[nodiscard]] std::uint64_t steps() const { return on_->steps(); }

  /// Calls \p hook with each `step` from now on. Passing `nullptr` ends the tracing.
  template <class Hook>
  void trace(Hook hook) {
    require_not_running();
    if constexpr (std::is_null_pointer_v<Hook>)
      on_->observe(detail::owner<detail::observer>());
    else
      on_->observe(detail::owner<detail::observer>(new tracer<Hook>(*on_, std::move(hook))));
  }

  /// Prints the store on one line, oldest first: `true` if it is empty, and `false` if it failed.
  template <class Char, class Traits>
  friend std::basic_ostream<Char, Traits> &operator<<(std::basic_ostream<Char, Traits> &out,
                                                      const solver &of) {
    if (of.failed())
      out << "false";
    else
      detail::store_printer<plan, std::basic_ostream<Char, Traits>>::all(out, *of.on_);
    return out;
  }

private:
  template <class Hook>
  struct tracer final : detail::observer {
    machine &on;
    Hook hook;

    tracer(machine &of, Hook &&given) : on(of), hook(std::move(given)) {}
    void before_firing(unsigned rule, const detail::u32 *slots) override {
      const step fired(on, plan::numbered.rules[rule], slots);
      hook(fired);
    }
  };

  template <class... Prepared>
  void enqueue(Prepared... goals) {
    (on_->enqueue(detail::owner<detail::query_goal>(new Prepared(std::move(goals)))), ...);
  }

  /// Runs \p goals. An idle solver runs them in place, which saves allocating them for the queue.
  template <class... Prepared>
  bool start(Prepared... goals) {
    machine &on = *on_;
    if (!on.is_idle() || plan::numbered.invariant_count != 0 ||
        on.step_limit != detail::runtime::unlimited) {
      enqueue(std::move(goals)...);
      return run();
    }
    detail::runtime::run_scope scope(on);
    [[maybe_unused]] const auto complete = [&on](detail::flow result) {
      if (result != detail::flow::done)
        on.work(result, false);
    };
    ((failed() ? void() : complete(goals.run(on))), ...);
    return scope.finish();
  }

  template <class Constraint, class Use>
  void with_table([[maybe_unused]] Use use) const {
    detail::report<detail::constraint_fault<plan, Constraint>, Constraint>();
    if constexpr (detail::constraint_fault<plan, Constraint> == detail::fault::none)
      use(on_->template table_at<detail::number_in<plan, Constraint>>());
  }

  template <class... Ps, class Arguments, unsigned... I>
  static std::tuple<shown<Ps>...> show([[maybe_unused]] const Arguments &arguments,
                                       detail::indices<I...> /*all*/) {
    return std::tuple<shown<Ps>...>(detail::pass<shown<Ps>>(detail::field<I>(arguments))...);
  }

  chr::checkpoint newest() const { return {on_->cells(), on_->checkpoint_time()}; }

  void require_not_running() const {
    if (on_->is_running())
      detail::misuse("the solver is running: do this after tell() has returned");
  }

  void require_open(const chr::checkpoint &point) const {
    require_not_running();
    if (point.solver_ != on_->cells() || !on_->is_checkpoint_open(point.time_))
      detail::misuse("no such checkpoint is open: take one from this solver's checkpoint()");
  }

  detail::owner<machine> on_{new machine};
  detail::u32 variables_ = 0;
};

} // namespace chr
