// Finds what a translation unit tells its solvers, by `tell` and `post`.
#pragma once

#include "cxx/program/FindPrograms.h"
#include "cxx/program/SymbolTable.h"

#include "llvm/ADT/MapVector.h"

namespace chrconf::cxx {

class Tells {
public:
  /// In a file that tells nothing, this reads no function's body.
  explicit Tells(SymbolTable &Symbols);

  /// The use of \p Source, which the declarations \p Copies hold.
  Usage usageOf(const Program &Source, llvm::ArrayRef<const ProgramDecl *> Copies);

private:
  /// The arguments of successive calls on one solver in one function.
  using Goals = std::vector<const clang::Expr *>;
  /// What is told to the solvers of one type.
  struct Told {
    std::vector<clang::QualType> GoalTypes;
    std::vector<Goals> Queries;
  };

  void readBody(const clang::Stmt &Body);

  SymbolTable &Symbols;
  llvm::MapVector<const clang::CXXRecordDecl *, Told> BySolver;
};

} // namespace chrconf::cxx
