// Makes the programs of a translation unit from their nodes, each module once.
#pragma once

#include "cxx/program/Discover.h"
#include "cxx/program/ReadRule.h"

#include "llvm/ADT/StringMap.h"

#include <deque>

namespace chrconf::cxx {

class Library {
public:
  Library(clang::ASTContext &Context, std::vector<Declared> Declarations);

  /// The declared programs, each after the declared modules that it includes.
  std::vector<std::shared_ptr<const Program>> build();

private:
  /// One value, however many declarations and modules have it.
  struct Entry {
    const Declared *Source = nullptr; ///< What names it; null for a module without a name.
    std::vector<const Declared *> Copies;
    std::shared_ptr<const Program> Built;
    std::shared_ptr<const FunctionEvaluator> Runner;
    std::set<const Symbol *> Symbols;
    /// The rule that starts at each offset from the program's node, in its modules too.
    std::map<uint64_t, RuleId> RuleAt;
  };
  /// A declaration, and its value if that can be read.
  struct Item {
    Declared Source;
    std::vector<Node> Nodes;
    Entry *Value = nullptr;
  };
  class Builder;

  void enter(Item &Added);
  std::string labelOf(const Declared &Source) const;
  std::shared_ptr<Program> start(std::string Label, clang::SourceLocation Loc) const;
  /// \p Label and \p Owner serve for a module that has no declaration.
  void complete(Entry &Value, const Node &Root, const std::string &Label, const clang::Decl &Owner);

  std::shared_ptr<Vocabulary> Words;
  std::deque<Item> Items;
  llvm::StringMap<Entry> Entries;
  llvm::StringMap<unsigned> Namesakes;
  std::vector<std::shared_ptr<const Program>> Programs;
};

} // namespace chrconf::cxx
