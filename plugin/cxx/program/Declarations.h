// Walks the declarations of a translation unit, and finds those of the DSL.
#pragma once

#include "cxx/Compat.h"

namespace chrconf::cxx {

/// Calls \p Visit once on each scope and variable, with the instances of templates, and goes into
/// those for which it returns true. A function's scope lists its variables and lambdas, so no body
/// is read. The standard library is left out.
void forEachDeclaration(clang::ASTContext &Context,
                        llvm::function_ref<bool(const clang::Decl &)> Visit);

/// The class template `chr::Identifier`, or null.
const clang::ClassTemplateDecl *findDslTemplate(clang::ASTContext &Context,
                                                llvm::StringRef Identifier);

} // namespace chrconf::cxx
