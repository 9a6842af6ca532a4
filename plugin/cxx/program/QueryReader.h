// Reads the arguments of `tell` and `post` as the goals of a query, as far as they are constant.
#pragma once

#include "cxx/program/SymbolTable.h"

namespace chrconf::cxx {

class QueryReader {
public:
  QueryReader(SymbolTable &Symbols, const Program &Source)
      : Symbols(Symbols), Source(Source), Evaluator(Symbols.Context) {}

  /// The constraint of an atom of the type \p Goal. Null if it is no atom of the program.
  const Constraint *constraintOf(clang::QualType Goal) const;
  /// The query, in the form of `Usage::Queries`. An equation that cannot be read is left out.
  Terms read(llvm::ArrayRef<const clang::Expr *> Goals);

private:
  Term goal(const clang::Expr &Written);
  /// An atom or a compound, which has the given type. \p Written is null if only that is known.
  Term application(const clang::Expr *Written, clang::QualType Ty, unsigned Depth);
  Term argument(const clang::Expr *Written, clang::QualType Ty, const Parameter &Taken,
                unsigned Depth);
  Term constant(const clang::Expr &Written, const Type &Wanted);
  Term unknown(const clang::Expr *Written, const Type &Ty, bool Ground);

  SymbolTable &Symbols;
  const Program &Source;
  ConstantEvaluator Evaluator;
  /// The query's variables that stand for variables of C++.
  std::vector<std::pair<const clang::ValueDecl *, Term>> Named;
  VarId NextVariable = 0;
  unsigned NodesLeft = 0;
};

} // namespace chrconf::cxx
