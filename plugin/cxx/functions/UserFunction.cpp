#include "cxx/functions/UserFunction.h"

#include "cxx/functions/Fingerprint.h"
#include "cxx/functions/Translator.h"

using namespace clang;

namespace chrconf::cxx {

namespace {

const FunctionDecl *callOperator(QualType Ty) {
  const CXXRecordDecl *Class = Ty->getAsCXXRecordDecl();
  if (Class == nullptr)
    return nullptr;
  const DeclContext::lookup_result Found =
      Class->lookup(Class->getASTContext().DeclarationNames.getCXXOperatorName(OO_Call));
  return Found.isSingleResult() ? dyn_cast<CXXMethodDecl>(Found.front()) : nullptr;
}

/// Whether all that \p Callee does is to return `is_integer()` of its one parameter.
bool returnsIsInteger(const FunctionDecl &Callee) {
  const auto *Block = dyn_cast_or_null<CompoundStmt>(Callee.getBody());
  const auto *Return =
      Block != nullptr && Block->size() == 1 ? dyn_cast<ReturnStmt>(Block->body_front()) : nullptr;
  const auto *Call =
      Return != nullptr ? dyn_cast_or_null<CXXMemberCallExpr>(Return->getRetValue()) : nullptr;
  const CXXMethodDecl *Method = Call != nullptr ? Call->getMethodDecl() : nullptr;
  if (Method == nullptr || Method->getIdentifier() == nullptr || Method->getName() != "is_integer")
    return false;
  const auto *Object =
      dyn_cast<DeclRefExpr>(Call->getImplicitObjectArgument()->IgnoreParenImpCasts());
  return Object != nullptr && isa<ParmVarDecl>(Object->getDecl());
}

} // namespace

UserFunction::UserFunction(const TemplateArgument &Callable, const Term &Call, TypeTable &Types,
                           UserValues &Values)
    : Types(Types), Values(Values), Model{Call.name()} {
  if (Callable.getKind() != TemplateArgument::Declaration)
    return;
  const ValueDecl *Given = Callable.getAsDecl();
  const auto *Body = dyn_cast<FunctionDecl>(Given);
  if (const auto *Argument = dyn_cast<TemplateParamObjectDecl>(Given)) {
    Object = &Argument->getValue();
    Body = callOperator(Argument->getType());
  }
  if (Body == nullptr)
    return;
  Body = resolveLambdaInvoker(Body);
  const Dependencies Reached = findDependencies({Given, Body}, Given->getASTContext());
  Model.Fingerprint = Reached.Digest;
  Model.IsConstexpr = Body->isConstexpr();
  // A `chr::term` refers to a solver's memory at run time, which neither the translator nor the
  // evaluator can model.
  const bool TakesTerms = anySubterm(Call, [](const Term &T) { return !T.type().isScalar(); });
  TestsForInteger = Call.arity() == 1 && !Call.arg(0).type().isScalar() &&
                    Call.type().is(TypeKind::Bool) && !Body->isWeak() && returnsIsInteger(*Body);
  if (TakesTerms || Reached.NeedsMuchMemory || Body->isWeak() ||
      Body->getNumParams() != Call.arity())
    return;
  Callee = Body;
  TestsConstantEvaluation = Reached.TestsConstantEvaluation;
  Model.Body = Translator(Given->getASTContext(), Types, Values).translate(Call, *Body, Object);
}

Term UserFunction::evaluate(const Term &Call, ConstantEvaluator &Evaluator) const {
  if (Callee == nullptr || Call.arity() != Callee->getNumParams())
    return {};
  SmallVector<APValue, 4> Args;
  if (compat::hasImplicitObject(*Callee)) // A lambda that became a pointer has no object.
    Args.push_back(Object != nullptr ? *Object : APValue(APValue::UninitStruct(), 0, 0));
  for (unsigned I = 0; I < Call.arity(); ++I) {
    std::optional<APValue> Arg = Values.value(Call.arg(I), Callee->getParamDecl(I)->getType());
    if (!Arg)
      return {};
    Args.push_back(std::move(*Arg));
  }
  const std::optional<APValue> Result = Evaluator.call(*Callee, Args, !TestsConstantEvaluation);
  if (!Result)
    return {};
  if (Call.type().is(TypeKind::String) && Result->isLValue()) {
    const std::optional<std::string> Text = readCharacters(*Result);
    return Text ? Term::string(*Text) : Term();
  }
  const QualType Ty = Callee->getReturnType().getNonReferenceType();
  return Types.model(Ty) == Call.type() ? Values.literal(*Result, Ty) : Term();
}

} // namespace chrconf::cxx
