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

struct UnitPolicy {
  report::Format Output = report::Format::Text;
  bool Analyze = true;      ///< Without it, reports hold only their programs.
  bool WarningFlags = true; ///< Whether the compiler's -w and -Werror apply.
  bool Comments = true;     ///< Whether suppression comments apply.
  bool SystemHeaders = false;
  /// With it, the user's headers in CMake's precompiled header are told from the system's.
  clang::Preprocessor *Input = nullptr;
  /// Whether a program is reported elsewhere, so that it need not be checked. May be empty.
  std::function<bool(const std::shared_ptr<const Program> &)> IsTaken;
};

/// One report for each of the user's programs. It never throws: a failure of chrconf itself becomes
/// a finding.
std::vector<report::Report> checkUnit(clang::ASTContext &Context, const Configuration &Config,
                                      const UnitPolicy &Policy);

inline clang::SourceLocation sourceLocation(const Location &Loc) {
  return clang::SourceLocation::getFromRawEncoding(
      static_cast<clang::SourceLocation::UIntTy>(Loc.Handle));
}

void addFixIts(const clang::DiagnosticBuilder &Note, const SourceEditor::Insertions &Fix);

} // namespace chrconf::hosts
