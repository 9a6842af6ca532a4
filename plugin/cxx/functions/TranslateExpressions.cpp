#include "cxx/functions/Translator.h"
#include "cxx/values/Expressions.h"

#include "clang/Basic/Builtins.h"

using namespace clang;

namespace chrconf::cxx {

namespace {

std::optional<Op> comparisonOf(BinaryOperatorKind Code) {
  switch (Code) {
  case BO_EQ:
    return Op::Eq;
  case BO_NE:
    return Op::Ne;
  case BO_LT:
    return Op::Lt;
  case BO_LE:
    return Op::Le;
  case BO_GT:
    return Op::Gt;
  case BO_GE:
    return Op::Ge;
  default:
    return std::nullopt;
  }
}

/// The expression that \p E merely wraps, or null.
const Expr *wrapped(const Expr &E) {
  if (const auto *Full = dyn_cast<FullExpr>(&E))
    return Full->getSubExpr();
  if (const auto *Temporary = dyn_cast<MaterializeTemporaryExpr>(&E))
    return Temporary->getSubExpr();
  if (const auto *Bound = dyn_cast<CXXBindTemporaryExpr>(&E))
    return Bound->getSubExpr();
  if (const auto *Default = dyn_cast<CXXDefaultArgExpr>(&E))
    return Default->getExpr();
  if (const auto *Rewritten = dyn_cast<CXXRewrittenBinaryOperator>(&E))
    return Rewritten->getSemanticForm();
  const auto *List = dyn_cast<InitListExpr>(&E);
  const bool IsBraced = List != nullptr && List->getNumInits() == 1 &&
                        (List->getType()->isScalarType() || List->isTransparent());
  return IsBraced ? List->getInit(0) : nullptr;
}

bool isAbsolute(const FunctionDecl &Callee) {
  switch (Callee.getBuiltinID()) {
  case Builtin::BIabs:
  case Builtin::BIlabs:
  case Builtin::BIllabs:
  case Builtin::BIfabs:
  case Builtin::BIfabsf:
    return true;
  default:
    return isStd(&Callee, "abs") || isStd(&Callee, "fabs");
  }
}

/// The value of a function of `<bit>` for the unsigned integer \p X, or null for any other callee.
Term bitFunction(const FunctionDecl &Callee, const Term &X) {
  const Type Ty = X.type();
  const auto Apply = [&Ty](Op Code, Terms Args) {
    return Term::operation(Code, Ty, std::move(Args));
  };
  const auto TrailingZeros = [&](const Term &Of) {
    return Apply(Op::PopCount,
                 {Apply(Op::BitAnd, {complement(Of), Apply(Op::Sub, {Of, number(1, Ty)})})});
  };
  const unsigned Id = Callee.getBuiltinID();
  if (isStd(&Callee, "popcount") || Id == Builtin::BI__builtin_popcount ||
      Id == Builtin::BI__builtin_popcountl || Id == Builtin::BI__builtin_popcountll)
    return Apply(Op::PopCount, {X});
  if (isStd(&Callee, "has_single_bit")) {
    const Term Rest = Apply(Op::BitAnd, {X, Apply(Op::Sub, {X, number(1, Ty)})});
    return both(Apply(Op::Ne, {X, number(0, Ty)}), Apply(Op::Eq, {Rest, number(0, Ty)}));
  }
  if (isStd(&Callee, "countr_zero"))
    return TrailingZeros(X);
  return isStd(&Callee, "countr_one") ? TrailingZeros(complement(X)) : Term();
}

/// Whether \p Ty is `const char *`. In a user's function such a pointer is modelled by its text,
/// and may only be passed on.
bool isCString(QualType Ty) {
  return Ty->isPointerType() && Ty->getPointeeType()->isCharType() &&
         Ty->getPointeeType().isConstQualified();
}

} // namespace

bool Translator::usesNoLocals(const Stmt &Root) const {
  SmallVector<const Stmt *, 16> Stack{&Root};
  while (!Stack.empty()) {
    const Stmt *S = Stack.pop_back_val();
    const auto *Reference = dyn_cast_or_null<DeclRefExpr>(S);
    if (Reference != nullptr && Current.Locals.count(Reference->getDecl()) != 0)
      return false;
    if (S != nullptr)
      Stack.append(S->child_begin(), S->child_end());
  }
  return true;
}

/// Whether \p E only yields an object without data, such as a captureless lambda.
bool Translator::isStateless(const Expr &E) const {
  const CXXRecordDecl *Class = E.getType()->getAsCXXRecordDecl();
  return Class != nullptr && Class->hasDefinition() && Class->isEmpty() &&
         Class->hasTrivialDestructor() && !E.HasSideEffects(Context);
}

Term Translator::constant(const Expr &E) {
  const std::optional<APValue> Value = usesNoLocals(E) ? Evaluator.evaluate(E) : std::nullopt;
  if (!Value)
    return {};
  if (!isCString(E.getType()))
    return Values.literal(*Value, E.getType());
  const std::optional<std::string> Text = readCharacters(*Value);
  return Text ? Term::string(*Text) : Term();
}

Term Translator::value(const Expr &Written) {
  const DepthGuard Level(*this);
  const Expr &E = *Written.IgnoreParens();
  const bool IsModelled = isCString(E.getType()) || E.getType()->isRecordType() ||
                          !Types.model(E.getType()).is(TypeKind::Opaque);
  if (!Level.allowed() || !IsModelled || E.getType().isVolatileQualified())
    return escape();
  if (Term Known = constant(E))
    return Known;
  return limitSize(compute(E));
}

Term Translator::compute(const Expr &E) {
  if (const Expr *Inner = wrapped(E))
    return value(*Inner);
  if (const auto *Cast = dyn_cast<CastExpr>(&E))
    return converted(*Cast);
  if (const auto *Unary = dyn_cast<UnaryOperator>(&E))
    return unary(*Unary);
  if (const auto *Binary = dyn_cast<BinaryOperator>(&E))
    return binary(*Binary);
  if (const auto *Call = dyn_cast<CallExpr>(&E))
    return call(*Call);
  if (const auto *Choice = dyn_cast<ConditionalOperator>(&E))
    return select(
        *Choice->getCond(), [&] { return value(*Choice->getTrueExpr()); },
        [&] { return value(*Choice->getFalseExpr()); });
  if (const auto *Construct = dyn_cast<CXXConstructExpr>(&E)) {
    const auto IsDefault = [](const Expr *Arg) { return isa<CXXDefaultArgExpr>(Arg); };
    const bool IsText = Types.model(E.getType()).is(TypeKind::String);
    const CXXConstructorDecl *Constructor = Construct->getConstructor();
    if (Construct->getNumArgs() == 0)
      return IsText ? Term::string("") : escape();
    // Moving from a variable would change it.
    const bool Copies = Constructor->isCopyOrMoveConstructor() &&
                        (Constructor->isTrivial() || (IsText && Constructor->isCopyConstructor()));
    if ((Copies || (IsText && isCString(Construct->getArg(0)->getType()))) &&
        llvm::all_of(llvm::drop_begin(Construct->arguments()), IsDefault))
      return value(*Construct->getArg(0));
    // `return text;` moves from a local variable, which is safe because its lifetime ends.
    const auto *Moved = dyn_cast<ImplicitCastExpr>(Construct->getArg(0));
    if (IsText && Constructor->isMoveConstructor() && Construct->getNumArgs() == 1 &&
        Moved != nullptr)
      return value(*Moved);
  }
  return read(E);
}

Term Translator::read(const Expr &E) {
  if (const auto *Reference = dyn_cast<DeclRefExpr>(&E)) {
    const auto Found = Current.Locals.find(Reference->getDecl());
    if (Found != Current.Locals.end() && Found->second.Value) {
      escapeIf(Found->second.Uninitialized);
      return Found->second.Value;
    }
  }
  if (const auto *Member = dyn_cast<MemberExpr>(&E))
    return member(*Member);
  return escape();
}

Term Translator::member(const MemberExpr &E) {
  const auto *Field = dyn_cast<FieldDecl>(E.getMemberDecl());
  const bool OfThis = isa<CXXThisExpr>(E.getBase()->IgnoreParens());
  if (Field == nullptr || (E.isArrow() && !OfThis))
    return escape();
  Term Value;
  if (const APValue *Object = OfThis ? Current.Self.Constant : nullptr) {
    if (Object->isStruct())
      Value = Types.literal(Object->getStructField(Field->getFieldIndex()), E.getType());
  } else if (const Term Whole = OfThis ? Current.Self.Value : value(*E.getBase())) {
    Value = Values.project(Whole, *Field);
  }
  return Value ? Value : escape();
}

Term Translator::select(const Expr &Condition, llvm::function_ref<Term()> Then,
                        llvm::function_ref<Term()> Else) {
  const Term Test = value(Condition);
  if (!Test)
    return {};
  if (Test.isLiteral())
    return Test.isTrue() ? Then() : Else();
  Term First;
  Term Second;
  assuming(Test, [&] { First = Then(); });
  assuming(negation(Test), [&] { Second = Else(); });
  return choice(Test, First, Second);
}

Term Translator::converted(const CastExpr &Cast) {
  switch (Cast.getCastKind()) {
  case CK_NoOp:
  case CK_LValueToRValue:
  case CK_ConstructorConversion:
  case CK_UserDefinedConversion:
    // An explicit cast to a reference could move from a variable, or let it be changed.
    return isa<ExplicitCastExpr>(Cast) && Cast.isGLValue() && !Cast.getType()->isScalarType()
               ? escape()
               : value(*Cast.getSubExpr());
  case CK_IntegralCast:
  case CK_IntegralToBoolean:
  case CK_IntegralToFloating:
  case CK_FloatingToBoolean:
  case CK_FloatingCast:
  case CK_FloatingToIntegral: {
    // Converting to these enums is not reduction modulo a power of two.
    const auto *Enum = dyn_cast_or_null<EnumDecl>(Cast.getType()->getAsTagDecl());
    if (Enum != nullptr && (!Enum->isFixed() || Enum->getIntegerType()->isBooleanType()))
      return escape();
    const Term Operand = value(*Cast.getSubExpr());
    return Operand ? convert(Operand, Types.model(Cast.getType())) : Term();
  }
  default:
    return escape();
  }
}

Term Translator::unary(const UnaryOperator &E) {
  const UnaryOperatorKind Code = E.getOpcode();
  if (!llvm::is_contained(std::array{UO_Plus, UO_Minus, UO_Not, UO_LNot}, Code))
    return escape();
  Term Operand = value(*E.getSubExpr());
  if (!Operand || Code == UO_Plus)
    return Operand;
  if (Code == UO_Minus)
    return Term::operation(Op::Neg, Operand.type(), {Operand});
  return Code == UO_Not ? complement(Operand) : negation(Operand);
}

Term Translator::binary(const BinaryOperator &E) {
  const auto Right = [&] { return value(*E.getRHS()); };
  if (E.getOpcode() == BO_LAnd)
    return select(*E.getLHS(), Right, [] { return Term::boolean(false); });
  if (E.getOpcode() == BO_LOr)
    return select(
        *E.getLHS(), [] { return Term::boolean(true); }, Right);
  if (E.isAssignmentOp() || E.isCommaOp() || E.isPtrMemOp() ||
      E.getLHS()->getType()->isPointerType() || E.getRHS()->getType()->isPointerType())
    return escape();
  const Term A = value(*E.getLHS());
  const Term B = A ? Right() : Term();
  return B ? arithmetic(E.getOpcode(), A, B) : Term();
}

Term Translator::arithmetic(BinaryOperatorKind Code, const Term &A, const Term &B) {
  const Type Domain = A.type();
  if (Domain.is(TypeKind::Opaque) || Domain.is(TypeKind::String) != B.type().is(TypeKind::String))
    return escape();
  if (const std::optional<Op> Comparison = comparisonOf(Code))
    return Term::operation(*Comparison, Domain, {A, B});
  switch (Code) {
  case BO_Add:
    return Term::operation(Op::Add, Domain, {A, B});
  case BO_Sub:
    return Term::operation(Op::Sub, Domain, {A, B});
  case BO_Mul:
    return Term::operation(Op::Mul, Domain, {A, B});
  case BO_Div:
  case BO_Rem: {
    // In a rule, a division by zero makes the guard false. In a function it is undefined or gives
    // an infinity, so that path escapes.
    const Term Zero = number(0, Domain);
    if (B == Zero)
      return escape();
    if (!B.isLiteral() &&
        llvm::none_of(PathCondition, [&](const Term &C) { return excludesZero(C, B); }))
      escapeIf(Term::operation(Op::Eq, Domain, {B, Zero}));
    return Term::operation(Code == BO_Div ? Op::Div : Op::Rem, Domain, {A, B});
  }
  case BO_Shl:
  case BO_Shr:
    return shift(Code == BO_Shl ? Op::ShiftLeft : Op::ShiftRight, A, B);
  case BO_And:
    return bitwiseAnd(A, B);
  case BO_Or:
    return Term::operation(Op::BitOr, Domain, {A, B});
  case BO_Xor:
    return Term::operation(Op::BitXor, Domain, {A, B});
  default:
    return escape();
  }
}

/// A shift is undefined unless its count is below the width and not negative, so that path escapes.
Term Translator::shift(Op Code, const Term &Value, const Term &Count) {
  const Type Ty = Count.type();
  const Term Width = number(Value.type().Bits, Ty);
  if (Count.isLiteral() && (Count.intValue() < 0 || Count.intValue() >= Width.intValue()))
    return escape();
  if (!Count.isLiteral() && !isPlainlyBelow(Count, Width.intValue(), PathCondition))
    escapeIf(either(Ty.Signed ? arithmetic(BO_LT, Count, number(0, Ty)) : Term::boolean(false),
                    arithmetic(BO_GE, Count, Width)));
  return Code == Op::ShiftLeft ? shiftLeft(Value, Count) : shiftRight(Value, Count);
}

Term Translator::call(const CallExpr &E) {
  const FunctionDecl *Callee = E.getDirectCallee();
  if (Callee == nullptr && E.getCallee()->getType()->isPointerType() &&
      usesNoLocals(*E.getCallee()))
    if (const auto Pointer = Evaluator.evaluate(*E.getCallee()); Pointer && Pointer->isLValue())
      Callee =
          dyn_cast_or_null<FunctionDecl>(Pointer->getLValueBase().dyn_cast<const ValueDecl *>());
  const auto *Method = dyn_cast_or_null<CXXMethodDecl>(Callee);
  if (Callee == nullptr || (Method != nullptr && Method->isVirtual()))
    return escape();

  ArrayRef<const Expr *> Operands(E.getArgs(), E.getNumArgs());
  const Expr *Object = nullptr;
  if (const auto *Member = dyn_cast<MemberExpr>(E.getCallee()->IgnoreParenImpCasts())) {
    Object = Member->getBase();
  } else if (Method != nullptr && isa<CXXOperatorCallExpr>(E) &&
             Operands.size() > Method->getNumParams()) {
    Object = Operands.front();
    Operands = Operands.drop_front();
  } else if (E.getCallee()->HasSideEffects(Context)) {
    return escape();
  }

  Receiver Self;
  if (Object != nullptr && isa<CXXThisExpr>(Object->IgnoreParens())) {
    Self = Current.Self;
  } else if (Object != nullptr && !isStateless(*Object)) {
    Self.Value = Object->getType()->isRecordType() ? value(*Object) : escape();
    if (!Self.Value)
      return {};
    if (Self.Value.type().is(TypeKind::String))
      return stringMethod(E, *Callee, Self.Value);
  }
  Terms Args;
  for (const Expr *Operand : Operands) {
    const bool Stateless = isStateless(*Operand);
    Args.push_back(Stateless ? Term() : value(*Operand));
    if (!Stateless && !Args.back())
      return {};
  }
  return invoke(*Callee, Args, Self);
}

Term Translator::stringMethod(const CallExpr &E, const FunctionDecl &Callee, const Term &Text) {
  if (isa<CXXConversionDecl>(Callee) && Types.model(E.getType()) == Text.type())
    return Text;
  const StringRef Method = Callee.getIdentifier() != nullptr ? Callee.getName() : "";
  if (Method == "empty")
    return Term::operation(Op::Eq, Text.type(), {Text, Term::string("")});
  return Method == "size" || Method == "length" ? Values.lengthOf(Text) : escape();
}

std::optional<Term> Translator::stdLibraryCall(const FunctionDecl &Callee, const Terms &Args) {
  if (Args.empty() ||
      llvm::any_of(Args, [&](const Term &Arg) { return !Arg || Arg.type() != Args[0].type(); }))
    return std::nullopt;
  const Type Ty = Args[0].type();
  if (Ty.is(TypeKind::String) && Args.size() == 2 && Callee.isInStdNamespace() &&
      llvm::is_contained(std::array{OO_EqualEqual, OO_ExclaimEqual},
                         Callee.getOverloadedOperator()))
    return arithmetic(BinaryOperator::getOverloadedOpcode(Callee.getOverloadedOperator()), Args[0],
                      Args[1]);
  if (Ty.isUnsigned() && Args.size() == 1)
    if (const Term Bits = bitFunction(Callee, Args[0]))
      return convert(Bits, Types.model(Callee.getReturnType()));
  // Enums are left out, because an enum may overload `<`.
  if (!isNumeric(Ty) || !Ty.Spelling.empty() || Types.model(Callee.getReturnType()) != Ty)
    return std::nullopt;
  if (Args.size() == 1 && isAbsolute(Callee))
    return Term::operation(Op::Abs, Ty, Args);
  if (Args.size() == 1 && (isStd(&Callee, "forward") || isStd(&Callee, "move")))
    return Args[0];
  if (Args.size() == 2 && (isStd(&Callee, "min") || isStd(&Callee, "max")))
    return Term::operation(isStd(&Callee, "min") ? Op::Min : Op::Max, Ty, Args);
  if (Args.size() == 3 && isStd(&Callee, "clamp") && Ty.is(TypeKind::Integer)) {
    if (!Args[1].isLiteral() || !Args[2].isLiteral() || Args[2].intValue() < Args[1].intValue())
      escapeIf(arithmetic(BO_LT, Args[2], Args[1]));
    return Term::operation(Op::Min, Ty,
                           {Term::operation(Op::Max, Ty, {Args[0], Args[1]}), Args[2]});
  }
  return std::nullopt;
}

} // namespace chrconf::cxx
