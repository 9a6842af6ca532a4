// The algorithms on whole terms. None recurses, so a term may be as deep as memory allows.
#pragma once

#include "scratch.hpp"
#include "value.hpp"

namespace chr::detail {

struct summary {
  u64 hash;     ///< Equal for identical terms, until one of their variables is bound.
  bool closed;  ///< It holds no unbound variable.
  bool lasting; ///< And no rollback can change that.
};

/// Something to do with each unbound variable of a term.
struct variable_visitor {
  void (*call)(void *context, variable_cell &variable) = nullptr;
  void *context = nullptr;

  template <class Action>
  static variable_visitor of(Action &action) {
    return {[](void *self, variable_cell &variable) { (*static_cast<Action *>(self))(variable); },
            &action};
  }
};

/// Visits each shared subterm once, and marks those that turn out to be ground.
class surveyor {
public:
  explicit surveyor(variable_visitor visitor) : visitor_(visitor) {}
  surveyor(const surveyor &) = delete;
  ~surveyor() {
    while (!visited_.empty())
      visited_.pop()->seen = visit::none;
  }

  [[gnu::noinline]] summary run(word root) {
    summary last{};
    for (bool finished = enter(root, last); !path_.empty();) {
      step &top = path_.top();
      if (finished)
        top.sum = {mix(top.sum.hash, last.hash), top.sum.closed && last.closed,
                   top.sum.lasting && last.lasting};
      finished = top.next == top.at->functor->arity ? leave(last)
                                                    : enter(top.at->arguments()[top.next++], last);
    }
    return last;
  }

private:
  struct step {
    compound_cell *at;
    unsigned next;
    bool for_good; ///< The bindings that led here are lasting.
    summary sum;
  };

  /// Gives the summary of \p term if it is at hand, and otherwise descends.
  bool enter(word term, summary &out) {
    const word value = resolve(term);
    const bool for_good = resolve_for_good(term).bits == value.bits;
    cell *at = value.is_cell() ? value.as<cell>() : nullptr;
    if (at == nullptr || at->ground) {
      out = {cached_hash(value), true, for_good};
    } else if (at->what == shape::variable) {
      if (visitor_.call != nullptr)
        visitor_.call(visitor_.context, *static_cast<variable_cell *>(at));
      out = {at->hash, false, false};
    } else if (at->seen != visit::none) {
      out = {at->hash, at->seen == visit::closed, false};
    } else {
      auto *compound = static_cast<compound_cell *>(at);
      path_.push({compound, 0, for_good, {compound->functor->hash, true, true}});
      return false;
    }
    return true;
  }

  bool leave(summary &out) {
    const step done = path_.pop();
    done.at->hash = done.sum.hash;
    done.at->ground = done.sum.lasting;
    if (!done.sum.lasting) {
      visited_.push(done.at);
      done.at->seen = done.sum.closed ? visit::closed : visit::open;
    }
    out = {done.sum.hash, done.sum.closed, done.sum.lasting && done.for_good};
    return true;
  }

  variable_visitor visitor_;
  small_stack<step> path_;
  small_stack<cell *> visited_;
};

/// Whether \p term is resolved as far as `cached_hash` needs.
inline bool is_flat(word term) { return !term.is(shape::compound) || term.as<cell>()->ground; }

[[gnu::noinline]] inline summary survey(word term, variable_visitor visitor = {}) {
  return surveyor(visitor).run(term);
}

inline u64 hash_term(word term) {
  term = resolve(term);
  return is_flat(term) ? cached_hash(term) : survey(term).hash;
}

inline void for_each_variable(word term, variable_visitor visitor) {
  term = resolve(term);
  if (term.is(shape::variable))
    visitor.call(visitor.context, *term.as<variable_cell>());
  else if (!is_flat(term))
    survey(term, visitor);
}

/// Whether \p term holds no unbound variable at present.
inline bool is_closed(word term) {
  term = resolve(term);
  return is_flat(term) ? !term.is(shape::variable) : survey(term).closed;
}

/// The occurs check, for a resolved \p term other than \p variable itself.
inline bool occurs(const variable_cell &variable, word term) {
  if (is_flat(term))
    return false;
  bool found = false;
  auto look = [&](const variable_cell &each) { found = found || &each == &variable; };
  survey(term, variable_visitor::of(look));
  return found;
}

/// Whether two resolved cells that are no variables agree, leaving aside their arguments.
inline bool same_root(const cell &a, const cell &b) {
  if (a.what != b.what || (a.ground && b.ground && a.hash != b.hash))
    return false;
  if (a.what == shape::compound)
    return static_cast<const compound_cell &>(a).functor ==
           static_cast<const compound_cell &>(b).functor;
  if (a.what == shape::integer)
    return true; // An integer is its own hash.
  const auto &left = static_cast<const box_cell &>(a);
  const auto &right = static_cast<const box_cell &>(b);
  return left.type == right.type && left.type->same(left, right);
}

/// Walks two terms side by side. Where they differ and one is an unbound variable, `meet` is
/// given that variable and the other side, and says whether to go on.
template <class Meet>
bool pair_up(word first, word second, Meet meet) {
  struct pair {
    u64 a, b;
  };
  small_stack<pair> pending;
  memo paired;
  std::size_t branchings = 0;
  // Only a long walk pays for remembering where it has been.
  const auto is_new = [&](word a, word b) {
    return a.as<compound_cell>()->functor->arity == 1 || ++branchings < 1024 ||
           std::exchange(paired(a, b), a).is_empty();
  };
  for (pair next{first.bits, second.bits};; next = pending.pop()) {
    word a = resolve({next.a});
    word b = resolve({next.b});
    if (b.is(shape::variable))
      std::swap(a, b);
    if (a.bits != b.bits) {
      if (a.is(shape::variable)
              ? !meet(*a.as<variable_cell>(), b)
              : !a.is_cell() || !b.is_cell() || !same_root(*a.as<cell>(), *b.as<cell>()))
        return false;
      if (a.is(shape::compound) && is_new(a, b))
        for (unsigned i = a.as<compound_cell>()->functor->arity; i-- > 0;)
          pending.push({a.as<compound_cell>()->arguments()[i].bits,
                        b.as<compound_cell>()->arguments()[i].bits});
    }
    if (pending.empty())
      return true;
  }
}

[[gnu::noinline]] inline bool same_cells(word a, word b) {
  return pair_up(a, b, [](const variable_cell & /*variable*/, word /*other*/) { return false; });
}

inline bool same_values(word a, word b) {
  a = resolve(a);
  b = resolve(b);
  return a.bits == b.bits ||
         (a.is_cell() && b.is_cell() && !a.is(shape::variable) && same_cells(a, b));
}

CHR_DETAIL_INLINE bool same_term(word a, word b) { return a.bits == b.bits || same_values(a, b); }

/// Whether some binding of their variables would make two terms identical. It leaves none.
[[gnu::noinline]] inline bool unifiable(word a, word b) {
  struct unbound {
    variable_cell *at;
    std::uint64_t range;
  };
  struct trial : small_stack<unbound> {
    void save(variable_cell &variable) { push({&variable, variable.range.bits()}); }
    ~trial() {
      for (; !empty(); pop()) {
        top().at->value = {};
        top().at->range = domain::from_bits(top().range);
        top().at->undoable = false;
      }
    }
  } changed;
  return pair_up(a, b, [&changed](variable_cell &variable, word other) {
    if (other.is(shape::variable)) {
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
    if (const word copy = term.is(shape::compound) ? copied(term) : term; !copy.is_empty())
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
