// The algorithms on whole terms. None recurses, so a term may be as deep as memory allows.
#pragma once

#include "scratch.hpp"
#include "value.hpp"

namespace chr::detail {

struct term_summary {
  u64 hash;        ///< Equal for identical terms, until one of their variables is bound.
  bool ground_now; ///< It holds no unbound variable.
  bool permanent;  ///< It holds none, and no rollback can change that.
};

/// A callback for each unbound variable of a term.
struct variable_visitor {
  void (*call)(void *context, variable_cell &variable) = nullptr;
  void *context = nullptr;

  template <class Action>
  static variable_visitor of(Action &action) {
    return {[](void *self, variable_cell &variable) { (*static_cast<Action *>(self))(variable); },
            &action};
  }
};

/// Computes the summary of a term. It visits each shared subterm once, and marks those that turn
/// out to be ground.
class term_summarizer {
public:
  explicit term_summarizer(variable_visitor visitor) : visitor_(visitor) {}
  term_summarizer(const term_summarizer &) = delete;
  ~term_summarizer() {
    while (!visited_.empty())
      visited_.pop()->seen = visit::none;
  }

  [[gnu::noinline]] term_summary run(word root) {
    term_summary last{};
    for (bool finished = enter(root, last); !path_.empty();) {
      step &top = path_.top();
      if (finished)
        top.sum = {mix(top.sum.hash, last.hash), top.sum.ground_now && last.ground_now,
                   top.sum.permanent && last.permanent};
      finished = top.next == top.at->functor->arity ? leave(last)
                                                    : enter(top.at->arguments()[top.next++], last);
    }
    return last;
  }

private:
  struct step {
    compound_cell *at;
    unsigned next;
    bool reached_permanently; ///< No rollback can undo the bindings that led here.
    term_summary sum;
  };

  /// Sets \p out and returns true if the summary of \p term is known already. Otherwise it descends
  /// into the term and returns false.
  bool enter(word term, term_summary &out) {
    const word value = resolve(term);
    const bool reached_permanently = resolve_permanent(term).bits == value.bits;
    cell *at = value.is_cell() ? value.as<cell>() : nullptr;
    if (at == nullptr || at->ground) {
      out = {cached_hash(value), true, reached_permanently};
    } else if (at->what == cell_kind::variable) {
      if (visitor_.call != nullptr)
        visitor_.call(visitor_.context, *static_cast<variable_cell *>(at));
      out = {at->hash, false, false};
    } else if (at->seen != visit::none) {
      out = {at->hash, at->seen == visit::ground_now, false};
    } else {
      auto *compound = static_cast<compound_cell *>(at);
      path_.push({compound, 0, reached_permanently, {compound->functor->hash, true, true}});
      return false;
    }
    return true;
  }

  bool leave(term_summary &out) {
    const step done = path_.pop();
    done.at->hash = done.sum.hash;
    done.at->ground = done.sum.permanent;
    if (!done.sum.permanent) {
      visited_.push(done.at);
      done.at->seen = done.sum.ground_now ? visit::ground_now : visit::has_variables;
    }
    out = {done.sum.hash, done.sum.ground_now, done.sum.permanent && done.reached_permanently};
    return true;
  }

  variable_visitor visitor_;
  small_stack<step> path_;
  small_stack<cell *> visited_;
};

/// Whether the resolved \p term needs no walk: it is not a compound, or it is a ground one.
inline bool has_cached_hash(word term) {
  return !term.is(cell_kind::compound) || term.as<cell>()->ground;
}

[[gnu::noinline]] inline term_summary summarize(word term, variable_visitor visitor = {}) {
  return term_summarizer(visitor).run(term);
}

inline u64 hash_term(word term) {
  term = resolve(term);
  return has_cached_hash(term) ? cached_hash(term) : summarize(term).hash;
}

inline void for_each_variable(word term, variable_visitor visitor) {
  term = resolve(term);
  if (term.is(cell_kind::variable))
    visitor.call(visitor.context, *term.as<variable_cell>());
  else if (!has_cached_hash(term))
    summarize(term, visitor);
}

/// Whether \p term holds no unbound variable at present.
inline bool is_ground_now(word term) {
  term = resolve(term);
  return has_cached_hash(term) ? !term.is(cell_kind::variable) : summarize(term).ground_now;
}

/// The occurs check, for a resolved \p term other than \p variable itself.
inline bool occurs(const variable_cell &variable, word term) {
  if (has_cached_hash(term))
    return false;
  bool found = false;
  auto look = [&](const variable_cell &each) { found = found || &each == &variable; };
  summarize(term, variable_visitor::of(look));
  return found;
}

/// Whether two resolved cells that are no variables agree, leaving aside their arguments.
inline bool same_root(const cell &a, const cell &b) {
  if (a.what != b.what || (a.ground && b.ground && a.hash != b.hash))
    return false;
  if (a.what == cell_kind::compound)
    return static_cast<const compound_cell &>(a).functor ==
           static_cast<const compound_cell &>(b).functor;
  if (a.what == cell_kind::integer)
    return true; // An integer is its own hash.
  const auto &left = static_cast<const box_cell &>(a);
  const auto &right = static_cast<const box_cell &>(b);
  return left.type == right.type && left.type->same(left, right);
}

/// Walks two terms side by side. Where they differ and one is an unbound variable, `on_variable` is
/// given that variable and the other side, and returns whether to go on.
template <class OnVariable>
bool walk_in_parallel(word first, word second, OnVariable on_variable) {
  struct pair {
    u64 a, b;
  };
  small_stack<pair> pending;
  memo paired;
  std::size_t branchings = 0;
  // Visited pairs are remembered only once the walk has become long, so that short walks stay
  // cheap.
  const auto is_new = [&](word a, word b) {
    return a.as<compound_cell>()->functor->arity == 1 || ++branchings < 1024 ||
           detail::exchange(paired(a, b), a).is_empty();
  };
  for (pair next{first.bits, second.bits};; next = pending.pop()) {
    word a = resolve({next.a});
    word b = resolve({next.b});
    if (b.is(cell_kind::variable))
      swap_values(a, b);
    if (a.bits != b.bits) {
      if (a.is(cell_kind::variable)
              ? !on_variable(*a.as<variable_cell>(), b)
              : !a.is_cell() || !b.is_cell() || !same_root(*a.as<cell>(), *b.as<cell>()))
        return false;
      if (a.is(cell_kind::compound) && is_new(a, b))
        for (unsigned i = a.as<compound_cell>()->functor->arity; i-- > 0;)
          pending.push({a.as<compound_cell>()->arguments()[i].bits,
                        b.as<compound_cell>()->arguments()[i].bits});
    }
    if (pending.empty())
      return true;
  }
}

[[gnu::noinline]] inline bool same_cells(word a, word b) {
  return walk_in_parallel(a, b,
                          [](const variable_cell & /*variable*/, word /*other*/) { return false; });
}

inline bool same_when_resolved(word a, word b) {
  a = resolve(a);
  b = resolve(b);
  return a.bits == b.bits ||
         (a.is_cell() && b.is_cell() && !a.is(cell_kind::variable) && same_cells(a, b));
}

CHR_DETAIL_INLINE bool same_term(word a, word b) {
  return a.bits == b.bits || same_when_resolved(a, b);
}

/// Whether some binding of their variables would make two terms identical. It undoes the bindings
/// that it tries.
[[gnu::noinline]] inline bool unifiable(word a, word b) {
  struct unbound {
    variable_cell *at;
    std::uint64_t range;
  };
  struct undo_log : small_stack<unbound> {
    void save(variable_cell &variable) { push({&variable, variable.range.bits()}); }
    ~undo_log() {
      for (; !empty(); pop()) {
        top().at->value = {};
        top().at->range = domain::from_bits(top().range);
        top().at->undoable = false;
      }
    }
  } changed;
  return walk_in_parallel(a, b, [&changed](variable_cell &variable, word other) {
    if (other.is(cell_kind::variable)) {
      changed.save(*other.as<variable_cell>());
      if (!other.as<variable_cell>()->range.intersect(variable.range))
        return false;
    } else if (!lies_in(variable.range, other) || occurs(variable, other)) {
      return false;
    }
    changed.save(variable);
    variable.value = other;
    variable.undoable = true;
    return true;
  });
}

/// A copy of \p root with each bound variable replaced by its value. It belongs to no solver.
inline owned detach(word root) {
  struct step {
    compound_cell *at;
    unsigned next;
  };
  buffer<step> path;
  buffer<owned> copies;
  buffer<word> arguments;
  memo copied;
  const auto enter = [&](word term) {
    term = resolve(term);
    if (const word copy = term.is(cell_kind::compound) ? copied(term) : term; !copy.is_empty())
      copies.push_back(copy);
    else
      path.push_back({term.as<compound_cell>(), 0});
  };
  for (enter(root); !path.empty();) {
    compound_cell *at = path.back().at;
    if (path.back().next != at->functor->arity) {
      enter(at->arguments()[path.back().next++]);
      continue;
    }
    path.pop_back();
    arguments.clear();
    for (const owned *copy = copies.end() - at->functor->arity; copy != copies.end(); ++copy)
      arguments.push_back(*copy);
    owned copy = make_compound(nullptr, at->functor, arguments.data());
    copies.truncate(copies.size() - arguments.size());
    copied(word::of(at)) = copy;
    copies.push_back(std::move(copy));
  }
  return copies.back();
}

} // namespace chr::detail
