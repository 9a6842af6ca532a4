// Builds the programs of a translation unit from their nodes. A module is built once, however many
// programs include it.
#pragma once

#include "cxx/program/FindPrograms.h"
#include "cxx/program/RuleReader.h"
#include "cxx/program/Tells.h"

#include "llvm/ADT/StringMap.h"

#include <deque>

namespace chrconf::cxx {

class ProgramTable {
public:
  ProgramTable(clang::ASTContext &Context, std::vector<ProgramDecl> Declarations);

  /// The declared programs, each after the declared modules that it includes.
  std::vector<std::shared_ptr<const Program>> build();

private:
  /// One distinct program value, shared by all the declarations and modules that have it.
  struct Entry {
    /// The declaration that gives it its name; null for an unnamed module.
    const ProgramDecl *Source = nullptr;
    std::vector<const ProgramDecl *> Copies;
    std::shared_ptr<const Program> Built;
    std::shared_ptr<const FunctionEvaluator> UserFunctions;
    std::set<const Symbol *> UsedSymbols;
    /// Maps the offset of a rule's node from the program's node to the rule. It covers the rules of
    /// modules too.
    std::map<uint64_t, RuleId> RuleAt;
  };
  /// A declaration, and its value if that can be read.
  struct Item {
    ProgramDecl Source;
    std::vector<Node> Nodes;
    Entry *Value = nullptr;
  };
  class MemberReader;

  void addItem(Item &Added);
  std::string labelOf(const ProgramDecl &Source) const;
  std::shared_ptr<Program> createProgram(std::string Label, clang::SourceLocation Loc) const;
  /// Builds \p Value from \p Root, unless it is built already. \p Label and \p Owner are used only
  /// for a module that has no declaration of its own.
  void buildEntry(Entry &Value, const Node &Root, const std::string &Label,
                  const clang::Decl &Owner);

  std::shared_ptr<SymbolTable> Symbols;
  Tells Told;
  std::deque<Item> Items;
  llvm::StringMap<Entry> Entries;
  llvm::StringMap<unsigned> LabelCounts;
  std::vector<std::shared_ptr<const Program>> Results;
};

} // namespace chrconf::cxx
