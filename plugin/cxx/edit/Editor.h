// Turns repairs into insertions in the braces of a `chr::program`.
#pragma once

#include "cxx/edit/Names.h"
#include "cxx/program/Discover.h"

#include "llvm/ADT/StringSet.h"

namespace chrconf::cxx {

/// Insertions are independent: the source compiles after any of them, in any order.
class Editor : public SourceEditor {
public:
  /// \p Copies are the declarations with the value of \p Edited. \p Members says which of the
  /// members as written each of its own rules is.
  Editor(std::shared_ptr<Vocabulary> Words, std::weak_ptr<const Program> Edited,
         llvm::ArrayRef<const Declared *> Copies, std::map<RuleId, unsigned> Members,
         std::set<const Symbol *> Used);

  Insertions addGuard(RuleId Target, const Term &Guard) const override;
  Insertions addRule(const Rule &Added) const override;
  Insertions addInvariant(const Invariant &Added) const override;
  std::optional<Rule> spell(const Rule &Added, std::optional<RuleId> Target) const override;

private:
  const Names &names() const;
  Insertions addMember(const std::string &Text) const;
  Insertions insert(clang::SourceLocation Loc, std::string Text) const;

  std::shared_ptr<Vocabulary> Words;
  std::weak_ptr<const Program> Edited;
  std::map<RuleId, unsigned> Members;
  std::set<const Symbol *> Used;
  const clang::DeclaratorDecl *Owner = nullptr;
  const clang::CXXConstructExpr *List = nullptr; ///< Null if the members cannot be edited.
  mutable std::optional<Names> Scope;
  mutable llvm::StringSet<> NewLabels;
};

} // namespace chrconf::cxx
