// How terms are represented: tagged words, the counted cells that they point to, and the heap
// that recycles a solver's cells. Terms are finite trees, so counting frees every one of them.
#pragma once

#include "buffer.hpp"
#include "domain.hpp"
#include <chr/dsl/describe.hpp>

#include <new>
#include <utility>

// Marks the small steps that a specialised rule is made of.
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

/// An atom of a store. Slots are used again, and ids never are.
struct atom_ref {
  u64 id;
  u32 slot;
  u32 table;
};

class heap;

enum class shape : unsigned char { variable, compound, integer, box };

/// What a walk in progress has found out about a compound.
enum class visit : unsigned char { none, open, closed };

struct cell {
  heap *home; ///< Null if no solver made the cell. It may then be shared by threads.
  u64 hash;   ///< Of a compound, valid if it is ground or visited.
  u32 owners;
  shape what;
  bool ground; ///< No rollback can bring an unbound variable back into it.
  visit seen = visit::none;
};

/// A term that something else keeps alive. By its low bits it is an integer of 63 bits (1), a
/// functor without arguments (10), or a cell (00).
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
  CHR_DETAIL_INLINE bool is(shape what) const { return is_cell() && as<cell>()->what == what; }

  template <class T>
  T *as() const {
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the word is a tagged pointer.
    return reinterpret_cast<T *>(static_cast<std::uintptr_t>(bits & ~u64{3}));
  }
};

struct variable_cell : cell {
  word value;             ///< Empty while it is unbound.
  domain range;           ///< What it may be bound to.
  u64 born = 0;           ///< By its solver's clock.
  u32 number = 0;         ///< Of a user's variable, from 1. Rules make variables without one.
  unsigned char rank = 0; ///< Bounds the length of the chains that lead here.
  bool undoable = false;  ///< Its binding may yet be taken back.
  buffer<atom_ref> watchers;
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

/// Outlives its solver for as long as one of its cells does.
class heap {
public:
  static constexpr unsigned pooled_arities = 8;

  buffer<std::string> names; ///< Of the user's variables, by number less one.

  CHR_DETAIL_INLINE variable_cell *take_variable() {
    variable_cell *at =
        variables_.size != 0 ? static_cast<variable_cell *>(variables_.pop()) : new variable_cell{};
    ++users_;
    return at;
  }

  void *take_compound(unsigned arity) {
    void *at = arity < pooled_arities && compounds_[arity].size != 0
                   ? compounds_[arity].pop()
                   : ::operator new(compound_bytes(arity));
    ++users_;
    return at;
  }

  void give_back(variable_cell *at) {
    at->watchers.clear();
    if (variables_.is_full() || at->watchers.capacity() > 16)
      delete at;
    else
      variables_.push(at);
    leave();
  }

  void give_back(compound_cell *at, unsigned arity) {
    if (arity >= pooled_arities || compounds_[arity].is_full())
      ::operator delete(at);
    else
      compounds_[arity].push(at);
    leave();
  }

  /// The solver calls this once, when it ends.
  void leave() {
    if (--users_ == 0)
      dispose();
  }

  static std::size_t compound_bytes(unsigned arity) {
    return sizeof(compound_cell) + arity * sizeof(word);
  }

private:
  /// Free cells, linked through `hash`.
  struct spares {
    cell *top = nullptr;
    unsigned size = 0;

    bool is_full() const { return size == 1024; }
    void push(cell *at) {
      at->hash = word::of(std::exchange(top, at)).bits;
      ++size;
    }
    cell *pop() {
      --size;
      return std::exchange(top, word{top->hash}.as<cell>());
    }
  };

  [[gnu::noinline]] void dispose() {
    while (variables_.size != 0)
      delete static_cast<variable_cell *>(variables_.pop());
    for (spares &list : compounds_)
      while (list.size != 0)
        ::operator delete(list.pop());
    delete this;
  }

  std::size_t users_ = 1;
  spares variables_;
  spares compounds_[pooled_arities];
};

inline void retain_cell(cell *at) {
  if (at->home != nullptr)
    ++at->owners;
  else
    __atomic_add_fetch(&at->owners, 1, __ATOMIC_RELAXED);
}

CHR_DETAIL_INLINE void retain(word term) {
  if (term.is_cell())
    retain_cell(term.as<cell>());
}

/// Gives up one share of \p term, and says whether it was the last.
CHR_DETAIL_INLINE bool disown(word term) {
  if (!term.is_cell())
    return false;
  cell *at = term.as<cell>();
  if (at->home != nullptr)
    return --at->owners == 0;
  return __atomic_sub_fetch(&at->owners, 1, __ATOMIC_ACQ_REL) == 0;
}

/// Frees \p first and all that only it owns. The cells to free are linked through `hash`.
[[gnu::noinline]] inline void destroy(cell *first) {
  first->hash = 0;
  for (cell *pending = first; pending != nullptr;) {
    cell *at = std::exchange(pending, word{pending->hash}.as<cell>());
    const auto drop = [&pending](word child) {
      if (disown(child))
        child.as<cell>()->hash = word::of(std::exchange(pending, child.as<cell>())).bits;
    };
    if (at->what == shape::variable) {
      drop(static_cast<variable_cell *>(at)->value);
      at->home->give_back(static_cast<variable_cell *>(at));
    } else if (at->what == shape::compound) {
      auto *compound = static_cast<compound_cell *>(at);
      const unsigned arity = compound->functor->arity;
      for (unsigned i = 0; i < arity; ++i)
        drop(compound->arguments()[i]);
      if (at->home != nullptr)
        at->home->give_back(compound, arity);
      else
        ::operator delete(compound);
    } else if (at->what == shape::integer) {
      delete static_cast<integer_cell *>(at);
    } else {
      static_cast<box_cell *>(at)->type->destroy(static_cast<box_cell *>(at));
    }
  }
}

inline void release_cell(cell *at) {
  if (disown(word::of(at)))
    destroy(at);
}

CHR_DETAIL_INLINE void release(word term) {
  if (term.is_cell())
    release_cell(term.as<cell>());
}

/// A word with a share of its cell.
struct owned : word {
  owned() = default;
  CHR_DETAIL_INLINE owned(word shared) : word(shared) { retain(shared); }
  CHR_DETAIL_INLINE owned(const owned &other) : word(other) { retain(other); }
  owned(owned &&other) noexcept : word(other.take()) {}
  CHR_DETAIL_INLINE ~owned() { release(*this); }

  owned &operator=(owned other) noexcept {
    std::swap(bits, other.bits);
    return *this;
  }

  static owned adopt(word share) {
    owned result;
    result.bits = share.bits;
    return result;
  }

  /// Hands the share to the caller.
  word take() { return {std::exchange(bits, empty_bits)}; }
};

/// Follows bindings.
CHR_DETAIL_INLINE word resolve(word term) {
  while (term.is(shape::variable) && !term.as<variable_cell>()->value.is_empty())
    term = term.as<variable_cell>()->value;
  return term;
}

} // namespace chr::detail
