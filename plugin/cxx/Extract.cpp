#include "cxx/Extract.h"

#include "cxx/program/Library.h"

namespace chrconf::cxx {

std::vector<std::shared_ptr<const Program>> extractPrograms(clang::ASTContext &Context) {
  if (!Context.getLangOpts().CPlusPlus20 || Context.getDiagnostics().hasUncompilableErrorOccurred())
    return {};
  std::vector<Declared> Declarations = discover(Context);
  if (Declarations.empty())
    return {};
  return Library(Context, std::move(Declarations)).build();
}

} // namespace chrconf::cxx
