// How the symbols and constants of a program can be written within its declaration.
#pragma once

#include "cxx/program/Vocabulary.h"

#include <set>

namespace chrconf::cxx {

/// Each method gives an empty text if no spelling is sure to compile.
class Names {
public:
  /// \p Initializer is that of \p Owner, or null. \p Used holds the symbols of the program and its
  /// modules.
  Names(const Vocabulary &Words, const clang::Decl &Owner, const clang::Expr *Initializer,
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

  const Vocabulary &Words;
  const clang::Decl &Owner;
  const std::set<const Symbol *> &Used;
  /// How the initializer itself writes an object of each class.
  llvm::DenseMap<const clang::Decl *, std::string> Written;
};

} // namespace chrconf::cxx
