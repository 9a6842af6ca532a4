// Resolves the descriptors that a translation unit's nodes point to: types, symbols and users'
// functions.
#pragma once

#include "cxx/functions/UserFunction.h"
#include "cxx/values/UserValues.h"

namespace chrconf::cxx {

struct Symbol {
  Name Text;
  uint64_t Arity = 0;
  std::vector<Parameter> Parameters; ///< None for a functor.
  /// The `chr::var`, `chr::functor`, `chr::constraint`, `chr::function` or `chr::effect`.
  const clang::ClassTemplateSpecializationDecl *Class = nullptr;
};

/// Resolves each descriptor once, and caches the result. Its methods throw `Unreadable`.
class SymbolTable {
public:
  explicit SymbolTable(clang::ASTContext &Context)
      : Context(Context), Types(Context), Values(Context, Types) {}

  Type type(const clang::VarDecl *Descriptor);
  const Symbol &symbol(const clang::VarDecl *Descriptor);
  const UserFunction &function(const Symbol &Callee, const Type &Result);

  clang::ASTContext &Context;
  TypeTable Types;
  UserValues Values;

private:
  llvm::DenseMap<const clang::VarDecl *, Type> KnownTypes;
  std::map<const clang::VarDecl *, Symbol> KnownSymbols;
  std::map<const Symbol *, UserFunction> Functions;
};

} // namespace chrconf::cxx
