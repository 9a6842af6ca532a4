// The C++ front end: from Clang's AST to the CHR programs of a translation unit.
#pragma once

#include "ir/Program.h"

namespace clang {
class ASTContext;
} // namespace clang

namespace chrconf::cxx {

/// Every constant `chr::program` of a translation unit that has been parsed to its end.
///
/// Each program comes once, however often it is copied, and after the modules that it includes.
/// A program whose value cannot be known has a `Gap` and no rules. Code with compile errors gives
/// no programs. `Location::Handle` is a raw `clang::SourceLocation`, possibly within a macro.
///
/// It emits no diagnostic and leaves the generated code alone. The programs' `Evaluator` and
/// `Editor` read the AST: use them only on this thread, and while \p Context lives.
std::vector<std::shared_ptr<const Program>> extractPrograms(clang::ASTContext &Context);

} // namespace chrconf::cxx
