// Values of users' types: samples for counterexamples, constants of rules, results of functions.
//
// Two opaque literals of the IR are different values. So a value becomes one only after the type's
// own `==` has told it from every earlier literal of that type.
#pragma once

#include "cxx/values/Evaluate.h"
#include "cxx/values/Types.h"

namespace chrconf::cxx {

class UserValues {
public:
  UserValues(clang::ASTContext &Context, TypeTable &Types)
      : Context(Context), Types(Types), Interpreter(Context) {}

  /// A few values of an opaque type, spelled as a user can type them. There may be none.
  Terms samples(const Type &Ty) { return catalogue(Ty).Samples; }
  /// Further values, whose members are at or next to the given literals.
  Terms samplesNear(const Type &Ty, const Terms &Constants);
  /// The literal for a value of any type, or null if it cannot be told from all others.
  Term literal(const clang::APValue &Value, clang::QualType Ty);
  /// A value of an opaque type: a literal, or else a call that has no arguments.
  Term constant(const clang::APValue &Value, const Type &Ty);
  /// The reverse of `literal`, if Clang's evaluator can work with the value.
  std::optional<clang::APValue> value(const Term &Literal, clang::QualType Ty);

  /// A member of \p Object, as an uninterpreted function of it. Null if it is no such function.
  Term project(const Term &Object, const clang::FieldDecl &Field);
  /// Likewise the length of a string.
  Term lengthOf(const Term &Text);
  /// The value of what `project` or `lengthOf` gave, on a literal; otherwise null.
  Term evaluateProjection(const Term &Call);

  /// Changes whenever the samples of an opaque type, or the equality of its values, may.
  std::string digest(const Type &Ty);

private:
  /// The evaluator cannot make some values of the standard library, so `Value` has stand-ins: a
  /// view for a `std::string`, and the array of its elements for a sequence.
  struct Specimen {
    std::string Spelling;
    clang::APValue Value;
  };
  struct Catalogue {
    std::vector<Specimen> Literals;
    Terms Samples;
  };
  /// Gives the scalars of a sample the values `Next`, `Next + Step` and so on.
  struct Filler {
    int Next = 0;
    int Step = 0;
    int Left = 64;
    Name Text; ///< For all strings, if it is not empty.
  };

  Catalogue &catalogue(const Type &Ty);
  const clang::APValue *find(const Term &Literal);
  Term sample(Catalogue &Known, const Type &Ty, Filler Leaves);
  Term admit(Catalogue &Known, Specimen Candidate, const Type &Ty);

  // Samples.cpp
  std::optional<Specimen> make(clang::QualType Ty, Filler &Leaves);
  std::optional<Specimen> makeScalar(clang::QualType Ty, int Number, Name Text);
  std::optional<Specimen> makeAggregate(clang::QualType Ty, Filler &Leaves);
  std::optional<Specimen> makeSequence(clang::QualType Ty, Filler &Leaves);
  std::optional<Specimen> construct(const clang::CXXConstructorDecl &Constructor, Filler &Leaves);

  // Equality.cpp
  /// The `==` of a class, if there is just one that takes two values of it.
  const clang::FunctionDecl *equality(clang::QualType Ty) const;
  std::optional<bool> equal(const clang::APValue &A, const clang::APValue &B, clang::QualType Ty);
  std::optional<bool> equalObjects(const clang::APValue &A, const clang::APValue &B,
                                   clang::QualType Ty);

  std::optional<clang::APValue> run(const clang::FunctionDecl &Callee,
                                    llvm::ArrayRef<clang::APValue> Args);
  bool hasStandIns(clang::QualType Ty) const;
  /// \p Value for a reader. Different values may read alike.
  std::string spell(const clang::APValue &Value, clang::QualType Ty);

  clang::ASTContext &Context;
  TypeTable &Types;
  Evaluator Interpreter;
  std::map<Name, Catalogue> Catalogues;
  std::map<std::string, std::string> Unknowns; ///< The constants that are calls, by spelling.
  std::map<Name, const clang::FieldDecl *> Projections;
  llvm::DenseMap<const clang::FunctionDecl *, bool> Runnable;
};

/// The types of the elements of a `std::tuple`, or of the first one of a `std::vector` or
/// `std::optional`. Empty for any other type.
llvm::SmallVector<clang::QualType, 2> sequenceElements(clang::QualType Ty);
/// Whether \p Class is one of the standard library that is made and compared member by member.
bool isStdRecord(const clang::CXXRecordDecl &Class);

} // namespace chrconf::cxx
