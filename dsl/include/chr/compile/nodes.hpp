// Reading a program's value: the children of nodes, and the constants of users' types.
#pragma once

#include <chr/dsl/fragment.hpp>
#include <chr/dsl/linking.hpp>
#include <chr/engine/typed_table.hpp>

namespace chr::detail {

constexpr unsigned child_count(const node *parent) {
  unsigned count = 0;
  for (const node *at = parent + 1; at != parent + parent->size; at += at->size)
    ++count;
  return count;
}

constexpr unsigned child_offset(const node *parent, unsigned index) {
  unsigned offset = 1;
  for (; index != 0; --index)
    offset += parent[offset].size;
  return offset;
}

constexpr unsigned count_kind(const node *from, const node *to, kind what) {
  unsigned count = 0;
  for (; from != to; ++from)
    count += from->what == what ? 1 : 0;
  return count;
}

template <unsigned Capacity>
struct node_list {
  unsigned at[Capacity]{};
  unsigned size = 0;
};

/// The conditions of a rule's guard or the goals of its body, with `&&` taken apart.
template <unsigned Capacity>
constexpr node_list<Capacity> conjuncts(const node *root, unsigned rule, kind part) {
  node_list<Capacity> found;
  for (unsigned at = rule + 1; at != rule + root[rule].size; at += root[at].size)
    if (root[at].what == part)
      for (unsigned item = at + 1; item != at + root[at].size;) {
        if (root[item].what == kind::logical_and)
          ++item;
        else
          item += root[found.at[found.size++] = item].size;
      }
  return found;
}

template <class Objects>
inline constexpr unsigned object_count = 0;
template <class T>
inline constexpr unsigned object_count<layout::boxed<T>> = 1;
template <unsigned... Index, class... Objects>
inline constexpr unsigned
    object_count<layout::bundle<layout::slot<Index, Objects>...>> = sum({object_count<Objects>...});

/// Calls \p visit with the constant of this number.
template <class T, class Visit>
constexpr void visit_object(const layout::boxed<T> &object, unsigned /*number*/, Visit &visit) {
  visit(object.value);
}
template <class Visit>
constexpr void visit_object(layout::no_objects /*none*/, unsigned /*number*/, Visit & /*visit*/) {}
template <unsigned... Index, class... Objects, class Visit>
constexpr void visit_object(const layout::bundle<layout::slot<Index, Objects>...> &objects,
                            unsigned number, Visit &visit) {
  // After the member that holds the constant, `number` wraps round and stays out of range.
  [[maybe_unused]] const unsigned rests[] = {
      (number < object_count<Objects> ? visit_object(field<Index>(objects), number, visit) : void(),
       number -= object_count<Objects>)...};
}

/// The constant of the node \p at of \p program, or null if it is no `T`.
template <class T, class Program>
constexpr const T *object_at(const Program &program, const node *at) {
  const T *found = nullptr;
  auto take = [&found]<class U>(const U &object) {
    if constexpr (std::is_same_v<T, U>)
      found = &object;
  };
  visit_object(program.objects, count_kind(program.nodes, at, kind::object), take);
  return found;
}

/// Whether two modules are the same. Constants that cannot be compared at compile time count as
/// equal.
template <class Program>
constexpr bool same_module(const Program &program, const node *a, const node *b) {
  bool same = same_nodes(a, b);
  for (unsigned i = 0; same && i != a->size; ++i) {
    if (a[i].what != kind::object)
      continue;
    auto compare = [&]<class T>(const T &first) {
      const T &second = *object_at<T>(program, b + i);
      if (__builtin_constant_p(static_cast<bool>(first == second)))
        same = static_cast<bool>(first == second);
    };
    visit_object(program.objects, count_kind(program.nodes, a + i, kind::object), compare);
  }
  return same;
}

} // namespace chr::detail
