#include "cxx/functions/Translator.h"
#include "cxx/values/Expressions.h"
#include "ir/Program.h"

#include "clang/AST/ASTLambda.h"
#include "clang/AST/Attr.h"

using namespace clang;

namespace chrconf::cxx {

const FunctionDecl *resolveLambdaInvoker(const FunctionDecl *Callee) {
  const auto *Method = dyn_cast<CXXMethodDecl>(Callee);
  if (Method == nullptr || !Method->isLambdaStaticInvoker())
    return Callee;
  const CXXMethodDecl *Operator = Method->getParent()->getLambdaCallOperator();
  FunctionTemplateDecl *Generic = Operator->getDescribedFunctionTemplate();
  if (Generic == nullptr)
    return Operator;
  void *Position = nullptr;
  const FunctionDecl *Instance =
      Generic->findSpecialization(Method->getTemplateSpecializationArgs()->asArray(), Position);
  return Instance != nullptr ? Instance : Callee;
}

Term Translator::translate(const Term &Call, const FunctionDecl &Callee, const APValue *Object) {
  const Term Result = invoke(Callee, Call.args(), {Object, {}});
  if (!Result || Escaped.isTrue() || Result.type().Kind != Call.type().Kind)
    return {};
  const Term Body = limitSize(
      Escaped.isFalse() ? Result : Term::operation(Op::Ite, Call.type(), {Escaped, Call, Result}));
  return Fuel > 0 ? Body : Term();
}

/// Returns \p Value if it is within the size limit. Otherwise it gives up the whole translation.
Term Translator::limitSize(Term Value) {
  if (!Value || Value.size() <= limits::Nesting)
    return Value;
  Fuel = 0;
  return {};
}

void Translator::escapeIf(const Term &Condition) {
  if (Fuel <= 0 || Condition.isFalse())
    return;
  Term Here = Term::boolean(true);
  for (const Term &Step : PathCondition)
    Here = both(Here, Step);
  if (const Term Wider = limitSize(
          Here.isTrue() && Condition.isTrue() ? Condition : either(Escaped, both(Here, Condition))))
    Escaped = Wider;
}

Term Translator::escape() {
  escapeIf(Term::boolean(true));
  return {};
}

/// Stops executing the current path, which has escaped.
void Translator::abandonPath() {
  Current.Result = {};
  Current.Returned = Term::boolean(true);
}

void Translator::assuming(const Term &Condition, Callback Run) {
  PathCondition.push_back(Condition);
  Run();
  PathCondition.pop_back();
}

void Translator::branch(const Term &Condition, Callback Then, Callback Else) {
  const DepthGuard Level(*this);
  if (!Condition || !Level.allowed())
    return abandonPath();
  if (Condition.isLiteral())
    return Condition.isTrue() ? Then() : Else();
  Frame Taken = Current;
  assuming(Condition, Then);
  std::swap(Taken, Current);
  assuming(negation(Condition), Else);

  const auto Merge = [&](const Term &First, Term &Second) {
    if (const Term Merged = limitSize(choice(Condition, First, Second)))
      Second = Merged;
  };
  // The variables of a branch that has returned are never read again, so they are not merged.
  if (Current.Returned.isTrue())
    Current.Locals = Taken.Locals;
  for (auto &[Variable, State] : Current.Locals) {
    const auto Other = Taken.Locals.find(Variable);
    if (Other != Taken.Locals.end() && !Taken.Returned.isTrue()) {
      Merge(Other->second.Value, State.Value);
      Merge(Other->second.Uninitialized, State.Uninitialized);
    }
  }
  Current.HasAliases |= Taken.HasAliases;
  Merge(Taken.Result, Current.Result);
  Merge(Taken.Returned, Current.Returned);
  Merge(Taken.HitBreak, Current.HitBreak);
}

Term Translator::invoke(const FunctionDecl &Called, const Terms &Args, const Receiver &Self) {
  if (const std::optional<Term> Known = stdLibraryCall(Called, Args))
    return *Known;
  const FunctionDecl *Callee = nullptr;
  if (!resolveLambdaInvoker(&Called)->hasBody(Callee) || Callee->isVariadic() || Callee->isWeak() ||
      !(Callee->isConstexpr() || isLambdaCallOperator(Callee)) ||
      Args.size() != Callee->getNumParams() || llvm::is_contained(CallStack, Callee))
    return escape();

  Frame Caller = std::exchange(Current, Frame{.Self = Self});
  for (size_t I = 0; I < Args.size(); ++I)
    Current.Locals[Callee->getParamDecl(I)] = {Args[I], Term::boolean(!Args[I])};
  CallStack.push_back(Callee);
  execute(Callee->getBody());
  CallStack.pop_back();
  escapeIf(negation(Current.Returned));
  const Term Result = std::exchange(Current, std::move(Caller)).Result;
  return Result ? Result : escape();
}

void Translator::executeAll(Statements Sequence) {
  for (size_t I = 0; I < Sequence.size(); ++I) {
    const Term Stopped = either(Current.Returned, Current.HitBreak);
    if (!Stopped.isFalse()) {
      const auto Stay = [&] {
        if (Current.HitBreak.isFalse())
          Current.Returned = Term::boolean(true);
        else if (Current.Returned.isFalse())
          Current.HitBreak = Term::boolean(true);
      };
      return branch(Stopped, Stay, [&] {
        Current.Returned = Current.HitBreak = Term::boolean(false);
        Current.Result = {};
        executeAll(Sequence.drop_front(I));
      });
    }
    execute(Sequence[I]);
  }
}

void Translator::execute(const Stmt *S) {
  const DepthGuard Level(*this);
  if (S == nullptr || isa<NullStmt>(S) || Current.Returned.isTrue())
    return;
  if (!Level.allowed())
    return abandonPath();
  if (const auto *Block = dyn_cast<CompoundStmt>(S))
    return executeAll({Block->body_begin(), Block->body_end()});
  if (const auto *Attributed = dyn_cast<AttributedStmt>(S))
    return execute(Attributed->getSubStmt());
  if (const auto *If = dyn_cast<IfStmt>(S); If != nullptr && !If->isConsteval())
    return executeIf(*If);
  if (const auto *Switch = dyn_cast<SwitchStmt>(S))
    return executeSwitch(*Switch);
  if (const auto *E = dyn_cast<Expr>(S))
    return executeExpression(*E);

  if (const auto *Declarations = dyn_cast<DeclStmt>(S)) {
    for (const Decl *D : Declarations->decls())
      declare(*D);
  } else if (isa<BreakStmt>(S)) { // Loops are never entered, so this `break` ends a `switch`.
    Current.HitBreak = Term::boolean(true);
  } else {
    const auto *Return = dyn_cast<ReturnStmt>(S);
    const Expr *Returned = Return != nullptr ? Return->getRetValue() : nullptr;
    const Term Result = Returned != nullptr ? value(*Returned) : escape();
    Current.Result = Result;
    Current.Returned = Term::boolean(true);
  }
}

void Translator::executeIf(const IfStmt &If) {
  execute(If.getInit());
  execute(If.getConditionVariableDeclStmt());
  if (!Current.Returned.isTrue())
    branch(
        value(*If.getCond()), [&] { execute(If.getThen()); }, [&] { execute(If.getElse()); });
}

void Translator::executeSwitch(const SwitchStmt &Switch) {
  execute(Switch.getInit());
  execute(Switch.getConditionVariableDeclStmt());
  if (Current.Returned.isTrue())
    return;
  const auto *Block = dyn_cast<CompoundStmt>(Switch.getBody());
  const Term Subject = Block != nullptr ? value(*Switch.getCond()) : escape();
  if (!Subject)
    return abandonPath();

  SmallVector<const Stmt *, 16> Body(Block->body());
  std::vector<std::pair<Term, Statements>> Cases;
  Statements Default;
  size_t Labels = 0;
  bool IsPlain = true;
  for (size_t I = 0; I < Body.size(); ++I) {
    Term Matches = Term::boolean(false);
    for (; const auto *Label = dyn_cast<SwitchCase>(Body[I]); ++Labels) {
      Body[I] = Label->getSubStmt();
      const auto *Case = dyn_cast<CaseStmt>(Label);
      const Term Key =
          Case != nullptr && !Case->caseStmtIsGNURange() ? constant(*Case->getLHS()) : Term();
      if (Key)
        Matches = either(Matches, arithmetic(BO_EQ, Subject, convert(Key, Subject.type())));
      else if (Case == nullptr)
        Default = Statements(Body).drop_front(I);
      else
        IsPlain = false;
    }
    if (!Matches.isFalse())
      Cases.emplace_back(Matches, Statements(Body).drop_front(I));
  }
  // A label nested in an inner statement was not counted above. If there is one, the path escapes.
  for (const SwitchCase *Label = Switch.getSwitchCaseList(); Label != nullptr;
       Label = Label->getNextSwitchCase())
    --Labels;
  if (!IsPlain || Labels != 0) {
    escape();
    return abandonPath();
  }
  enterCase(Cases, Default);
  Current.HitBreak = Term::boolean(false);
}

void Translator::enterCase(ArrayRef<std::pair<Term, Statements>> Cases, Statements Default) {
  if (Cases.empty())
    return executeAll(Default);
  branch(
      Cases[0].first, [&] { executeAll(Cases[0].second); },
      [&] { enterCase(Cases.drop_front(), Default); });
}

void Translator::declare(const Decl &D) {
  const auto *Variable = dyn_cast<VarDecl>(&D);
  // Clang's evaluator reads constants by itself.
  if (Variable == nullptr || Variable->isConstexpr() || Current.Returned.isTrue() ||
      Variable->isUsableInConstantExpressions(Context))
    return;
  const Expr *Init = Variable->getInit();
  const bool IsPlain = Variable->hasLocalStorage() && !Variable->hasAttr<CleanupAttr>() &&
                       !Variable->getType().isVolatileQualified();
  if (IsPlain && Init != nullptr && isStateless(*Init))
    return;
  if (IsPlain && Init == nullptr && Variable->getType()->isScalarType()) {
    Current.Locals[Variable] = {{}, Term::boolean(true)};
    return;
  }
  const Term Value = IsPlain && Init != nullptr ? value(*Init) : escape();
  if (!Value)
    return abandonPath();
  Current.Locals[Variable] = {Value};
  // A string view is a reference too, but nothing that is modelled changes a string.
  Current.HasAliases |= Variable->getType()->isReferenceType();
}

void Translator::assign(const Expr &Target, const Term &Value) {
  const auto *Reference = dyn_cast<DeclRefExpr>(Target.IgnoreParens());
  const auto Found = Current.Locals.find(Reference != nullptr ? Reference->getDecl() : nullptr);
  if (Value && Found != Current.Locals.end() && !Found->first->getType()->isReferenceType() &&
      !Current.HasAliases) {
    Found->second = {Value};
    return;
  }
  escape();
  abandonPath();
}

/// Executes an expression statement. Assignments are modelled only here, so the order of evaluation
/// within an expression does not matter.
void Translator::executeExpression(const Expr &Written) {
  const Expr *E = Written.IgnoreImplicit()->IgnoreParens();
  const auto *Binary = dyn_cast<BinaryOperator>(E);
  const auto *Unary = dyn_cast<UnaryOperator>(E);
  const auto *Cast = dyn_cast<CastExpr>(E);
  const auto Update = [&](const Expr &Target, BinaryOperatorKind Code, Type Domain,
                          const Term &Operand) {
    const Term Old =
        isNumeric(Domain) && Target.getType()->isArithmeticType() ? value(Target) : escape();
    const Term New = Old && Operand ? arithmetic(Code, convert(Old, Domain), Operand) : Term();
    assign(Target, New ? limitSize(convert(New, Old.type())) : Term());
  };

  if (Binary != nullptr && Binary->getOpcode() == BO_Assign) {
    assign(*Binary->getLHS(), value(*Binary->getRHS()));
  } else if (const auto *Compound = dyn_cast<CompoundAssignOperator>(E)) {
    Update(*Compound->getLHS(), BinaryOperator::getOpForCompoundAssignment(Compound->getOpcode()),
           Types.model(Compound->getComputationLHSType()), value(*Compound->getRHS()));
  } else if (Unary != nullptr && Unary->isIncrementDecrementOp() &&
             isNumeric(Types.model(Unary->getType()))) {
    const Type Domain = promote(Types.model(Unary->getType()));
    Update(*Unary->getSubExpr(), Unary->isIncrementOp() ? BO_Add : BO_Sub, Domain,
           number(1, Domain));
  } else if (const auto *Choice = dyn_cast<ConditionalOperator>(E)) { // As in `assert`.
    branch(
        value(*Choice->getCond()), [&] { execute(Choice->getTrueExpr()); },
        [&] { execute(Choice->getFalseExpr()); });
  } else if (Cast != nullptr && Cast->getCastKind() == CK_ToVoid) {
    execute(Cast->getSubExpr());
  } else if (!value(*E)) {
    abandonPath();
  }
}

} // namespace chrconf::cxx
