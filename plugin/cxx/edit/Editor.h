// Turns repairs into insertions in the braces of a `chr::program`.
#pragma once

#include "cxx/edit/NameSpeller.h"
#include "cxx/program/FindPrograms.h"

#include "llvm/ADT/StringSet.h"

namespace chrconf::cxx {

/// Edits one program. Its insertions are independent: the source compiles after any of them, in any
/// order.
class Editor : public SourceEditor {
public:
  /// \p Copies are the declarations that have the value of \p Edited. \p Members maps each of its
  /// own rules to its position in the list of members.
  Editor(std::shared_ptr<SymbolTable> Symbols, std::weak_ptr<const Program> Edited,
         llvm::ArrayRef<const ProgramDecl *> Copies, std::map<RuleId, unsigned> Members,
         std::set<const Symbol *> Used);

  Insertions addGuard(RuleId Target, const Term &Guard) const override;
  Insertions addRule(const Rule &Added) const override;
  Insertions addInvariant(const Invariant &Added) const override;
  std::optional<Rule> spell(const Rule &Added, std::optional<RuleId> Target) const override;
  std::vector<std::string> spellInputs(const InputSet &Inputs) const override;
  Insertions addMembers(const std::vector<std::string> &Texts) const override;
  Insertions addContract(const std::vector<Restriction> &Added) const override;

private:
  const NameSpeller &speller() const;
  Insertions insert(clang::SourceLocation Loc, std::string Text) const;

  std::shared_ptr<SymbolTable> Symbols;
  std::weak_ptr<const Program> Edited;
  std::map<RuleId, unsigned> Members;
  std::set<const Symbol *> Used;
  const clang::DeclaratorDecl *Owner = nullptr;
  const clang::CXXConstructExpr *List = nullptr; ///< Null if the members cannot be edited.
  mutable std::optional<NameSpeller> Speller;
  mutable llvm::StringSet<> NewLabels;
};

} // namespace chrconf::cxx
