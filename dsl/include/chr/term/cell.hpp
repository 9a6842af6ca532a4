// How terms are represented: tagged words, the reference-counted cells that they point to, and the
// heap that recycles a solver's cells. Terms are finite trees, so counting frees every one of them.
#pragma once

#include "buffer.hpp"
#include "domain.hpp"
#include "exchange.hpp"
#include <chr/dsl/describe.hpp>

#include <new>
#include <utility>

// Forces the inlining of the small functions that a specialised rule is made of.
#if defined(__OPTIMIZE__)
#define CHR_DETAIL_INLINE [[gnu::always_inline]] inline
#else
#define CHR_DETAIL_INLINE inline
#endif

namespace chr::detail {

using u32 = std::uint32_t;
using u64 = std::uint64_t;

constexpr u64 mix(u64 seed, u64 value) {
  const u64 product = (seed ^ value) * 0x9E3779B97F4A7C15ULL;
  return product ^ (product >> 29U);
}

/// Refers to a stored atom. Slots are reused and ids never are, so the id shows whether the slot
/// still holds that atom.
struct atom_ref {
  u64 id;
  u32 slot;
  u32 table;
};

class heap;

enum class cell_kind : unsigned char { variable, compound, integer, box };

/// What a walk in progress has found out about a compound.
enum class visit : unsigned char { none, has_variables, ground_now };

struct cell {
  heap *home; ///< Null if no solver made the cell. It may then be shared by threads.
  u64 hash;   ///< For a compound, it is valid only if that is ground or visited.
  u32 references;
  cell_kind what;
  bool ground; ///< It holds no unbound variable, and no rollback can change that.
  visit seen = visit::none;
};

/// A term, as a tagged word that does not own its cell. By its low bits it is an integer of 63 bits
/// (1), a functor without arguments (10), or a pointer to a cell (00).
struct word {
  static constexpr u64 empty_bits = 2;
  u64 bits = empty_bits;

  static word of(const cell *at) { return {reinterpret_cast<std::uintptr_t>(at)}; }
  static word of(const layout::symbol *name) {
    return {reinterpret_cast<std::uintptr_t>(name) | 2U};
  }

  bool is_empty() const { return bits == empty_bits; }
  bool is_small() const { return (bits & 1U) != 0; }
  bool is_cell() const { return (bits & 3U) == 0; }
  CHR_DETAIL_INLINE bool is(cell_kind what) const { return is_cell() && as<cell>()->what == what; }

  template <class T>
  T *as() const {
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the word is a tagged pointer.
    return reinterpret_cast<T *>(static_cast<std::uintptr_t>(bits & ~u64{3}));
  }
};

struct variable_cell : cell {
  word value;             ///< Empty while it is unbound.
  domain range;           ///< What it may be bound to.
  u64 created_at = 0;     ///< When it was made, by its solver's clock.
  u32 number = 0;         ///< From 1 for a user's variable, and 0 for one that a rule made.
  unsigned char rank = 0; ///< For union by rank: it bounds the chains of bindings that lead here.
  bool undoable = false;  ///< Its binding may yet be taken back.
  buffer<atom_ref> suspensions; ///< The atoms to wake when it is bound or narrowed.
};

/// Its arguments follow it in memory.
struct compound_cell : cell {
  const layout::symbol *functor;

  word *arguments() { return reinterpret_cast<word *>(this + 1); }
};

struct integer_cell : cell {
  std::int64_t value;
};

/// The value of a `logical<T>` that is no integer.
struct box_cell : cell {
  struct methods {
    bool (*same)(const box_cell &, const box_cell &);
    void (*destroy)(box_cell *);
  };
  const methods *type;
};

/// Allocates and recycles a solver's cells. It outlives the solver for as long as one of its cells
/// does.
class heap {
public:
  static constexpr unsigned pooled_arities = 8;

  buffer<std::string> names; ///< The names of the user's variables, by number minus one.

  CHR_DETAIL_INLINE variable_cell *take_variable() {
    variable_cell *at =
        variables_.size != 0 ? static_cast<variable_cell *>(variables_.pop()) : new variable_cell{};
    ++references_;
    return at;
  }

  void *take_compound(unsigned arity) {
    void *at = arity < pooled_arities && compounds_[arity].size != 0
                   ? compounds_[arity].pop()
                   : ::operator new(compound_bytes(arity));
    ++references_;
    return at;
  }

  void recycle(variable_cell *at) {
    at->suspensions.clear();
    if (variables_.is_full() || at->suspensions.capacity() > 16)
      delete at;
    else
      variables_.push(at);
    release_heap();
  }

  void recycle(compound_cell *at, unsigned arity) {
    if (arity >= pooled_arities || compounds_[arity].is_full())
      ::operator delete(at);
    else
      compounds_[arity].push(at);
    release_heap();
  }

  /// Drops one reference to the heap. The solver holds one, and so does each cell in use.
  void release_heap() {
    if (--references_ == 0)
      dispose();
  }

  static std::size_t compound_bytes(unsigned arity) {
    return sizeof(compound_cell) + arity * sizeof(word);
  }

private:
  /// Free cells, linked through `hash`.
  struct free_list {
    cell *top = nullptr;
    unsigned size = 0;

    bool is_full() const { return size == 1024; }
    void push(cell *at) {
      at->hash = word::of(detail::exchange(top, at)).bits;
      ++size;
    }
    cell *pop() {
      --size;
      return detail::exchange(top, word{top->hash}.as<cell>());
    }
  };

  [[gnu::noinline]] void dispose() {
    while (variables_.size != 0)
      delete static_cast<variable_cell *>(variables_.pop());
    for (free_list &list : compounds_)
      while (list.size != 0)
        ::operator delete(list.pop());
    delete this;
  }

  std::size_t references_ = 1;
  free_list variables_;
  free_list compounds_[pooled_arities];
};

inline void retain_cell(cell *at) {
  if (at->home != nullptr)
    ++at->references;
  else
    __atomic_add_fetch(&at->references, 1, __ATOMIC_RELAXED);
}

CHR_DETAIL_INLINE void retain(word term) {
  if (term.is_cell())
    retain_cell(term.as<cell>());
}

/// Drops one reference to the cell of \p term, and returns whether it was the last.
CHR_DETAIL_INLINE bool drop_reference(word term) {
  if (!term.is_cell())
    return false;
  cell *at = term.as<cell>();
  if (at->home != nullptr)
    return --at->references == 0;
  return __atomic_sub_fetch(&at->references, 1, __ATOMIC_ACQ_REL) == 0;
}

/// Frees \p first and all that only it owns. The cells to free are linked through `hash`.
[[gnu::noinline]] inline void destroy(cell *first) {
  first->hash = 0;
  for (cell *pending = first; pending != nullptr;) {
    cell *at = detail::exchange(pending, word{pending->hash}.as<cell>());
    const auto drop = [&pending](word child) {
      if (drop_reference(child))
        child.as<cell>()->hash = word::of(detail::exchange(pending, child.as<cell>())).bits;
    };
    if (at->what == cell_kind::variable) {
      drop(static_cast<variable_cell *>(at)->value);
      at->home->recycle(static_cast<variable_cell *>(at));
    } else if (at->what == cell_kind::compound) {
      auto *compound = static_cast<compound_cell *>(at);
      const unsigned arity = compound->functor->arity;
      for (unsigned i = 0; i < arity; ++i)
        drop(compound->arguments()[i]);
      if (at->home != nullptr)
        at->home->recycle(compound, arity);
      else
        ::operator delete(compound);
    } else if (at->what == cell_kind::integer) {
      delete static_cast<integer_cell *>(at);
    } else {
      static_cast<box_cell *>(at)->type->destroy(static_cast<box_cell *>(at));
    }
  }
}

inline void release_cell(cell *at) {
  if (drop_reference(word::of(at)))
    destroy(at);
}

CHR_DETAIL_INLINE void release(word term) {
  if (term.is_cell())
    release_cell(term.as<cell>());
}

/// A word that owns one reference to its cell.
struct owned : word {
  owned() = default;
  CHR_DETAIL_INLINE owned(word shared) : word(shared) { retain(shared); }
  CHR_DETAIL_INLINE owned(const owned &other) : word(other) { retain(other); }
  owned(owned &&other) noexcept : word(other.take()) {}
  CHR_DETAIL_INLINE ~owned() { release(*this); }

  owned &operator=(owned other) noexcept {
    swap_values(bits, other.bits);
    return *this;
  }

  static owned adopt(word share) {
    owned result;
    result.bits = share.bits;
    return result;
  }

  /// Hands the reference to the caller.
  word take() { return {detail::exchange(bits, empty_bits)}; }
};

/// Follows bindings.
CHR_DETAIL_INLINE word resolve(word term) {
  while (term.is(cell_kind::variable) && !term.as<variable_cell>()->value.is_empty())
    term = term.as<variable_cell>()->value;
  return term;
}

} // namespace chr::detail
