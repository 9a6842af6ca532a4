// Where the source languages differ in meaning. The theory, the analysis and the verifier ask for
// one of these properties, and never for the language.
#pragma once

#include <cstdint>

namespace chrconf {

/// The language that a program was written in, and that messages about it use.
enum class Syntax : uint8_t { Cxx, Prolog };

struct Dialect {
  /// Whether an operand that is unbound, no number, or a zero divisor is an error that ends the
  /// run. If not, a goal waits for an unbound operand, and fails in the other two cases.
  bool ArithmeticRaisesErrors;
  /// An operand may be any number or expression, although proofs take it for an integer.
  bool OperandsAreUntyped;
  /// The functions that rules call belong to the language, so a proof need not assume them pure.
  bool FunctionsAreBuiltIn;
  /// A guard can wait until two terms can never be equal.
  bool HasWaitingDisequality;
  /// Adding an atom to the store restricts its variables to the types of their parameters.
  bool VariablesAreTyped;
  /// Declarations may restrict queries in ways that only the evaluator knows.
  bool HasFurtherDeclarations;
  /// A query may hold constants and lists that the program does not declare.
  bool HasOpenSignature;
  /// A query can be written with a NaN or an infinity in it.
  bool HasNonFiniteLiterals;
  /// The width of the integers within terms; 0 if they are unbounded.
  uint8_t TermIntegerBits;
};

inline constexpr Dialect CxxDialect{.ArithmeticRaisesErrors = false,
                                    .OperandsAreUntyped = false,
                                    .FunctionsAreBuiltIn = false,
                                    .HasWaitingDisequality = true,
                                    .VariablesAreTyped = true,
                                    .HasFurtherDeclarations = false,
                                    .HasOpenSignature = false,
                                    .HasNonFiniteLiterals = true,
                                    .TermIntegerBits = 64};

inline constexpr Dialect PrologDialect{.ArithmeticRaisesErrors = true,
                                       .OperandsAreUntyped = true,
                                       .FunctionsAreBuiltIn = true,
                                       .HasWaitingDisequality = false,
                                       .VariablesAreTyped = false,
                                       .HasFurtherDeclarations = true,
                                       .HasOpenSignature = true,
                                       .HasNonFiniteLiterals = false,
                                       .TermIntegerBits = 0};

constexpr const Dialect &dialectOf(Syntax Language) {
  return Language == Syntax::Prolog ? PrologDialect : CxxDialect;
}

} // namespace chrconf
