// Writes a waiting goal as it stands in its rule, with the present values of the variables.
#pragma once

#include <chr/dsl/linking.hpp>
#include <chr/term/print.hpp>

namespace chr::detail {

/// Enough of a stream for `print_value` to write the built-in types to.
struct text_sink {
  std::string text;

  template <class T>
  requires std::is_arithmetic_v<T> || std::is_same_v<T, const char *> text_sink &
  operator<<(T value) {
    if constexpr (std::is_floating_point_v<T>) {
      char digits[32];
      std::snprintf(digits, sizeof digits, "%g", static_cast<double>(value));
      text += digits;
    } else if constexpr (std::is_integral_v<T> && !std::is_same_v<T, char>) {
      text += std::to_string(value);
    } else {
      text += value;
    }
    return *this;
  }
};

inline std::string leaf_text(const node &at, const std::string *variables) {
  if (at.what == kind::variable)
    return variables[at.bits];
  if (at.what == kind::string)
    return quoted_text(text_of(at));
  if (at.what == kind::floating)
    return (text_sink{} << __builtin_bit_cast(double, at.bits)).text;
  if (at.what == kind::object)
    return "<value>";
  return at.value->is_signed ? std::to_string(static_cast<std::int64_t>(at.bits))
                             : std::to_string(at.bits);
}

/// \p variables has the text of each variable of the rule.
inline std::string goal_text(const node *at, const std::string *variables, bool nested = false) {
  if (at->what == kind::variable || CHR_DETAIL_TRAITS(at->what).in == family::constant)
    return leaf_text(*at, variables);
  const char *name = CHR_DETAIL_TRAITS(at->what).is_operator ? CHR_DETAIL_TRAITS(at->what).spelling
                                                             : at->sym->name;
  const bool infix = CHR_DETAIL_TRAITS(at->what).is_operator && name[0] == ' ';
  std::string inside;
  for (const node *part = at + 1; part != at + at->size; part += part->size)
    inside += (part == at + 1 ? "" : (infix ? name : ", ")) + goal_text(part, variables, infix);
  if (infix)
    return nested ? '(' + inside + ')' : inside;
  return at->what == kind::compound && inside.empty() ? name : name + ('(' + inside + ')');
}

} // namespace chr::detail
