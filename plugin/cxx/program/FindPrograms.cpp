#include "cxx/program/FindPrograms.h"

#include "cxx/program/Declarations.h"
#include "cxx/values/ConstantEvaluator.h"
#include "cxx/values/Types.h"

#include "clang/Basic/SourceManager.h"

#include <list>

using namespace clang;

namespace chrconf::cxx {

namespace {

/// Returns the DSL's `chr::program`, or null. An unrelated template of that name is not taken for
/// it.
const ClassTemplateDecl *findProgramTemplate(ASTContext &Context) {
  const ClassTemplateDecl *Template = findDslTemplate(Context, "program");
  const CXXRecordDecl *Pattern =
      Template != nullptr ? Template->getTemplatedDecl()->getDefinition() : nullptr;
  return Pattern != nullptr && findField(*Pattern, "layout_version") != nullptr ? Template
                                                                                : nullptr;
}

class ProgramFinder {
public:
  ProgramFinder(ASTContext &Context, const ClassTemplateDecl &Template)
      : Context(Context), Template(Template) {}

  std::vector<ProgramDecl> run() {
    forEachDeclaration(Context, [this](const Decl &D) {
      if (const auto *Variable = dyn_cast<VarDecl>(&D))
        considerVariable(*Variable);
      else if (const auto *Callee = dyn_cast<FunctionDecl>(&D))
        considerFunction(*Callee);
      return true;
    });
    const SourceManager &Sources = Context.getSourceManager();
    Found.sort([&](const ProgramDecl &A, const ProgramDecl &B) {
      return Sources.isBeforeInTranslationUnit(A.Owner->getLocation(), B.Owner->getLocation());
    });
    return {Found.begin(), Found.end()};
  }

private:
  bool isProgram(const CXXRecordDecl *Class) const {
    const auto *Instance = dyn_cast_or_null<ClassTemplateSpecializationDecl>(Class);
    return Instance != nullptr &&
           Instance->getSpecializedTemplate()->getCanonicalDecl() == &Template;
  }

  bool holdsProgram(QualType Ty) {
    if (Ty.isNull() || Ty->isDependentType())
      return false;
    const CXXRecordDecl *Class = Ty->getBaseElementTypeUnsafe()->getAsCXXRecordDecl();
    if (isProgram(Class))
      return true;
    if (Class == nullptr || !Class->hasDefinition() || Class->isLambda())
      return false;
    if (const auto Known = Holders.find(Class); Known != Holders.end())
      return Known->second;
    const auto Holds = [this](const auto &Base) { return holdsProgram(Base.getType()); };
    const bool Result = llvm::any_of(Class->bases(), Holds) ||
                        llvm::any_of(llvm::make_pointee_range(Class->fields()), Holds);
    return Holders[Class] = Result;
  }

  /// Evaluates \p Init. Unlike `VarDecl::evaluateValue`, this caches no result that could change
  /// code generation.
  std::shared_ptr<const APValue> fold(const Expr &Init) const {
    Expr::EvalResult Evaluated;
    if (Init.isValueDependent() || !Init.EvaluateAsRValue(Evaluated, Context) ||
        Evaluated.HasSideEffects || Evaluated.HasUndefinedBehavior)
      return nullptr;
    return std::make_shared<const APValue>(std::move(Evaluated.Val));
  }

  void considerFunction(const FunctionDecl &Callee) {
    if (!Callee.isConstexpr() || !Callee.param_empty() || Callee.isReferenced() ||
        Callee.isTemplated() || !Callee.doesThisDeclarationHaveABody() ||
        !holdsProgram(Callee.getReturnType()))
      return;
    if (const Expr *Returned = returnedExpression(Callee))
      if (const std::shared_ptr<const APValue> Value = fold(*Returned))
        collect({.Owner = &Callee, .Path = "()", .Value = Value}, Callee.getReturnType());
  }

  void considerVariable(const VarDecl &Variable) {
    QualType Ty = Variable.getType();
    if (Variable.isImplicit() || !holdsProgram(Ty.getNonReferenceType()))
      return;
    const Expr *Init = Variable.getInit();
    if (Init == nullptr)
      return considerDeclaration(Variable);
    std::shared_ptr<const APValue> Value;
    if (Ty->isReferenceType()) {
      const auto *Full = dyn_cast<FullExpr>(Init);
      const auto *Temporary =
          dyn_cast<MaterializeTemporaryExpr>(Full != nullptr ? Full->getSubExpr() : Init);
      if (Temporary == nullptr) // It names a program that is declared elsewhere.
        return;
      Ty = Temporary->getType();
      Value = fold(*Temporary->getSubExpr());
    } else if (!Variable.isConstexpr() && !Variable.hasConstantInitialization()) {
      Value = Variable.isTemplated() ? nullptr : fold(*Init);
    } else if (const APValue *Kept =
                   Init->isValueDependent() ? nullptr : Variable.evaluateValue()) {
      Value = {std::shared_ptr<void>(), Kept};
    }

    if (Value && Ty.isConstant(Context))
      return collect({.Owner = &Variable, .Value = Value}, Ty);
    // A program that a template or a constexpr helper function builds is checked later, where it
    // initializes a constant.
    const auto *Maker = dyn_cast<FunctionDecl>(Variable.getDeclContext());
    if (Variable.isTemplated() ||
        (Maker != nullptr && Maker->isConstexpr() && holdsProgram(Maker->getReturnType())))
      return;
    if (Value)
      collect({.Owner = &Variable,
               .Value = Value,
               .Problem = "it can change at run time; declare it constexpr"},
              Ty);
    else
      Found.push_back({.Owner = &Variable,
                       .Problem = "its value is not known at compile time; declare it constexpr"});
  }

  void considerDeclaration(const VarDecl &Variable) {
    // A member of a template gets its initializer only if it is used.
    if (Variable.isFirstDecl() && Variable.getAnyInitializer() == nullptr &&
        !Variable.isTemplated() && !Variable.getType()->isReferenceType() &&
        !isTemplateInstantiation(Variable.getTemplateSpecializationKind()))
      Found.push_back({.Owner = &Variable,
                       .Problem = "its value is not known in this file; define it as inline "
                                  "constexpr in a header"});
  }

  /// Adds each program within the value of \p Whole, which has the type \p Ty.
  void collect(const ProgramDecl &Whole, QualType Ty) {
    if (!holdsProgram(Ty))
      return;
    const APValue &Value = *Whole.Value;
    const auto Descend = [&](const APValue &Inner, QualType InnerType, const std::string &Step) {
      collect({Whole.Owner, Whole.Path + Step, nullptr, {Whole.Value, &Inner}, Whole.Problem},
              InnerType);
    };
    const CXXRecordDecl *Class = Ty->getAsCXXRecordDecl();
    if (Value.isArray()) {
      const unsigned Count = Value.getArrayInitializedElts() + (Value.hasArrayFiller() ? 1 : 0);
      for (unsigned I = 0; I < Count; ++I)
        Descend(element(Value, I), Context.getAsArrayType(Ty)->getElementType(),
                '[' + std::to_string(I) + ']');
    } else if (Value.isUnion() && Value.getUnionField() != nullptr) {
      Descend(Value.getUnionValue(), Value.getUnionField()->getType(), "");
    } else if (Value.isStruct() && isProgram(Class)) {
      Found.push_back(Whole);
      Found.back().Class = Class;
    } else if (Value.isStruct()) {
      for (unsigned I = 0; I < Value.getStructNumBases(); ++I)
        Descend(Value.getStructBase(I), Class->bases_begin()[I].getType(), "");
      for (const FieldDecl *Field : Class->fields()) {
        const std::string Step = Field->getNameAsString();
        Descend(Value.getStructField(Field->getFieldIndex()), Field->getType(),
                Step.empty() || Step[0] == '_' ? "" : '.' + Step);
      }
    }
  }

  ASTContext &Context;
  const ClassTemplateDecl &Template;
  llvm::DenseMap<const CXXRecordDecl *, bool> Holders;
  std::list<ProgramDecl> Found;
};

bool isMadeFromTemplate(const Decl &D) {
  const auto *Callee = dyn_cast<FunctionDecl>(&D);
  return isa<ClassTemplateSpecializationDecl, VarTemplateSpecializationDecl>(D) ||
         (Callee != nullptr && Callee->getTemplateSpecializationArgs() != nullptr);
}

const Decl *enclosing(const Decl &D) { return cast_or_null<Decl>(D.getDeclContext()); }

} // namespace

bool ProgramDecl::isInstance() const {
  for (const Decl *Scope = Owner; Scope != nullptr; Scope = enclosing(*Scope))
    if (isMadeFromTemplate(*Scope))
      return true;
  return false;
}

std::string ProgramDecl::label(bool Qualified) const {
  const PrintingPolicy Policy = plainPolicy(Owner->getASTContext());
  std::string Label;
  size_t Needed = 0; // The length of the part that names the instance.
  for (const Decl *Scope = Owner; Scope != nullptr; Scope = enclosing(*Scope)) {
    const auto *Named = dyn_cast<NamedDecl>(Scope);
    if (Named == nullptr || (Scope != Owner && Named->getDeclName().isEmpty()))
      continue;
    std::string Part;
    llvm::raw_string_ostream Out(Part);
    Named->getNameForDiagnostic(Out, Policy, /*Qualified=*/false);
    Label.insert(0, Scope == Owner ? Part : Part + "::");
    if (Qualified || Scope == Owner || isMadeFromTemplate(*Scope))
      Needed = Label.size();
  }
  return Label.substr(Label.size() - Needed) + Path;
}

std::vector<ProgramDecl> findPrograms(ASTContext &Context) {
  const ClassTemplateDecl *Template = findProgramTemplate(Context);
  if (Template == nullptr || Template->specializations().empty())
    return {};
  return ProgramFinder(Context, *Template).run();
}

} // namespace chrconf::cxx
