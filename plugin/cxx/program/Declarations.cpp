#include "cxx/program/Declarations.h"

#include "clang/Basic/SourceManager.h"
#include "llvm/ADT/DenseSet.h"

using namespace clang;

namespace chrconf::cxx {

namespace {

/// The declarations that have been met, in that order.
class DeclarationQueue {
public:
  void add(const Decl *D) {
    if (D != nullptr && !D->isInvalidDecl() && !isa<ParmVarDecl>(D) &&
        isa<DeclContext, VarDecl, FriendDecl, RedeclarableTemplateDecl>(D) && Seen.insert(D).second)
      Queue.push_back(D);
  }

  void addMembers(const Decl &D) {
    if (const auto *Friend = dyn_cast<FriendDecl>(&D))
      return add(Friend->getFriendDecl());
    addInstances<ClassTemplateDecl>(D);
    addInstances<FunctionTemplateDecl>(D);
    addInstances<VarTemplateDecl>(D);
    if (const auto *Scope = dyn_cast<DeclContext>(&D))
      for (const Decl *Member : Scope->decls())
        add(Member);
  }

  /// Null when there are no more.
  const Decl *next() { return Next < Queue.size() ? Queue[Next++] : nullptr; }

private:
  template <typename TemplateKind>
  void addInstances(const Decl &D) {
    if (const auto *Generic = dyn_cast<TemplateKind>(&D)) {
      add(Generic->getTemplatedDecl());
      for (const auto *Instance : Generic->specializations())
        for (const Decl *Redeclared : Instance->redecls())
          add(Redeclared);
    }
  }

  std::vector<const Decl *> Queue;
  size_t Next = 0;
  llvm::DenseSet<const Decl *> Seen;
};

} // namespace

void forEachDeclaration(ASTContext &Context, llvm::function_ref<bool(const Decl &)> Visit) {
  DeclarationQueue Queue;
  Queue.add(Context.getTranslationUnitDecl());
  while (const Decl *D = Queue.next()) {
    const auto *Namespace = dyn_cast<NamespaceDecl>(D);
    const bool IsStd = Namespace != nullptr && Namespace->isStdNamespace() &&
                       Context.getSourceManager().isInSystemHeader(D->getLocation());
    if (!IsStd && Visit(*D))
      Queue.addMembers(*D);
  }
}

const ClassTemplateDecl *findDslTemplate(ASTContext &Context, StringRef Identifier) {
  const auto *Namespace = Context.getTranslationUnitDecl()
                              ->lookup(&Context.Idents.get("chr"))
                              .find_first<NamespaceDecl>();
  const auto *Template =
      Namespace != nullptr
          ? Namespace->lookup(&Context.Idents.get(Identifier)).find_first<ClassTemplateDecl>()
          : nullptr;
  return Template != nullptr ? Template->getCanonicalDecl() : nullptr;
}

} // namespace chrconf::cxx
