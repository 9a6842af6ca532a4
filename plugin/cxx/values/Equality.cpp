// Decides whether two constants of a user's type are equal, as the type's own `==` would.
#include "cxx/values/UserValues.h"

#include "llvm/ADT/SmallPtrSet.h"

using namespace clang;

namespace chrconf::cxx {

namespace {

using Fields = SmallVector<const FieldDecl *, 8>;

/// The field that \p E reads, and the parameter that it reads it from: null for `this`.
std::pair<const FieldDecl *, const ValueDecl *> fieldAccess(const Expr &E) {
  const auto *Member = dyn_cast<MemberExpr>(E.IgnoreParenImpCasts());
  if (Member == nullptr)
    return {};
  const Expr *Base = Member->getBase()->IgnoreParenImpCasts();
  const auto *Reference = dyn_cast<DeclRefExpr>(Base);
  if (Reference != nullptr ? !isa<ParmVarDecl>(Reference->getDecl()) : !isa<CXXThisExpr>(Base))
    return {};
  return {dyn_cast<FieldDecl>(Member->getMemberDecl()),
          Reference != nullptr ? Reference->getDecl() : nullptr};
}

/// Whether \p E has the form `a.x == b.x && a.y == b.y`. Adds the fields to \p Out.
bool comparesFields(const Expr &Written, Fields &Out) {
  const Expr *E = Written.IgnoreParenImpCasts();
  const auto *Builtin = dyn_cast<BinaryOperator>(E);
  const auto *Overloaded = dyn_cast<CXXOperatorCallExpr>(E);
  if (Builtin != nullptr && Builtin->getOpcode() == BO_LAnd)
    return comparesFields(*Builtin->getLHS(), Out) && comparesFields(*Builtin->getRHS(), Out);
  if (Builtin != nullptr ? Builtin->getOpcode() != BO_EQ
                         : Overloaded == nullptr || Overloaded->getOperator() != OO_EqualEqual)
    return false;
  const auto Left = fieldAccess(Builtin != nullptr ? *Builtin->getLHS() : *Overloaded->getArg(0));
  const auto Right = fieldAccess(Builtin != nullptr ? *Builtin->getRHS() : *Overloaded->getArg(1));
  Out.push_back(Left.first);
  return Left.first != nullptr && Left.first == Right.first && Left.second != Right.second &&
         !Left.first->getType()->isArrayType();
}

bool comparesEverything(const CXXRecordDecl &Class, const FunctionDecl *Equality) {
  if (Equality == nullptr)
    return isStdRecord(Class);
  const FunctionDecl *Definition = Equality->getDefinition();
  return Equality->isDefaulted() || (Definition != nullptr && Definition->isDefaulted());
}

/// Returns the fields that \p Equality compares, or nothing if its result may depend on more than
/// those fields and the bases.
std::optional<Fields> comparedFields(const CXXRecordDecl &Class, const FunctionDecl *Equality) {
  if (comparesEverything(Class, Equality))
    return Fields(Class.fields());
  const Expr *Returned = Equality != nullptr ? returnedExpression(*Equality) : nullptr;
  Fields Compared;
  if (Returned != nullptr && comparesFields(*Returned, Compared) &&
      llvm::all_of(Compared, [&](const FieldDecl *F) { return F->getParent() == &Class; }))
    return Compared;
  return std::nullopt;
}

} // namespace

const FunctionDecl *UserValues::equality(QualType Ty) const {
  const CXXRecordDecl *Class = Ty->getAsCXXRecordDecl();
  if (Class == nullptr || !Class->hasDefinition())
    return nullptr;
  const DeclarationName Operator = Context.DeclarationNames.getCXXOperatorName(OO_EqualEqual);
  llvm::SmallPtrSet<const FunctionDecl *, 2> Found;
  const auto Consider = [&](const NamedDecl *D) {
    const auto *Candidate = dyn_cast_or_null<FunctionDecl>(D);
    const auto *Method = dyn_cast_or_null<CXXMethodDecl>(D);
    const auto TakesValue = [&](const ParmVarDecl *Parameter) {
      const QualType Taken = Parameter->getType();
      return Context.hasSameUnqualifiedType(Taken, Ty) ||
             Context.hasSameType(Taken, Context.getLValueReferenceType(Ty.withConst()));
    };
    if (Candidate != nullptr && Candidate->getDeclName() == Operator &&
        (Method == nullptr || (Method->isConst() && Method->getParent() == Class)) &&
        llvm::all_of(Candidate->parameters(), TakesValue))
      Found.insert(Candidate->getCanonicalDecl());
  };
  llvm::for_each(Class->lookup(Operator), Consider);
  llvm::for_each(Class->getEnclosingNamespaceContext()->lookup(Operator), Consider);
  for (const FriendDecl *Friend : Class->friends())
    Consider(Friend->getFriendDecl());
  return Found.size() == 1 ? *Found.begin() : nullptr;
}

bool UserValues::hasMemberwiseEquality(QualType Ty) const {
  llvm::SmallPtrSet<const CXXRecordDecl *, 8> Seen;
  for (SmallVector<QualType, 8> Pending{Ty}; !Pending.empty();) {
    const QualType Next = Context.getBaseElementType(Pending.pop_back_val());
    const CXXRecordDecl *Class = Next->getAsCXXRecordDecl();
    if (!Types.model(Next).is(TypeKind::Opaque) || (Class != nullptr && !Seen.insert(Class).second))
      continue;
    if (Class == nullptr || !Class->hasDefinition() ||
        (Class->getNumBases() != 0 && !isStdRecord(*Class)))
      return false;
    const std::optional<Fields> Compared = comparedFields(*Class, equality(Next));
    for (const FieldDecl *Field : Class->fields()) {
      if (!Compared || !llvm::is_contained(*Compared, Field))
        return false;
      Pending.push_back(Field->getType());
    }
  }
  return true;
}

std::optional<bool> UserValues::equal(const APValue &A, const APValue &B, QualType Ty) {
  if (Types.model(Ty).is(TypeKind::String)) {
    const Term Left = Types.literal(A, Ty);
    const Term Right = Types.literal(B, Ty);
    return Left && Right ? std::optional(Left == Right) : std::nullopt;
  }
  if (A.getKind() != B.getKind())
    return std::nullopt;
  if (A.isInt())
    return llvm::APSInt::isSameValue(A.getInt(), B.getInt());
  if (A.isFloat())
    return A.getFloat().compare(B.getFloat()) == llvm::APFloat::cmpEqual;
  if (A.isArray()) {
    if (A.getArraySize() != B.getArraySize())
      return false;
    const ArrayType *Array = Context.getAsArrayType(Ty);
    const auto TypeAt = [&](unsigned I) {
      return Array != nullptr ? Array->getElementType() : sequenceElements(Ty)[I];
    };
    for (unsigned I = 0; I < A.getArraySize(); ++I)
      if (const auto Same = equal(element(A, I), element(B, I), TypeAt(I)); Same != true)
        return Same;
    return true;
  }
  return A.isStruct() ? equalObjects(A, B, Ty) : std::nullopt;
}

std::optional<bool> UserValues::equalObjects(const APValue &A, const APValue &B, QualType Ty) {
  const CXXRecordDecl &Class = *Ty->getAsCXXRecordDecl();
  const FunctionDecl *Equality = equality(Ty);
  if (Equality != nullptr && comparesEverything(Class, Equality)) {
    for (unsigned I = 0; I < Class.getNumBases(); ++I) {
      const auto Same =
          equal(A.getStructBase(I), B.getStructBase(I), Class.bases_begin()[I].getType());
      if (Same != true)
        return Same;
    }
  }
  if (const std::optional<Fields> Compared = comparedFields(Class, Equality)) {
    for (const FieldDecl *Field : *Compared) {
      const unsigned I = Field->getFieldIndex();
      const auto Same = equal(A.getStructField(I), B.getStructField(I), Field->getType());
      if (Same != true)
        return Same;
    }
    return true;
  }
  if (Equality == nullptr || hasStandIns(Ty))
    return std::nullopt;
  const std::optional<APValue> Same = run(*Equality, {A, B});
  return Same && Same->isInt() ? std::optional(Same->getInt().getBoolValue()) : std::nullopt;
}

} // namespace chrconf::cxx
