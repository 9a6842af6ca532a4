#include "cxx/edit/NameSpeller.h"

#include "ir/Print.h"

#include "clang/Basic/SourceManager.h"
#include "clang/Lex/Lexer.h"

using namespace clang;

namespace chrconf::cxx {

namespace {

const Decl *classOf(QualType Ty) {
  const CXXRecordDecl *Class = Ty.getNonReferenceType()->getAsCXXRecordDecl();
  return Class != nullptr ? Class->getCanonicalDecl() : nullptr;
}

/// Whether any code that follows \p D can name it by its qualified name.
bool isPublic(const Decl &D) {
  for (const Decl *Scope = &D; !isa<TranslationUnitDecl>(Scope);
       Scope = cast<Decl>(Scope->getDeclContext())) {
    const auto *Tag = dyn_cast<TagDecl>(Scope);
    if (Scope->getAccess() == AS_private || Scope->getAccess() == AS_protected ||
        isa<FunctionDecl, ClassTemplateSpecializationDecl>(Scope) ||
        (Tag != nullptr && Tag->getIdentifier() == nullptr))
      return false;
  }
  return true;
}

/// Returns the first constexpr variable of type \p Class in \p Scope or a namespace within it.
const VarDecl *findObject(const DeclContext &Scope, const Decl *Class) {
  for (const Decl *D : Scope.decls()) {
    const auto *Variable = dyn_cast<VarDecl>(D);
    if (Variable != nullptr && Variable->isConstexpr() && classOf(Variable->getType()) == Class &&
        !isa<VarTemplateSpecializationDecl>(Variable))
      return Variable;
    const auto *Namespace = dyn_cast<NamespaceDecl>(D);
    if (Namespace != nullptr && !Namespace->isStdNamespace())
      if (const VarDecl *Found = findObject(*Namespace, Class))
        return Found;
  }
  return nullptr;
}

/// Whether the plain name of \p Variable is sure to mean it in the declaration \p User.
bool isVisible(const VarDecl &Variable, const Decl &User) {
  for (const DeclContext *Scope = User.getDeclContext(); Scope != nullptr && Scope->isFileContext();
       Scope = Scope->getParent()) {
    const DeclContext::lookup_result Found = Scope->lookup(Variable.getDeclName());
    if (!Found.empty())
      return Found.isSingleResult() && Found.front() == &Variable;
  }
  return false;
}

} // namespace

NameSpeller::NameSpeller(const SymbolTable &Symbols, const Decl &Owner, const Expr *Initializer,
                         const std::set<const Symbol *> &Used)
    : Symbols(Symbols), Owner(Owner), Used(Used) {
  SmallVector<const Stmt *, 32> Stack{Initializer};
  while (!Stack.empty()) {
    const Stmt *S = Stack.pop_back_val();
    if (S == nullptr || isa<LambdaExpr, StmtExpr>(S)) // These have scopes of their own.
      continue;
    Stack.append(S->child_begin(), S->child_end());
    const auto *Reference = dyn_cast<DeclRefExpr>(S);
    if (Reference != nullptr && S->getBeginLoc().isFileID() && S->getEndLoc().isFileID())
      Written.try_emplace(classOf(Reference->getType()),
                          Lexer::getSourceText(CharSourceRange::getTokenRange(S->getSourceRange()),
                                               Symbols.Context.getSourceManager(),
                                               Symbols.Context.getLangOpts()));
  }
}

std::string NameSpeller::lookUp(const Symbol &Wanted) const {
  const VarDecl *Variable =
      findObject(*Symbols.Context.getTranslationUnitDecl(), Wanted.Class->getCanonicalDecl());
  if (Variable == nullptr || Owner.getLocation().isInvalid() ||
      !Symbols.Context.getSourceManager().isBeforeInTranslationUnit(Variable->getLocation(),
                                                                    Owner.getLocation()))
    return "";
  if (isVisible(*Variable, Owner))
    return Variable->getNameAsString();
  std::string Qualified = "::";
  llvm::raw_string_ostream Out(Qualified);
  Variable->printQualifiedName(Out, plainPolicy(Symbols.Context));
  return Qualified;
}

std::string NameSpeller::spell(const Symbol &Wanted) const {
  const std::string Known = Written.lookup(Wanted.Class->getCanonicalDecl());
  return Known.empty() ? lookUp(Wanted) : Known;
}

std::string NameSpeller::variable(Name Text) const {
  if (Text == "_")
    return "chr::_";
  for (const Symbol *Candidate : Used)
    if (Candidate->Text == Text && Candidate->Class->getName() == "var")
      if (std::string Spelling = spell(*Candidate); !Spelling.empty())
        return Spelling;
  return "chr::var<" + quote(Text.str(), '"', Syntax::Cxx) + ">{}";
}

const Symbol *NameSpeller::find(StringRef Kind, const Term &Application) const {
  for (const Symbol *Candidate : Used)
    if (Candidate->Text == Application.name() && Candidate->Class->getName() == Kind &&
        Candidate->Arity == Application.arity())
      return Candidate;
  return nullptr;
}

std::string NameSpeller::symbol(StringRef Kind, const Term &Application) const {
  const Symbol *Found = find(Kind, Application);
  std::string Spelling = Found != nullptr ? spell(*Found) : "";
  if (!Spelling.empty() || Kind != "functor")
    return Spelling;
  return "chr::functor<" + quote(Application.name().str(), '"', Syntax::Cxx) + ", " +
         std::to_string(Application.arity()) + ">{}";
}

std::string NameSpeller::enumerator(const Type &Ty, Int Value) const {
  const TagDecl *Enum = Symbols.Types.source(Ty)->getAsTagDecl();
  return isPublic(*Enum) && Ty.fits(Value) ? Symbols.Types.enumValue(Ty, Value).name().str() : "";
}

} // namespace chrconf::cxx
