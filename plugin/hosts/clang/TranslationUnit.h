// What all three hosts do with a translation unit: find its programs, check them, and keep the
// findings that the user wants to see.
#pragma once

#include "hosts/shared/Configuration.h"
#include "report/Format.h"

#include "clang/Basic/SourceLocation.h"

#include <functional>

namespace clang {
class ASTContext;
class DiagnosticBuilder;
class Preprocessor;
} // namespace clang

namespace chrconf::hosts {

struct CheckPolicy {
  report::Format Output = report::Format::Text;
  bool Analyze = true;      ///< If false, a report holds only its program.
  bool WarningFlags = true; ///< Whether the compiler's -w and -Werror apply.
  /// Whether a suppression comment removes a finding. If not, it only sets `IsHidden`.
  bool Comments = true;
  bool SystemHeaders = false;
  /// If set, it is used to tell the user's headers from system headers within CMake's precompiled
  /// header.
  clang::Preprocessor *Input = nullptr;
  /// Whether a program is reported elsewhere, so that it need not be checked. May be empty.
  std::function<bool(const std::shared_ptr<const Program> &)> IsReportedElsewhere;
};

/// One report for each of the user's programs. It never throws: a failure of chrconf itself becomes
/// a finding. The findings have yet to be arranged.
std::vector<report::Report> checkTranslationUnit(clang::ASTContext &Context,
                                                 const Configuration &Config,
                                                 const CheckPolicy &Policy);

inline clang::SourceLocation sourceLocation(const Location &Loc) {
  return clang::SourceLocation::getFromRawEncoding(
      static_cast<clang::SourceLocation::UIntTy>(Loc.Handle));
}

void addFixIts(const clang::DiagnosticBuilder &Note, const SourceEditor::Insertions &Fix);

} // namespace chrconf::hosts
