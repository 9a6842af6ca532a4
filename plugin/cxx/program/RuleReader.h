// Converts the nodes of a rule or invariant to the IR, and makes C++'s implicit conversions
// explicit.
#pragma once

#include "cxx/program/FunctionEvaluator.h"
#include "cxx/program/Nodes.h"

namespace chrconf::cxx {

class RuleReader {
public:
  /// The constraints, functions and samples that the rules use are added to \p Into, and all
  /// their symbols to \p Used.
  RuleReader(SymbolTable &Symbols, Program &Into, FunctionEvaluator &UserFunctions,
             std::set<const Symbol *> &Used)
      : Symbols(Symbols), Into(Into), UserFunctions(UserFunctions), Used(Used) {}

  /// Reads everything except the rule's location. An invariant is read as a rule that keeps its
  /// atoms.
  Rule read(const Node &Root);
  /// Reads everything except the example's location.
  Example readExample(const Node &Root);

private:
  void start(const Node &Root);
  void readPart(const Node &Section, Rule &Out);
  Term head(const Node &Atom);
  Term withoutOperations(const Term &Pattern);
  Term goal(const Node &Goal);
  Term atom(const Node &Atom);
  Terms arguments(const Node &Application);
  Term condition(const Node &Condition);
  Term value(const Node &Value);
  Term variable(const Node &Variable);
  Term constant(const Node &Constant);
  Term call(const Node &Call);
  Term operation(const Node &Operation);
  const Symbol &symbolOf(const Node &Named);
  void use(const Type &Ty);
  void sampleThresholds(const Term &Guard);

  SymbolTable &Symbols;
  Program &Into;
  FunctionEvaluator &UserFunctions;
  std::set<const Symbol *> &Used;
  llvm::DenseSet<const Symbol *> Constraints;

  // The state of the rule that is being read.
  std::map<uint64_t, Term> Variables;
  VarId NextVariable = 0;
  Terms Tests;
};

} // namespace chrconf::cxx
