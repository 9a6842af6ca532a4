// Decides whether the comparisons of a user's type are a total order, and compares its constants.
#include "cxx/values/UserValues.h"

#include "llvm/ADT/SmallPtrSet.h"

#include "clang/AST/DeclFriend.h"

using namespace clang;

namespace chrconf::cxx {

namespace {

constexpr OverloadedOperatorKind ComparisonOperators[] = {
    OO_Less, OO_LessEqual, OO_Greater, OO_GreaterEqual, OO_Spaceship, OO_EqualEqual};

using Candidates = llvm::SmallPtrSet<const FunctionDecl *, 4>;

/// Adds to \p Out the operators named \p Code that overload resolution may consider for two values
/// of \p Class. An operator for other types is left out, since it would need a conversion.
void addCandidates(const CXXRecordDecl &Class, OverloadedOperatorKind Code, Candidates &Out) {
  const DeclarationName Operator = Class.getASTContext().DeclarationNames.getCXXOperatorName(Code);
  const auto MayTake = [&](const ParmVarDecl *Parameter) {
    const QualType Taken = Parameter->getType().getNonReferenceType();
    const CXXRecordDecl *Other = Taken->getAsCXXRecordDecl();
    return Taken->isDependentType() ||
           (Other != nullptr && Other->getCanonicalDecl() == Class.getCanonicalDecl());
  };
  const auto Consider = [&](const NamedDecl *D) {
    const FunctionDecl *Candidate =
        D != nullptr ? D->getUnderlyingDecl()->getAsFunction() : nullptr;
    if (Candidate != nullptr && Candidate->getDeclName() == Operator &&
        llvm::all_of(Candidate->parameters(), MayTake))
      Out.insert(Candidate->getCanonicalDecl());
  };
  llvm::for_each(Class.lookup(Operator), Consider);
  for (const DeclContext *Scope = &Class; Scope != nullptr; Scope = Scope->getParent()) {
    if (const auto *Outer = dyn_cast<CXXRecordDecl>(Scope))
      for (const FriendDecl *Friend : Outer->friends())
        Consider(Friend->getFriendDecl());
    else if (Scope->isFileContext())
      llvm::for_each(Scope->lookup(Operator), Consider);
  }
}

/// Whether all the orderings of \p Class come from a defaulted `<=>`.
bool hasDefaultedOrder(const CXXRecordDecl &Class) {
  // The namespaces of a template's arguments may hold further operators.
  const auto IsBuiltIn = [](const TemplateArgument &Arg) {
    return Arg.getKind() == TemplateArgument::Integral ||
           (Arg.getKind() == TemplateArgument::Type && Arg.getAsType()->isBuiltinType());
  };
  if (const auto *Instance = dyn_cast<ClassTemplateSpecializationDecl>(&Class);
      Instance != nullptr && !llvm::all_of(Instance->getTemplateArgs().asArray(), IsBuiltIn))
    return false;
  Candidates Found;
  for (const OverloadedOperatorKind Code : ComparisonOperators)
    if (Code != OO_EqualEqual)
      addCandidates(Class, Code, Found);
  const auto IsDefaulted = [](const FunctionDecl *Operator) {
    return llvm::any_of(Operator->redecls(),
                        [](const FunctionDecl *D) { return D->isDefaulted(); });
  };
  return llvm::all_of(Found, IsDefaulted) && llvm::any_of(Found, [](const FunctionDecl *Operator) {
           return Operator->getOverloadedOperator() == OO_Spaceship;
         });
}

} // namespace

bool UserValues::isTotallyOrdered(QualType Ty) const {
  llvm::SmallPtrSet<const CXXRecordDecl *, 8> Seen;
  for (SmallVector<QualType, 8> Pending{Ty}; !Pending.empty();) {
    const QualType Next = Context.getBaseElementType(Pending.pop_back_val());
    const Type Modelled = Types.model(Next);
    const CXXRecordDecl *Class = Next->getAsCXXRecordDecl();
    if (Next->isReferenceType() || Next.isVolatileQualified() || Modelled.is(TypeKind::Float) ||
        Types.overloads(Modelled, ComparisonOperators))
      return false;
    if (!Modelled.is(TypeKind::Opaque) || (Class != nullptr && !Seen.insert(Class).second))
      continue;
    Class = Class != nullptr ? Class->getDefinition() : nullptr;
    if (Class == nullptr || Class->isUnion() || Class->getNumBases() != 0 ||
        Class->hasMutableFields() || !hasDefaultedOrder(*Class))
      return false;
    for (const FieldDecl *Field : Class->fields())
      Pending.push_back(Field->getType());
  }
  return hasMemberwiseEquality(Ty);
}

std::optional<int> UserValues::order(const APValue &A, const APValue &B, QualType Ty) {
  if (!Ty->isArrayType() && Types.model(Ty).is(TypeKind::String)) {
    const Term Left = Types.literal(A, Ty);
    const Term Right = Types.literal(B, Ty);
    return Left && Right ? std::optional(Left.name().str().compare(Right.name().str()))
                         : std::nullopt;
  }
  if (A.isInt() && B.isInt())
    return llvm::APSInt::compareValues(A.getInt(), B.getInt());
  if (const ArrayType *Array = Context.getAsArrayType(Ty);
      Array != nullptr && A.isArray() && B.isArray()) {
    for (unsigned I = 0; I < A.getArraySize(); ++I)
      if (const auto Sign = order(element(A, I), element(B, I), Array->getElementType()); Sign != 0)
        return Sign;
    return 0;
  }
  if (!A.isStruct() || !B.isStruct())
    return std::nullopt;
  for (const FieldDecl *Field : Ty->getAsCXXRecordDecl()->fields()) {
    const unsigned I = Field->getFieldIndex();
    if (const auto Sign = order(A.getStructField(I), B.getStructField(I), Field->getType());
        Sign != 0)
      return Sign;
  }
  return 0;
}

Term UserValues::evaluateOrder(const Term &Call) {
  const APValue *A = find(Call.arg(0));
  const APValue *B = find(Call.arg(1));
  if (A == nullptr || B == nullptr || Call.arg(0).type() != Call.arg(1).type())
    return {};
  const std::optional<int> Sign = order(*A, *B, Types.source(Call.arg(0).type()));
  return Sign ? Term::boolean(*Sign < 0) : Term();
}

} // namespace chrconf::cxx
