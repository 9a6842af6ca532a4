// Finds how to spell a program's symbols and constants so that they compile within its declaration.
#pragma once

#include "cxx/program/SymbolTable.h"

#include <set>

namespace chrconf::cxx {

/// A method returns an empty string if no spelling is sure to compile.
class NameSpeller {
public:
  /// \p Initializer is the initializer of \p Owner, or null. \p Used holds the symbols of the
  /// program and its modules.
  NameSpeller(const SymbolTable &Symbols, const clang::Decl &Owner, const clang::Expr *Initializer,
              const std::set<const Symbol *> &Used);

  std::string variable(Name Text) const;
  /// \p Kind is the name of the DSL's template: "constraint", "functor" or "function".
  std::string symbol(llvm::StringRef Kind, const Term &Application) const;
  /// The declaration that `symbol` writes, or null.
  const Symbol *find(llvm::StringRef Kind, const Term &Application) const;
  std::string enumerator(const Type &Ty, Int Value) const;

private:
  std::string spell(const Symbol &Wanted) const;
  std::string lookUp(const Symbol &Wanted) const;

  const SymbolTable &Symbols;
  const clang::Decl &Owner;
  const std::set<const Symbol *> &Used;
  /// For each class, the source text by which the initializer already names an object of it.
  llvm::DenseMap<const clang::Decl *, std::string> Written;
};

} // namespace chrconf::cxx
