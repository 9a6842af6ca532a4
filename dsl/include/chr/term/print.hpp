// Terms and values as text. The stream is a template parameter, so <ostream> is not needed here.
#pragma once

#include "walk.hpp"

namespace chr::detail {

inline std::string variable_name(const variable_cell &variable) {
  if (variable.number == 0)
    return "_G" + std::to_string(variable.created_at);
  const buffer<std::string> &names = variable.home->names;
  return variable.number <= names.size() && !names[variable.number - 1].empty()
             ? names[variable.number - 1]
             : "_" + std::to_string(variable.number);
}

inline std::string term_text(word root) {
  struct step {
    compound_cell *at;
    unsigned next;
  };
  buffer<step> path;
  std::string text;
  const auto enter = [&](word term) {
    term = resolve(term);
    if (const layout::symbol *functor = functor_of(term))
      text += functor->name;
    else if (term.is(cell_kind::variable))
      text += variable_name(*term.as<variable_cell>());
    else if (holds<std::int64_t>(term))
      text += std::to_string(value_of<std::int64_t>(term));
    else
      text += term.is_empty() ? "<empty>" : "<value>";
    if (term.is(cell_kind::compound))
      path.push_back({term.as<compound_cell>(), 0});
  };
  for (enter(root); !path.empty();) {
    step &top = path.back();
    if (top.next == top.at->functor->arity) {
      text += ')';
      path.pop_back();
    } else {
      text += top.next == 0 ? "(" : ", ";
      enter(top.at->arguments()[top.next++]);
    }
  }
  return text;
}

inline std::string quoted_text(std::string_view text) {
  std::string result = "\"";
  for (const char each : text) {
    if (each == '"' || each == '\\' || each == '\n')
      result += '\\';
    result += each == '\n' ? 'n' : each;
  }
  return result + '"';
}

/// Prints a value of the declared type `T`, which may be held as a term.
template <class T, class Stream, class Value>
void print_value(Stream &out, const Value &value) {
  if constexpr (std::is_base_of_v<word, Value>) {
    if constexpr (!std::is_same_v<T, term>)
      if (holds<T>(resolve(value)))
        return print_value<T>(out, value_of<T>(resolve(value)));
    out << term_text(value).c_str();
  } else if constexpr (string_type<T>) {
    out << quoted_text(value).c_str();
  } else if constexpr (std::is_same_v<T, bool>) {
    out << (value ? "true" : "false");
  } else if constexpr (std::is_same_v<T, char>) {
    out << '\'' << value << '\'';
  } else if constexpr (integer_type<T>) {
    out << +value;
  } else if constexpr (requires { out << value; }) {
    out << value;
  } else if constexpr (std::is_enum_v<T>) {
    out << +static_cast<std::underlying_type_t<T>>(value);
  } else {
    out << "<value>";
  }
}

} // namespace chr::detail
