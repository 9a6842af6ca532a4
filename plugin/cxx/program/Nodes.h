// The value of a `chr::program`, copied out of Clang's constants. The DSL's layout.hpp defines it.
#pragma once

#include "chr/dsl/layout.hpp"
#include "cxx/Compat.h"

#include <string>
#include <vector>

namespace chrconf::cxx {

using NodeKind = chr::layout::kind;

/// Thrown for a part of a program that cannot be read. It becomes a `Program::Gap`.
struct Unreadable {
  std::string Reason;
};

/// Throws `Unreadable` unless \p Holds. The data members of `chr::program` are public, so its value
/// may be malformed.
void requireWellFormed(bool Holds);

struct Node {
  NodeKind What = NodeKind::program;
  unsigned Size = 1;
  const clang::VarDecl *Symbol = nullptr;    ///< A `symbol_of<S>`.
  const clang::VarDecl *ValueType = nullptr; ///< A `type_of<T>`.
  uint64_t Bits = 0;
  bool Ground = false;
  std::string Text;
  clang::SourceLocation TextLoc; ///< Of the literal that `Text` comes from, if there is one.
  const clang::APValue *Object = nullptr;
  clang::QualType ObjectType;

  llvm::SmallVector<const Node *, 4> children() const;
  /// Returns a key that is equal for two subtrees exactly when they are the same module.
  std::string identity() const;
};

/// Returns the nodes of the program \p Value, and throws unless they form one tree within the limit
/// on nesting. The nodes point into \p Value.
std::vector<Node> readNodes(const clang::APValue &Value, const clang::CXXRecordDecl &Class);

/// The member \p Identifier of \p Value, which has the type \p Ty.
const clang::APValue &memberOf(const clang::APValue &Value, clang::QualType Ty,
                               llvm::StringRef Identifier);
uint64_t numberOf(const clang::APValue &Value);
/// The variable that \p Pointer points to or into, or null.
const clang::VarDecl *targetOf(const clang::APValue &Pointer);

} // namespace chrconf::cxx
