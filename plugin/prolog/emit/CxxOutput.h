// Prolog's output goals in C++: what each prints, and code that prints a term as Prolog does.
#pragma once

#include "prolog/emit/Common.h"

namespace chrconf::prolog {

/// Part of the output. A string stands for fixed text.
struct OutputPiece {
  Term Value;
  bool Quoted = false; ///< It is printed as by `writeq`.
};

std::vector<OutputPiece> printedBy(const Term &Effect);

/// C++ for `prolog_::text(double)` and `prolog_::text(const chr::term &, bool quoted)`.
extern const std::string_view FloatPrinter;
extern const std::string_view TermPrinter;

} // namespace chrconf::prolog
