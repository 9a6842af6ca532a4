// C++'s types as types of the built-in theory, and the values of those that it computes with.
#pragma once

#include "cxx/Compat.h"
#include "ir/Term.h"

#include <map>
#include <optional>

namespace chrconf::cxx {

class TypeTable {
public:
  explicit TypeTable(clang::ASTContext &Context) : Context(Context) {}

  /// Returns the theory's type for \p Ty, ignoring references and qualifiers. Different C++ types
  /// never share a spelling.
  Type model(clang::QualType Ty);
  /// The C++ type of an enum or an opaque type that `model` gave.
  clang::QualType source(const Type &Ty) const { return Spelled.at(Ty.Spelling); }

  /// An integer, Boolean, enum, float or string view as a literal. Null for any other value.
  Term literal(const clang::APValue &Value, clang::QualType Ty);
  /// The reverse of `literal`, for values that \p Ty can hold. A `std::string` is represented by a
  /// string view, which `literal` can read but which must never be passed to Clang's evaluator.
  std::optional<clang::APValue> value(const Term &Literal, clang::QualType Ty);

  /// A value of an enum, under its name.
  Term enumValue(const Type &Ty, Int Value) const;
  /// Whether \p Ty is an enum for which one of \p Operators may not be the built-in one.
  bool overloads(const Type &Ty, llvm::ArrayRef<clang::OverloadedOperatorKind> Operators) const;
  /// Returns the enumerators of an enum, followed by one value without an enumerator if the enum
  /// can hold one.
  Terms enumSamples(const Type &Ty) const;

  /// The type's name as a user would write it at namespace scope.
  std::string spell(clang::QualType Ty) const;

private:
  Type classify(clang::QualType Ty);
  clang::APValue makeStringView(const std::string &Text, clang::QualType Ty);
  Name uniqueSpelling(clang::QualType Ty);

  clang::ASTContext &Context;
  llvm::DenseMap<const clang::Type *, Type> Known;
  std::map<Name, clang::QualType> Spelled;
};

/// A policy that prints names without source locations and unwritten scopes, which differ between
/// builds.
clang::PrintingPolicy plainPolicy(const clang::ASTContext &Context);

const clang::FieldDecl *findField(const clang::RecordDecl &Class, llvm::StringRef Identifier);
const clang::APValue &element(const clang::APValue &Array, unsigned Index);
/// Returns bytes that are equal for two constants of one type exactly when they have the same
/// representation.
std::string representation(const clang::APValue &Value);

/// Whether \p D is `std::Identifier`.
bool isStd(const clang::NamedDecl *D, llvm::StringRef Identifier);

/// \p Value must have at most 64 bits.
Int toInt(const llvm::APSInt &Value);

/// The characters that a constant pointer points to: \p Size of them, or up to the first null.
std::optional<std::string> readCharacters(const clang::APValue &Pointer,
                                          std::optional<size_t> Size = std::nullopt);

} // namespace chrconf::cxx
