// Converts between text and the terms that hold it: atoms, strings, numbers and lists.
#pragma once

#include "prolog/solve/Interpreter.h"

namespace chrconf::prolog {

enum class TextForm : uint8_t { Atom, String, Codes, Chars };

/// The text of an atomic term, or of a list of codes or characters. Anything else is an error.
std::string textOf(Interpreter &P, const Term &T);
Term textAs(Interpreter &P, TextForm Form, const std::string &Text);

} // namespace chrconf::prolog
