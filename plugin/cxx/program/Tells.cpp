#include "cxx/program/Tells.h"

#include "cxx/program/Declarations.h"
#include "cxx/program/QueryReader.h"

#include "llvm/ADT/SmallPtrSet.h"

using namespace clang;

namespace chrconf::cxx {

namespace {

/// The queries only suggest values and shapes, so a few dozen say enough.
constexpr size_t MaxToldQueries = 64;
constexpr size_t MaxToldGoals = 64;

bool isNamed(const NamedDecl &D, StringRef Identifier) {
  return D.getIdentifier() != nullptr && D.getName() == Identifier;
}

bool addsGoals(const NamedDecl &Member) {
  return isNamed(Member, "tell") || isNamed(Member, "post");
}

/// The types of the goals in all the calls on solvers of the type \p Solver. Each call has an
/// instance of a member template, wherever it is and however its goals got there.
std::vector<QualType> goalTypes(const CXXRecordDecl &Solver) {
  std::vector<QualType> Types;
  for (const Decl *Member : Solver.decls()) {
    const auto *Template = dyn_cast<FunctionTemplateDecl>(Member);
    if (Template == nullptr || !addsGoals(*Template))
      continue;
    for (const FunctionDecl *Instance : Template->specializations())
      if (Instance->isUsed())
        for (const ParmVarDecl *Goal : Instance->parameters())
          Types.push_back(Goal->getType().getNonReferenceType());
  }
  return Types;
}

/// The variable or member through which \p Call names its solver. Null if there is none.
const ValueDecl *solverOf(const CXXMemberCallExpr &Call) {
  const Expr *Object = Call.getImplicitObjectArgument();
  while (Object != nullptr) {
    Object = Object->IgnoreParenImpCasts();
    if (const auto *Reference = dyn_cast<DeclRefExpr>(Object))
      return Reference->getDecl();
    if (const auto *Member = dyn_cast<MemberExpr>(Object))
      return Member->getMemberDecl();
    const auto *Builtin = dyn_cast<UnaryOperator>(Object);
    const auto *Overloaded = dyn_cast<CXXOperatorCallExpr>(Object);
    Object = Builtin != nullptr      ? Builtin->getSubExpr()
             : Overloaded != nullptr ? Overloaded->getArg(0)
                                     : nullptr;
  }
  return nullptr;
}

/// Whether \p Solver is a `chr::solver<Source>`.
bool runsProgram(const CXXRecordDecl &Solver, const ProgramDecl &Source) {
  const TemplateArgument &Given =
      cast<ClassTemplateSpecializationDecl>(Solver).getTemplateArgs()[0];
  const ValueDecl *Owner = compat::referredDeclaration(Given);
  // Two programs of one type within one variable are not told apart.
  return Owner != nullptr && Owner->getCanonicalDecl() == Source.Owner->getCanonicalDecl() &&
         Given.getNonTypeTemplateArgumentType().getNonReferenceType()->getAsCXXRecordDecl() ==
             Source.Class;
}

} // namespace

Tells::Tells(SymbolTable &Symbols) : Symbols(Symbols) {
  const ClassTemplateDecl *Template = findDslTemplate(Symbols.Context, "solver");
  if (Template == nullptr)
    return;
  for (const ClassTemplateSpecializationDecl *Solver : Template->specializations())
    if (Solver->hasDefinition() && Solver->getTemplateArgs().size() != 0)
      if (std::vector<QualType> Types = goalTypes(*Solver->getDefinition()); !Types.empty())
        BySolver[Solver->getDefinition()].GoalTypes = std::move(Types);
  if (BySolver.empty())
    return;

  const DeclContext *Dsl = Template->getDeclContext();
  forEachDeclaration(Symbols.Context, [&](const Decl &D) {
    if (const auto *Namespace = dyn_cast<NamespaceDecl>(&D))
      return !Namespace->Equals(Dsl);
    // To load a body from a precompiled header could change the generated code.
    const auto *Caller = dyn_cast<FunctionDecl>(&D);
    if (Caller != nullptr && !Caller->isTemplated() && !Caller->isFromASTFile() &&
        Caller->doesThisDeclarationHaveABody() && Caller->getBody() != nullptr)
      readBody(*Caller->getBody());
    return true;
  });
}

void Tells::readBody(const Stmt &Body) {
  // For each solver, the index of the query that its next call goes on with.
  llvm::DenseMap<std::pair<const CXXRecordDecl *, const ValueDecl *>, size_t> Open;
  SmallVector<const Stmt *, 32> Pending{&Body};
  while (!Pending.empty()) {
    const Stmt *Next = Pending.pop_back_val();
    if (Next == nullptr || isa<LambdaExpr>(Next)) // A lambda is a function of its own.
      continue;
    const size_t First = Pending.size();
    llvm::append_range(Pending, Next->children());
    std::reverse(Pending.begin() + First, Pending.end());

    const auto *Call = dyn_cast<CXXMemberCallExpr>(Next);
    const CXXMethodDecl *Method = Call != nullptr ? Call->getMethodDecl() : nullptr;
    const auto Solver = Method != nullptr ? BySolver.find(Method->getParent()) : BySolver.end();
    if (Solver == BySolver.end())
      continue;
    const std::pair Key(Solver->first, solverOf(*Call));
    std::vector<Goals> &Queries = Solver->second.Queries;
    if (isNamed(*Method, "rollback")) {
      Open.erase(Key);
    } else if (addsGoals(*Method)) {
      const auto [Entry, IsNew] = Open.try_emplace(Key, Queries.size());
      if (IsNew)
        Queries.emplace_back();
      llvm::append_range(Queries[Entry->second], Call->arguments());
    }
  }
}

Usage Tells::usageOf(const Program &Source, ArrayRef<const ProgramDecl *> Copies) {
  Usage Used;
  QueryReader Reader(Symbols, Source);
  llvm::SmallPtrSet<const Constraint *, 16> Called;
  for (const auto &[Solver, Calls] : BySolver) {
    const auto IsRun = [Class = Solver](const ProgramDecl *Copy) {
      return runsProgram(*Class, *Copy);
    };
    if (llvm::none_of(Copies, IsRun))
      continue;
    for (const QualType Ty : Calls.GoalTypes)
      Called.insert(Reader.constraintOf(Ty));
    for (const Goals &Written : Calls.Queries) {
      if (Used.Queries.size() == MaxToldQueries)
        break;
      Terms Query = Reader.read(ArrayRef<const Expr *>(Written).take_front(MaxToldGoals));
      if (!Query.empty() && !llvm::is_contained(Used.Queries, Query))
        Used.Queries.push_back(std::move(Query));
    }
  }
  for (const Constraint &Declared : Source.Constraints)
    if (Called.contains(&Declared))
      Used.Called.emplace_back(Declared.Symbol, Declared.Parameters.size());
  return Used;
}

} // namespace chrconf::cxx
