#include "cxx/values/ConstantEvaluator.h"

#include "cxx/Compat.h"

#include "clang/Basic/DiagnosticAST.h"

using namespace clang;

namespace chrconf::cxx {

namespace {

/// The step limits that are tried in turn. Clang does not say how many steps it took, so each try
/// is charged its whole limit.
constexpr unsigned StepLimits[] = {200, 5000, 100000};
constexpr uint64_t StepsPerBudget = 2000000;

/// Replaces the compiler's `-fconstexpr-steps` while it lives.
class StepLimit {
public:
  StepLimit(const ASTContext &Context, unsigned Steps)
      : Options(const_cast<LangOptions &>(Context.getLangOpts())),
        Saved(Options.ConstexprStepLimit) {
    Options.ConstexprStepLimit = Steps;
  }
  ~StepLimit() { Options.ConstexprStepLimit = Saved; }
  StepLimit(const StepLimit &) = delete;
  StepLimit &operator=(const StepLimit &) = delete;

private:
  LangOptions &Options;
  unsigned Saved;
};

Expr *pointerTo(const FunctionDecl &Callee, ASTContext &Context) {
  Expr *Reference = DeclRefExpr::Create(Context, {}, {}, const_cast<FunctionDecl *>(&Callee), false,
                                        Callee.getLocation(), Callee.getType(), VK_LValue);
  return ImplicitCastExpr::Create(Context, Context.getPointerType(Callee.getType()),
                                  CK_FunctionToPointerDecay, Reference, nullptr, VK_PRValue, {});
}

/// A call as the parser would have built it, but without marking anything as used.
Expr *buildCall(const FunctionDecl &Callee, ArrayRef<Expr *> Args, ASTContext &Context) {
  const SourceLocation Loc = Callee.getLocation();
  if (const auto *Constructor = dyn_cast<CXXConstructorDecl>(&Callee))
    return CXXConstructExpr::Create(Context, compat::typeOf(*Constructor->getParent()), Loc,
                                    const_cast<CXXConstructorDecl *>(Constructor), false, Args,
                                    false, false, false, false, compat::CompleteObject, {});
  const QualType Result = Callee.getCallResultType();
  const ExprValueKind Kind = Expr::getValueKindForType(Callee.getReturnType());
  if (!compat::hasImplicitObject(Callee))
    return CallExpr::Create(Context, pointerTo(Callee, Context), Args, Result, Kind, Loc, {});
  Expr *Member =
      MemberExpr::CreateImplicit(Context, Args.front(), false, const_cast<FunctionDecl *>(&Callee),
                                 Context.BoundMemberTy, VK_PRValue, OK_Ordinary);
  return CXXMemberCallExpr::Create(Context, Member, Args.drop_front(), Result, Kind, Loc, {});
}

} // namespace

const Expr *returnedExpression(const FunctionDecl &Callee) {
  const auto *Body = dyn_cast_or_null<CompoundStmt>(Callee.getBody());
  if (Body == nullptr || Body->size() != 1)
    return nullptr;
  const auto *Return = dyn_cast<ReturnStmt>(Body->body_front());
  return Return != nullptr ? Return->getRetValue() : nullptr;
}

std::optional<APValue> ConstantEvaluator::run(const Expr &Closed, const void *BudgetKey,
                                              bool AsConstant) {
  for (const unsigned Steps : StepLimits) {
    if (Granted[BudgetKey] + Steps > StepsPerBudget)
      break;
    Granted[BudgetKey] += Steps;
    const StepLimit Limit(Context, Steps);
    SmallVector<PartialDiagnosticAt, 2> Notes;
    Expr::EvalResult Evaluated;
    Evaluated.Diag = &Notes;

    if (Closed.EvaluateAsRValue(Evaluated, Context, AsConstant) && Notes.empty() &&
        !Evaluated.HasSideEffects && !Evaluated.HasUndefinedBehavior)
      return std::move(Evaluated.Val);
    if (Notes.empty() || Notes[0].second.getDiagID() != diag::note_constexpr_step_limit_exceeded)
      break;
  }
  return std::nullopt;
}

std::optional<APValue> ConstantEvaluator::evaluate(const Expr &Closed) {
  if (Closed.isValueDependent())
    return std::nullopt;
  return run(Closed, nullptr, /*AsConstant=*/false);
}

Expr *ConstantEvaluator::argument(const APValue &Value, QualType Parameter) {
  const QualType Ty = Parameter.getNonReferenceType();
  Expr *Placeholder = new (Context) OpaqueValueExpr({}, Ty.getUnqualifiedType(), VK_PRValue);
  Expr *Constant = ConstantExpr::Create(Context, Placeholder, Value);
  if (!Parameter->isReferenceType())
    return Constant;
  return new (Context) MaterializeTemporaryExpr(Ty, Constant, Parameter->isLValueReferenceType());
}

std::optional<APValue> ConstantEvaluator::call(const FunctionDecl &Callee, ArrayRef<APValue> Args,
                                               bool AsConstant) {
  const FunctionDecl *Definition = nullptr;
  const size_t First = compat::hasImplicitObject(Callee) && !isa<CXXConstructorDecl>(Callee);
  if (!Callee.hasBody(Definition) || Definition->isWeak() ||
      Args.size() != First + Definition->getNumParams())
    return std::nullopt;

  SmallVector<Expr *, 4> Operands;
  if (First != 0) {
    const QualType Object = compat::typeOf(*cast<CXXMethodDecl>(Callee).getParent());
    Operands.push_back(argument(Args[0], Context.getLValueReferenceType(Object.withConst())));
  }
  for (size_t I = First; I < Args.size(); ++I)
    Operands.push_back(argument(Args[I], Definition->getParamDecl(I - First)->getType()));
  if (Definition->isConstexpr())
    return run(*buildCall(*Definition, Operands, Context), Definition, AsConstant);

  if (!AsConstant) // Substitution is always in a constant context.
    return std::nullopt;
  const ArrayRef<Expr *> Parameters = ArrayRef<Expr *>(Operands).drop_front(First);
  if (const auto *Constructor = dyn_cast<CXXConstructorDecl>(Definition))
    return initializeMembers(*Constructor, Parameters);
  return substitute(returnedExpression(*Definition), *Definition, Parameters,
                    First != 0 ? Operands[0] : nullptr);
}

std::optional<APValue> ConstantEvaluator::substitute(const Expr *Part, const FunctionDecl &Callee,
                                                     ArrayRef<Expr *> Args, const Expr *Object) {
  const StepLimit Limit(Context, StepLimits[0]);
  APValue Result;
  if (Part != nullptr && Part->isPRValue() &&
      Part->EvaluateWithSubstitution(Result, Context, &Callee, Args, Object))
    return Result;
  return std::nullopt;
}

std::optional<APValue> ConstantEvaluator::initializeMembers(const CXXConstructorDecl &Constructor,
                                                            ArrayRef<Expr *> Args) {
  const CXXRecordDecl &Class = *Constructor.getParent();
  const auto *Body = dyn_cast<CompoundStmt>(Constructor.getBody());
  const auto Count = static_cast<unsigned>(std::distance(Class.field_begin(), Class.field_end()));
  if (Body == nullptr || !Body->body_empty() || Class.getNumBases() != 0 ||
      Constructor.getNumCtorInitializers() != Count)
    return std::nullopt;
  APValue Object(APValue::UninitStruct(), 0, Count);
  for (const CXXCtorInitializer *Init : Constructor.inits()) {
    const FieldDecl *Field = Init->getMember();
    if (Field == nullptr || Field->isBitField() || !Field->getType()->isScalarType())
      return std::nullopt;
    const std::optional<APValue> Value = substitute(Init->getInit(), Constructor, Args, nullptr);
    if (!Value || Value->isLValue())
      return std::nullopt;
    Object.getStructField(Field->getFieldIndex()) = *Value;
  }
  return Object;
}

} // namespace chrconf::cxx
