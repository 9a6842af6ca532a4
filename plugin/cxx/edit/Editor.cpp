#include "cxx/edit/Editor.h"

#include "cxx/edit/DslWriter.h"
#include "cxx/program/Locations.h"

#include "clang/Basic/SourceManager.h"
#include "clang/Lex/Lexer.h"
#include "llvm/ADT/StringExtras.h"

using namespace clang;

namespace chrconf::cxx {

namespace {

bool isDeduced(const TypeSourceInfo *Written) {
  return Written != nullptr && Written->getType()->getContainedDeducedType() != nullptr;
}

/// The list of members that initializes \p Variable, if the program's type follows from the list.
const CXXConstructExpr *memberList(const VarDecl &Variable) {
  if (!isDeduced(Variable.getTypeSourceInfo()))
    return nullptr;
  const Expr *Init = Variable.getInit()->IgnoreImplicit();
  const auto *List = dyn_cast<CXXConstructExpr>(Init);
  const auto *Temporary = dyn_cast<CXXTemporaryObjectExpr>(Init);
  if (List == nullptr || List->getConstructor()->getPrimaryTemplate() == nullptr ||
      List->getNumArgs() == 0 ||
      (Temporary != nullptr && !isDeduced(Temporary->getTypeSourceInfo())))
    return nullptr;
  return List;
}

/// Returns the last call, in the chain of calls \p Member, of a method named in \p Methods; or
/// null.
const CXXMemberCallExpr *lastCall(const Expr &Member, ArrayRef<StringRef> Methods) {
  const Expr *Link = &Member;
  while (const auto *Call = dyn_cast<CXXMemberCallExpr>(Link->IgnoreImplicit())) {
    const CXXMethodDecl *Method = Call->getMethodDecl();
    if (Method == nullptr || Method->getParent()->getName() != "rule_builder")
      break;
    if (llvm::is_contained(Methods, Method->getNameAsString()))
      return Call;
    Link = Call->getImplicitObjectArgument();
  }
  return nullptr;
}

/// The blanks before \p Loc, if nothing else precedes it on its line.
std::optional<std::string> indentation(SourceLocation Loc, const SourceManager &Sources) {
  const unsigned Width = Sources.getSpellingColumnNumber(Loc) - 1;
  const StringRef Before(Sources.getCharacterData(Loc) - Width, Width);
  return Before.trim().empty() ? std::optional(Before.str()) : std::nullopt;
}

} // namespace

Editor::Editor(std::shared_ptr<SymbolTable> Symbols, std::weak_ptr<const Program> Edited,
               ArrayRef<const ProgramDecl *> Copies, std::map<RuleId, unsigned> Members,
               std::set<const Symbol *> Used)
    : Symbols(std::move(Symbols)), Edited(std::move(Edited)), Members(std::move(Members)),
      Used(std::move(Used)) {
  for (const ProgramDecl *Copy : Copies) {
    // A template is not edited, because the change would also affect its instances with other
    // types.
    Owner = Copy->Owner;
    const auto *Variable = dyn_cast<VarDecl>(Owner);
    if (Variable != nullptr && Copy->Path.empty() && !Copy->isInstance())
      List = memberList(*Variable);
    if (List != nullptr)
      break;
  }
}

const NameSpeller &Editor::speller() const {
  if (!Speller)
    Speller.emplace(*Symbols,
                    Owner != nullptr ? static_cast<const Decl &>(*Owner)
                                     : *Symbols->Context.getTranslationUnitDecl(),
                    List, Used);
  return *Speller;
}

SourceEditor::Insertions Editor::insert(SourceLocation Loc, std::string Text) const {
  const SourceManager &Sources = Symbols->Context.getSourceManager();
  if (Loc.isInvalid() || Loc.isMacroID() || Sources.isInSystemHeader(Loc))
    return {};
  return {{locate(Loc, Sources), std::move(Text)}};
}

std::optional<Rule> Editor::spell(const Rule &Added, std::optional<RuleId> Target) const {
  const std::shared_ptr<const Program> Source = Edited.lock();
  if (!Source)
    return std::nullopt;
  if (!Target)
    return DslWriter(speller()).spell(Added, nullptr);
  for (const Module &Inner : Source->Modules)
    if (const auto Found = llvm::find(Inner.Rules, *Target); Found != Inner.Rules.end())
      return Inner.Source->FrontEnd.Editor->spell(Added, Found - Inner.Rules.begin());
  return DslWriter(speller()).spell(Added, &Source->Rules[*Target]);
}

SourceEditor::Insertions Editor::addGuard(RuleId Target, const Term &Guard) const {
  const std::shared_ptr<const Program> Source = Edited.lock();
  if (!Source)
    return {};
  for (const Module &Inner : Source->Modules)
    if (const auto Found = llvm::find(Inner.Rules, Target); Found != Inner.Rules.end())
      return Inner.Source->FrontEnd.Editor->addGuard(Found - Inner.Rules.begin(), Guard);

  const auto Index = Members.find(Target);
  if (List == nullptr || Index == Members.end() || Index->second >= List->getNumArgs())
    return {};
  const std::string Text = DslWriter(speller()).guard(Guard, Source->Rules[Target]);
  if (Text.empty())
    return {};
  const Expr *Member = List->getArg(Index->second)->IgnoreImplicit();
  // The guard goes after all others, which may define its variables.
  if (const CXXMemberCallExpr *When = lastCall(*Member, {"when"})) {
    if (When->getNumArgs() != 0)
      return insert(When->getRParenLoc(), ", " + Text);
  } else if (const CXXMemberCallExpr *Heads = lastCall(*Member, {"keep", "remove"})) {
    Member = Heads;
  }
  const CXXRecordDecl *Class = Member->getType()->getAsCXXRecordDecl();
  if (!isa<CallExpr, DeclRefExpr, MemberExpr, ParenExpr>(Member) ||
      isa<CXXOperatorCallExpr>(Member) || Class == nullptr || Class->getName() != "rule_builder" ||
      Member->getEndLoc().isMacroID())
    return {};
  return insert(Lexer::getLocForEndOfToken(Member->getEndLoc(), 0,
                                           Symbols->Context.getSourceManager(),
                                           Symbols->Context.getLangOpts()),
                ".when(" + Text + ")");
}

SourceEditor::Insertions Editor::addRule(const Rule &Added) const {
  const std::shared_ptr<const Program> Source = Edited.lock();
  if (!Source || List == nullptr)
    return {};
  Rule Renamed = Added;
  const auto HasSameLabel = [&](const Rule &Old) { return Old.Label == Renamed.Label; };
  for (unsigned Number = 2;
       llvm::any_of(Source->Rules, HasSameLabel) || !NewLabels.insert(Renamed.Label).second;
       ++Number)
    Renamed.Label = Added.Label + '_' + std::to_string(Number);
  return addMembers({DslWriter(speller()).rule(Renamed)});
}

SourceEditor::Insertions Editor::addInvariant(const Invariant &Added) const {
  return List != nullptr ? addMembers({DslWriter(speller()).invariant(Added)}) : Insertions();
}

SourceEditor::Insertions Editor::addContract(const std::vector<Restriction> &Added) const {
  if (List == nullptr)
    return {};
  std::vector<std::string> Texts;
  for (const Restriction &R : Added)
    Texts.push_back(DslWriter(speller()).invariant(R.Never));
  Insertions Fix = addMembers(Texts);
  // `--fix` goes by file and line, which a `#line` would lead astray.
  const SourceManager &Sources = Symbols->Context.getSourceManager();
  for (const Insertion &Edit : Fix) {
    const auto Loc = SourceLocation::getFromRawEncoding(Edit.Loc.Handle);
    const PresumedLoc Actual = Sources.getPresumedLoc(Loc, /*UseLineDirectives=*/false);
    if (Actual.isInvalid() || Edit.Loc.File != Actual.getFilename() ||
        Edit.Loc.Line != Actual.getLine())
      return {};
  }
  return Fix;
}

std::vector<std::string> Editor::spellInputs(const InputSet &Inputs) const {
  std::vector<std::string> Texts;
  for (const auto &[Member, Listed] :
       {std::pair("chr::facts(", &Inputs.Facts), {"chr::commands(", &Inputs.Commands}}) {
    std::vector<std::string> Names;
    for (const chrconf::Symbol &Input : *Listed) {
      const Terms Unknown(Input.Arity, Term::variable(0, "_"));
      Names.push_back(speller().symbol("constraint", Term::compound(Input.Functor, Unknown)));
      if (Names.back().empty())
        return {};
    }
    if (!Names.empty())
      Texts.push_back(Member + llvm::join(Names, ", ") + ')');
  }
  return Texts;
}

/// Each member brings its own trailing comma, so that it never shares a location with a guard that
/// is added to a neighbouring rule.
SourceEditor::Insertions Editor::addMembers(const std::vector<std::string> &Texts) const {
  if (List == nullptr || Texts.empty() || llvm::is_contained(Texts, ""))
    return {};
  const auto Each = [&Texts](const std::string &Before, const std::string &After) {
    return Before + llvm::join(Texts, After + Before) + After;
  };
  const SourceManager &Sources = Symbols->Context.getSourceManager();
  const Expr *Last = List->getArg(List->getNumArgs() - 1);
  const SourceLocation Close = List->getParenOrBraceRange().getEnd();
  if (Close.isInvalid() || Close.isMacroID())
    return {};
  const CharSourceRange Range = Sources.getExpansionRange(Last->getSourceRange());
  const std::optional<std::string> Indent = indentation(Range.getBegin(), Sources);
  const auto Next = Lexer::findNextToken(Range.getEnd(), Sources, Symbols->Context.getLangOpts());
  if (!Next || !Next->is(tok::comma))
    return insert(Last->getBeginLoc(), Each("", Indent ? ",\n" + *Indent : ", "));
  if (const std::optional<std::string> Margin = indentation(Close, Sources))
    return insert(Close.getLocWithOffset(-static_cast<int>(Margin->size())),
                  Each(Indent.value_or(*Margin + "    "), ",\n"));
  return insert(Close, Each(" ", ","));
}

} // namespace chrconf::cxx
