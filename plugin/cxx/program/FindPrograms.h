// Finds the declarations of a translation unit that hold a `chr::program`, and their values.
#pragma once

#include "cxx/Compat.h"

#include <memory>
#include <string>
#include <vector>

namespace chrconf::cxx {

/// One `chr::program` that a declaration holds.
struct ProgramDecl {
  /// A variable, or a function that returns the program and that nothing calls.
  const clang::DeclaratorDecl *Owner = nullptr;
  std::string Path; ///< The access path from the owner to the program, as in `.rules[1]`.
  const clang::CXXRecordDecl *Class = nullptr;
  std::shared_ptr<const clang::APValue> Value; ///< Null if it cannot be known.
  /// Why the program cannot be checked; empty if it can. If there is a `Value` too, it is only the
  /// initial value of a variable that may change.
  std::string Problem;

  /// Whether the owner is made from a template.
  bool isInstance() const;
  /// The owner's name. With \p Qualified, and for an instance, it has its scopes and arguments.
  std::string label(bool Qualified) const;
};

/// Returns the declared programs in source order. In a file without the DSL, this costs one name
/// look-up.
std::vector<ProgramDecl> findPrograms(clang::ASTContext &Context);

} // namespace chrconf::cxx
