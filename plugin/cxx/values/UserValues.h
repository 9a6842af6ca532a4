// Values of users' types: samples for counterexamples, constants of rules, results of functions.
//
// The IR treats different opaque literals as different values. So a value gets a new literal only
// if the type's own `==` shows that it differs from every earlier literal of that type.
#pragma once

#include "cxx/values/ConstantEvaluator.h"
#include "cxx/values/Types.h"

namespace chrconf::cxx {

class UserValues {
public:
  UserValues(clang::ASTContext &Context, TypeTable &Types)
      : Context(Context), Types(Types), Evaluator(Context) {}

  /// A few values of an opaque type, spelled as a user can type them. There may be none.
  Terms samples(const Type &Ty) { return knownValues(Ty).Samples; }
  /// Further values, whose members are at or next to the given literals.
  Terms samplesNear(const Type &Ty, const Terms &Constants);
  /// Returns the literal for a value of any type, or null if it cannot be shown to differ from all
  /// the other literals.
  Term literal(const clang::APValue &Value, clang::QualType Ty);
  /// The same for a value that only a query holds. It is null wherever making the literal could
  /// keep another value from getting one, so that no verdict depends on the queries.
  Term toldLiteral(const clang::APValue &Value, clang::QualType Ty);
  /// Returns a term for a value of an opaque type: its literal if it can have one, or else an
  /// uninterpreted call without arguments.
  Term constant(const clang::APValue &Value, const Type &Ty);
  /// The reverse of `literal`, if Clang's evaluator can work with the value.
  std::optional<clang::APValue> value(const Term &Literal, clang::QualType Ty);

  /// Models the member \p Field of \p Object as an uninterpreted function of the object. Returns
  /// null if the object's value does not determine it, as for a pointer or a mutable member.
  Term project(const Term &Object, const clang::FieldDecl &Field);
  /// Models the length of a string as an uninterpreted function of it.
  Term lengthOf(const Term &Text);
  /// Evaluates a call that `project` or `lengthOf` made. Returns null unless its argument is a
  /// literal.
  Term evaluateProjection(const Term &Call);

  /// Whether the comparisons of \p Ty are a total order, in which `==` is equality: its `<=>` is
  /// defaulted, and its members are integers, enums, strings or other such types.
  bool isTotallyOrdered(clang::QualType Ty) const;
  /// Evaluates a call of `SourceEvaluator::Less` on literals of such a type, or returns null.
  Term evaluateOrder(const Term &Call);

  /// Returns a digest that changes whenever the samples of an opaque type, or the equality of its
  /// values, may have changed.
  std::string digest(const Type &Ty);

private:
  /// A value and its C++ spelling. The evaluator cannot make some values of the standard library,
  /// so `Value` has stand-ins: a view for a `std::string`, and the array of its elements for a
  /// sequence.
  struct SpelledValue {
    std::string Spelling;
    clang::APValue Value;
  };
  struct KnownValues {
    std::vector<SpelledValue> Literals;
    Terms Samples;
  };
  /// Gives the scalars of a sample the values `Next`, `Next + Step` and so on.
  struct ScalarGenerator {
    int Next = 0;
    int Step = 0;
    int Left = 64;
    Name Text; ///< If not empty, the value of every string.
  };

  KnownValues &knownValues(const Type &Ty);
  const clang::APValue *find(const Term &Literal);
  Term sample(KnownValues &Known, const Type &Ty, ScalarGenerator Scalars);
  Term intern(KnownValues &Known, SpelledValue Candidate, const Type &Ty);

  // Samples.cpp
  std::optional<SpelledValue> make(clang::QualType Ty, ScalarGenerator &Scalars);
  std::optional<SpelledValue> makeScalar(clang::QualType Ty, int Number, Name Text);
  std::optional<SpelledValue> makeAggregate(clang::QualType Ty, ScalarGenerator &Scalars);
  std::optional<SpelledValue> makeSequence(clang::QualType Ty, ScalarGenerator &Scalars);
  std::optional<SpelledValue> construct(const clang::CXXConstructorDecl &Constructor,
                                        ScalarGenerator &Scalars);

  // Equality.cpp
  /// The `==` of a class, if there is just one that takes two values of it.
  const clang::FunctionDecl *equality(clang::QualType Ty) const;
  /// Whether the `==` of \p Ty tells apart any two values whose members differ.
  bool hasMemberwiseEquality(clang::QualType Ty) const;
  std::optional<bool> equal(const clang::APValue &A, const clang::APValue &B, clang::QualType Ty);
  std::optional<bool> equalObjects(const clang::APValue &A, const clang::APValue &B,
                                   clang::QualType Ty);

  // Ordering.cpp
  /// The sign of `A <=> B`, for a type that `isTotallyOrdered`.
  std::optional<int> order(const clang::APValue &A, const clang::APValue &B, clang::QualType Ty);

  std::optional<clang::APValue> run(const clang::FunctionDecl &Callee,
                                    llvm::ArrayRef<clang::APValue> Args);
  bool hasStandIns(clang::QualType Ty) const;
  /// Spells \p Value for a message. Different values may get the same spelling.
  std::string spell(const clang::APValue &Value, clang::QualType Ty);

  clang::ASTContext &Context;
  TypeTable &Types;
  ConstantEvaluator Evaluator;
  std::map<Name, KnownValues> ValuesByType;
  std::map<std::string, std::string>
      UninterpretedConstants; ///< The constants that are calls, by spelling.
  std::map<Name, const clang::FieldDecl *> Projections;
  llvm::DenseMap<const clang::FunctionDecl *, bool> Runnable;
};

/// The types of the elements of a `std::tuple`, or of the first one of a `std::vector` or
/// `std::optional`. Empty for any other type.
llvm::SmallVector<clang::QualType, 2> sequenceElements(clang::QualType Ty);
/// Whether \p Class is one of the standard library that is made and compared member by member.
bool isStdRecord(const clang::CXXRecordDecl &Class);

} // namespace chrconf::cxx
