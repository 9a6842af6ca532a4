// Includes Clang's AST, and hides the differences between the supported versions of LLVM.
#pragma once

#include "clang/AST/ASTContext.h"
#include "clang/AST/DeclFriend.h"
#include "clang/AST/DeclTemplate.h"
#include "clang/AST/ExprCXX.h"
#include "llvm/Config/llvm-config.h"

namespace chrconf::cxx::compat {

#if LLVM_VERSION_MAJOR >= 18
inline constexpr auto CompleteObject = clang::CXXConstructionKind::Complete;
#else
inline constexpr auto CompleteObject = clang::CXXConstructExpr::CK_Complete;
#endif

#if LLVM_VERSION_MAJOR >= 18
inline constexpr auto OrdinaryString = clang::StringLiteralKind::Ordinary;
#elif LLVM_VERSION_MAJOR >= 15
inline constexpr auto OrdinaryString = clang::StringLiteral::Ordinary;
#else
inline constexpr auto OrdinaryString = clang::StringLiteral::Ascii;
#endif

inline clang::QualType typeOf(const clang::TagDecl &Tag) {
#if LLVM_VERSION_MAJOR >= 22
  return Tag.getASTContext().getCanonicalTagType(&Tag);
#else
  return Tag.getASTContext().getTagDeclType(&Tag);
#endif
}

/// Whether the function has a `this`.
inline bool hasImplicitObject(const clang::FunctionDecl &Function) {
  const auto *Method = llvm::dyn_cast<clang::CXXMethodDecl>(&Function);
#if LLVM_VERSION_MAJOR >= 18
  return Method != nullptr && Method->isImplicitObjectMemberFunction();
#else
  return Method != nullptr && Method->isInstance();
#endif
}

/// The declaration that a template argument of reference type refers to or into, or null.
inline const clang::ValueDecl *referredDeclaration(const clang::TemplateArgument &Given) {
#if LLVM_VERSION_MAJOR >= 18
  if (Given.getKind() == clang::TemplateArgument::StructuralValue &&
      Given.getAsStructuralValue().isLValue())
    return Given.getAsStructuralValue().getLValueBase().dyn_cast<const clang::ValueDecl *>();
#endif
  return Given.getKind() == clang::TemplateArgument::Declaration ? Given.getAsDecl() : nullptr;
}

} // namespace chrconf::cxx::compat

#if LLVM_VERSION_MAJOR >= 22 && defined(__ELF__)
// An older Clang lacks these symbols. Making them weak lets the plugin load there and report the
// wrong version.
asm(".weak _ZN4llvm11APFloatBase13semIEEEsingleE\n"
    ".weak _ZN4llvm11APFloatBase13semIEEEdoubleE\n"
    ".weak _ZN4llvm11APFloatBase18semPPCDoubleDoubleE");
#endif
