// The declarations of a C++ file: an identifier for each constraint, functor, variable and effect.
#pragma once

#include "prolog/emit/Common.h"

namespace chrconf::prolog {

class CxxFile {
public:
  /// Each of these returns an identifier, and declares it on first use.
  Name constraint(const Constraint &C);
  Name functor(const Functor &F);
  /// \p Definition is a function's parameter list and body.
  Name effect(const std::string &Wanted, const std::string &Definition);
  /// The function that says whether a ground term is an integer.
  Name integerTest();
  /// A function of `x` and `y`, both of the type \p Operand, whose value is \p Result.
  Name binaryFunction(const std::string &Wanted, const std::string &Operand,
                      const std::string &Result);
  /// The identifier of the constraint \p F; empty if it has not been declared.
  Name identifierOf(const Functor &F) const;
  /// Asks for one of the printers of CxxOutput.h.
  void printer(std::string_view Code) { Printers.insert(Code); }
  void variable(Name Identifier) { Variables.insert(Identifier); }

  /// The whole file. \p Members are those of the program, each on lines of its own.
  std::string text(const std::string &Label, const std::string &Members);

private:
  std::string identifier(const std::string &Wanted, const char *Fallback);

  UniqueNames Names;
  std::map<Functor, Name> Constraints;
  std::map<Functor, Name> Functors;
  std::map<std::string, Name> Effects;
  std::set<Name> Variables;
  Name IntegerTest;
  std::map<std::string, Name> BinaryFunctions;
  std::set<std::string_view> Printers;
  std::string ConstraintText;
  std::string FunctorText;
  std::string EffectText;
};

/// \p Text as a string literal.
std::string cxxString(const std::string &Text);

/// Whether a standard header may define \p Word, which starts with a capital, as a macro.
bool mayBeMacro(const std::string &Word);

} // namespace chrconf::prolog
