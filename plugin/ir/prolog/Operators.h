// The operator table that Prolog is read and written with.
#pragma once

#include "ir/Name.h"

#include <array>
#include <unordered_map>

namespace chrconf::prolog {

enum class Fixity : uint8_t { Prefix, Infix, Postfix };

struct Operator {
  int Priority = 0; ///< 0 if there is no such operator.
  int Left = 0;     ///< The highest priority of the left operand.
  int Right = 0;

  explicit operator bool() const { return Priority > 0; }
};

class Operators {
public:
  /// The operators of SWI-Prolog and of its CHR library.
  Operators();

  /// As `op/3`. Returns false, and changes nothing, where that raises an error.
  bool define(int Priority, std::string_view Specifier, Name Symbol);
  /// Adds what `use_module(library(Library))` imports.
  void import(std::string_view Library);
  /// With \p TryOtherSystems, a symbol that is no operator here is looked up among those of SICStus
  /// and ECLiPSe.
  Operator find(Name Symbol, Fixity Where, bool TryOtherSystems = false) const;
  /// A text that is equal for two tables only if they have the same operators.
  std::string text() const;

private:
  explicit Operators(std::string_view Table) { defineAll(Table); }
  void defineAll(std::string_view Table);

  std::unordered_map<Name, std::array<Operator, 3>> Entries;
};

} // namespace chrconf::prolog
