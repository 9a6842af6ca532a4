#include "cxx/Extract.h"

#include "cxx/program/ProgramTable.h"

namespace chrconf::cxx {

std::vector<std::shared_ptr<const Program>> extractPrograms(clang::ASTContext &Context) {
  if (!Context.getLangOpts().CPlusPlus20 || Context.getDiagnostics().hasUncompilableErrorOccurred())
    return {};
  std::vector<ProgramDecl> Declarations = findPrograms(Context);
  if (Declarations.empty())
    return {};
  return ProgramTable(Context, std::move(Declarations)).build();
}

} // namespace chrconf::cxx
