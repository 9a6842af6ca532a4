#include "cxx/program/QueryReader.h"

#include "cxx/values/Expressions.h"

using namespace clang;

namespace chrconf::cxx {

namespace {

constexpr unsigned MaxQueryDepth = 32;
constexpr unsigned MaxQueryNodes = 1000;

/// Whether \p Ty is the class `Identifier` of the DSL, or an instance of that template.
bool isDslClass(QualType Ty, StringRef Identifier) {
  const CXXRecordDecl *Class = Ty->getAsCXXRecordDecl();
  if (Class == nullptr || Class->getIdentifier() == nullptr || Class->getName() != Identifier)
    return false;
  const auto *Scope = dyn_cast<NamespaceDecl>(Class->getDeclContext());
  if (Scope != nullptr && Scope->getName() == "detail")
    Scope = dyn_cast<NamespaceDecl>(Scope->getDeclContext());
  return Scope != nullptr && Scope->getName() == "chr";
}

bool mayBeUnbound(QualType Ty) { return isDslClass(Ty, "term") || isDslClass(Ty, "logical"); }

/// The `T` of a `chr::logical<T>`. Null for any other type.
QualType logicalValue(QualType Ty) {
  const auto *Handle = dyn_cast_or_null<ClassTemplateSpecializationDecl>(Ty->getAsCXXRecordDecl());
  return Handle != nullptr && isDslClass(Ty, "logical") &&
                 Handle->getTemplateArgs()[0].getKind() == TemplateArgument::Type
             ? Handle->getTemplateArgs()[0].getAsType()
             : QualType();
}

/// What the type of a constraint or functor that is applied to values says.
struct ApplicationType {
  Name Functor;
  bool IsAtom = false;
  SmallVector<QualType, 4> Arguments;
};

/// The name in a `chr::constraint<"name", ...>` or a `chr::functor<"name", N>`.
Name declaredName(const ClassTemplateSpecializationDecl &Declared) {
  const TemplateArgumentList &Args = Declared.getTemplateArgs();
  const auto *Object = Args.size() != 0 && Args[0].getKind() == TemplateArgument::Declaration
                           ? dyn_cast<TemplateParamObjectDecl>(Args[0].getAsDecl())
                           : nullptr;
  if (Object == nullptr || !Object->getValue().isStruct() ||
      Object->getValue().getStructNumFields() != 1)
    return {};
  const APValue &Characters = Object->getValue().getStructField(0);
  std::string Text;
  for (unsigned I = 0; Characters.isArray() && I + 1 < Characters.getArraySize(); ++I)
    if (const APValue &Character = element(Characters, I); Character.isInt())
      Text += static_cast<char>(Character.getInt().getExtValue());
  return Text.c_str();
}

/// Reads `application<Symbol, Sort, Indexes, Arguments...>`.
std::optional<ApplicationType> applicationType(QualType Ty) {
  const auto *Class = dyn_cast_or_null<ClassTemplateSpecializationDecl>(Ty->getAsCXXRecordDecl());
  if (Class == nullptr || !isDslClass(Ty, "application"))
    return std::nullopt;
  const TemplateArgumentList &Args = Class->getTemplateArgs();
  if (Args.size() != 4 || Args[0].getKind() != TemplateArgument::Type ||
      Args[3].getKind() != TemplateArgument::Pack)
    return std::nullopt;
  const auto *Declared =
      dyn_cast_or_null<ClassTemplateSpecializationDecl>(Args[0].getAsType()->getAsCXXRecordDecl());
  if (Declared == nullptr)
    return std::nullopt;
  ApplicationType Read{declaredName(*Declared), isDslClass(Args[0].getAsType(), "constraint")};
  for (const TemplateArgument &Each : Args[3].pack_elements()) {
    if (Each.getKind() != TemplateArgument::Type)
      return std::nullopt;
    Read.Arguments.push_back(Each.getAsType());
  }
  return Read;
}

/// \p E without the temporaries, copies and conversions to a string or a term around its value.
const Expr &withoutWrappers(const Expr &E) {
  for (const Expr *Inner = &E;;) {
    const Expr *Outer = Inner;
    Inner = Inner->IgnoreImplicit()->IgnoreParens();
    const auto *Cast = dyn_cast<CXXFunctionalCastExpr>(Inner);
    const auto *Made = dyn_cast<CXXConstructExpr>(Inner);
    const QualType Ty = Inner->getType();
    if (Cast != nullptr && Ty->isRecordType())
      Inner = Cast->getSubExpr();
    else if (Made != nullptr && Made->getNumArgs() != 0 &&
             (Made->getNumArgs() == 1 || isa<CXXDefaultArgExpr>(Made->getArg(1))) &&
             (Made->getConstructor()->isCopyOrMoveConstructor() || mayBeUnbound(Ty) ||
              isDslClass(Ty, "ground_term") || isStd(Ty->getAsCXXRecordDecl(), "basic_string")))
      Inner = Made->getArg(0);
    if (Inner == Outer)
      return *Inner;
  }
}

const VarDecl *variableOf(const Expr &E) {
  const auto *Reference = dyn_cast<DeclRefExpr>(&E);
  return Reference != nullptr ? dyn_cast<VarDecl>(Reference->getDecl()) : nullptr;
}

/// The expression that makes the value of \p E. It looks through the variables that hold a goal or
/// a term, and the constant ones.
const Expr &definitionOf(const Expr &E) {
  const Expr *Found = &withoutWrappers(E);
  for (unsigned Step = 0; Step < MaxQueryDepth; ++Step) {
    const VarDecl *Variable = variableOf(*Found);
    if (Variable == nullptr || isa<ParmVarDecl>(Variable) || Variable->getInit() == nullptr)
      break;
    const QualType Ty = Variable->getType().getNonReferenceType();
    const Expr &Init = withoutWrappers(*Variable->getInit());
    const bool Builds =
        isDslClass(Init.getType(), "application") || isDslClass(Init.getType(), "equation");
    const bool IsText = Ty.isConstQualified() && isa<clang::StringLiteral>(Init);
    if (Init.isValueDependent() || !(Builds || IsText))
      break;
    Found = &Init;
  }
  return *Found;
}

/// \p E as a call of the overloaded operator \p Code with \p Count operands, or null.
const CXXOperatorCallExpr *asOperatorCall(const Expr *E, OverloadedOperatorKind Code,
                                          size_t Count) {
  const auto *Call = dyn_cast_or_null<CXXOperatorCallExpr>(E);
  return Call != nullptr && Call->getOperator() == Code && Call->getNumArgs() == Count ? Call
                                                                                       : nullptr;
}

} // namespace

const Constraint *QueryReader::constraintOf(QualType Goal) const {
  const std::optional<ApplicationType> Applied = applicationType(Goal);
  if (!Applied || !Applied->IsAtom)
    return nullptr;
  const auto Found = llvm::find_if(Source.Constraints, [&](const Constraint &Declared) {
    return Declared.Symbol == Applied->Functor &&
           Declared.Parameters.size() == Applied->Arguments.size();
  });
  return Found != Source.Constraints.end() ? &*Found : nullptr;
}

Terms QueryReader::read(ArrayRef<const Expr *> Goals) {
  Named.clear();
  NextVariable = 0;
  NodesLeft = MaxQueryNodes;
  Terms Query;
  for (const Expr *Written : Goals)
    if (Term Read = goal(definitionOf(*Written)))
      Query.push_back(std::move(Read));
  return Query;
}

Term QueryReader::goal(const Expr &Written) {
  if (constraintOf(Written.getType()) != nullptr)
    return application(&Written, Written.getType(), 0);
  const CXXOperatorCallExpr *Equation = asOperatorCall(&Written, OO_EqualEqual, 2);
  if (Equation == nullptr || !isDslClass(Written.getType(), "equation"))
    return {};
  // A side that is a `logical<T>` gives its type to the other.
  Parameter Side;
  for (const Expr *Operand : Equation->arguments())
    if (const QualType Held = logicalValue(Operand->getType()); !Held.isNull())
      Side.Ty = Symbols.Types.model(Held);
  Terms Sides;
  for (const Expr *Operand : Equation->arguments())
    Sides.push_back(argument(Operand, Operand->getType(), Side, 0));
  return Term::operation(Op::Same, std::move(Sides));
}

Term QueryReader::application(const Expr *Written, QualType Ty, unsigned Depth) {
  const ApplicationType Applied = *applicationType(Ty);
  const Constraint *Declared = constraintOf(Ty);
  const CXXOperatorCallExpr *Call = asOperatorCall(Written, OO_Call, Applied.Arguments.size() + 1);
  // A lambda may return an atom too, but its operands are not the atom's.
  if (Call != nullptr &&
      !isDslClass(Call->getArg(0)->getType(), Applied.IsAtom ? "constraint" : "functor"))
    Call = nullptr;
  Terms Args;
  for (unsigned I = 0; I < Applied.Arguments.size(); ++I)
    Args.push_back(argument(Call != nullptr ? Call->getArg(I + 1) : nullptr, Applied.Arguments[I],
                            Declared != nullptr ? Declared->Parameters[I] : Parameter(),
                            Depth + 1));
  return Term::compound(Applied.Functor, std::move(Args));
}

Term QueryReader::argument(const Expr *Written, QualType Ty, const Parameter &Taken,
                           unsigned Depth) {
  if (Depth < MaxQueryDepth && NodesLeft != 0) {
    --NodesLeft;
    Written = Written != nullptr ? &definitionOf(*Written) : nullptr;
    const QualType Made = Written != nullptr ? Written->getType() : Ty;
    if (!Taken.Ty.isScalar() && applicationType(Made))
      return application(Written, Made, Depth);
    if (Term Value = Written != nullptr ? constant(*Written, Taken.Ty) : Term())
      return Value;
  }
  if (const QualType Held = logicalValue(Ty); !Held.isNull())
    return unknown(Written, Symbols.Types.model(Held), Taken.Ground);
  const bool IsInteger = !Taken.Ty.isScalar() && Ty->isIntegralOrEnumerationType();
  return unknown(Written, IsInteger ? termInteger() : Taken.Ty, Taken.Ground || !mayBeUnbound(Ty));
}

Term QueryReader::constant(const Expr &Written, const Type &Wanted) {
  const QualType Ty = Written.getType();
  if (const auto *Text = dyn_cast<clang::StringLiteral>(&Written))
    return Wanted.is(TypeKind::String) && Text->getCharByteWidth() == 1
               ? Term::string(std::string_view(Text->getBytes()))
               : Term();
  if (Wanted.is(TypeKind::Opaque) && Symbols.Types.source(Wanted)->isPointerType()) {
    const auto *Address = dyn_cast<UnaryOperator>(&Written);
    const VarDecl *Target = Address != nullptr && Address->getOpcode() == UO_AddrOf
                                ? variableOf(*Address->getSubExpr()->IgnoreParens())
                                : nullptr;
    if (Target != nullptr)
      return Term::opaque(Wanted, '&' + Target->getNameAsString());
    return isa<CXXNullPtrLiteralExpr>(Written) ? Term::opaque(Wanted, "nullptr") : Term();
  }

  const std::optional<APValue> Value =
      Ty->isLiteralType(Symbols.Context) ? Evaluator.evaluate(Written) : std::nullopt;
  if (!Value)
    return {};
  if (Wanted.is(TypeKind::Opaque))
    return Symbols.Types.model(Ty) == Wanted ? Symbols.Values.toldLiteral(*Value, Ty) : Term();
  if (Wanted.is(TypeKind::String) && Ty->isPointerType()) {
    const std::optional<std::string> Text = readCharacters(*Value);
    return Text ? Term::string(*Text) : Term();
  }
  Term Literal = Symbols.Types.literal(*Value, Ty);
  const Type To = Wanted.isScalar() ? Wanted : termInteger();
  if (!Literal || Literal.type() == To)
    return Literal;
  const bool Fits = Literal.type().is(TypeKind::Integer) && To.is(TypeKind::Integer) &&
                    To.Spelling.empty() && To.fits(Literal.intValue());
  return Fits || (isNumeric(Literal.type()) && To.is(TypeKind::Float)) ? convert(Literal, To)
                                                                       : Term();
}

Term QueryReader::unknown(const Expr *Written, const Type &Ty, bool Ground) {
  const VarDecl *Variable = Written != nullptr ? variableOf(*Written) : nullptr;
  if (Variable == nullptr)
    return Term::variable(NextVariable++, "_", Ty, Ground);
  // A value that is converted to another type is another value. An unbound term is not converted.
  for (const auto &[Declared, Known] : Named)
    if (Declared == Variable && (Known.type() == Ty || !Known.isGround()))
      return Known;
  const std::string Spelling = Variable->getNameAsString();
  return Named.emplace_back(Variable, Term::variable(NextVariable++, Spelling, Ty, Ground)).second;
}

} // namespace chrconf::cxx
