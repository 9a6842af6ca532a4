#include "cxx/values/Types.h"

#include "cxx/values/Expressions.h"

#include <set>

using namespace clang;

namespace chrconf::cxx {

namespace {

/// Whether \p Ty is `std::string` or `std::string_view`, with the standard notion of equality.
bool isText(QualType Ty) {
  const auto *Class = dyn_cast_or_null<ClassTemplateSpecializationDecl>(Ty->getAsCXXRecordDecl());
  if (!isStd(Class, "basic_string") && !isStd(Class, "basic_string_view"))
    return false;
  const TemplateArgumentList &Args = Class->getTemplateArgs();
  return Args.size() >= 2 && Args[0].getAsType() == Class->getASTContext().CharTy &&
         isStd(Args[1].getAsType()->getAsCXXRecordDecl(), "char_traits");
}

const EnumDecl *enumOf(QualType Ty) { return dyn_cast_or_null<EnumDecl>(Ty->getAsTagDecl()); }

Name spellCharacter(Int Value) {
  if (Value < ' ' || Value > '~')
    return {};
  const char Character = static_cast<char>(Value);
  return std::string(Character == '\'' || Character == '\\' ? "'\\" : "'") + Character + '\'';
}

/// Every standard library's string view is a pointer and a size, in some order.
Term readStringView(const APValue &View) {
  if (!View.isStruct() || View.getStructNumFields() != 2)
    return {};
  const unsigned SizeAt = View.getStructField(0).isInt() ? 0 : 1;
  if (!View.getStructField(SizeAt).isInt())
    return {};
  const std::optional<std::string> Text = readCharacters(
      View.getStructField(1 - SizeAt), View.getStructField(SizeAt).getInt().getZExtValue());
  return Text ? Term::string(*Text) : Term();
}

/// The value of the constant array of characters that \p Pointer points into.
const APValue *pointedArray(const APValue &Pointer) {
  const auto *Owner = Pointer.getLValueBase().dyn_cast<const ValueDecl *>();
  const APValue *Object = nullptr;
  QualType Ty = Owner != nullptr ? Owner->getType() : QualType();
  if (const auto *Argument = dyn_cast_or_null<TemplateParamObjectDecl>(Owner)) {
    Object = &Argument->getValue();
  } else if (const auto *Variable = dyn_cast_or_null<VarDecl>(Owner)) {
    Variable = Variable->getInitializingDeclaration();
    if (Variable != nullptr && Variable->hasInit() && Ty.isConstant(Owner->getASTContext()))
      Object = Variable->evaluateValue();
  }
  if (Object == nullptr || !Pointer.hasLValuePath() || Pointer.getLValuePath().empty())
    return nullptr;
  for (const APValue::LValuePathEntry &Entry : Pointer.getLValuePath().drop_back()) {
    if (Object->isArray() && Entry.getAsArrayIndex() < Object->getArrayInitializedElts()) {
      Object = &Object->getArrayInitializedElt(Entry.getAsArrayIndex());
      continue;
    }
    const auto *Field =
        Object->isStruct() ? dyn_cast<FieldDecl>(Entry.getAsBaseOrMember().getPointer()) : nullptr;
    if (Field == nullptr)
      return nullptr;
    Object = &Object->getStructField(Field->getFieldIndex());
  }
  return Object->isArray() ? Object : nullptr;
}

/// All characters from \p Pointer to the end of its array.
std::optional<std::string> remainingCharacters(const APValue &Pointer) {
  const Expr *Base = Pointer.getLValueBase().dyn_cast<const Expr *>();
  if (const auto *Predefined = dyn_cast_or_null<PredefinedExpr>(Base))
    Base = Predefined->getFunctionName();
  if (const auto *Literal = dyn_cast_or_null<clang::StringLiteral>(Base))
    return Literal->getBytes().substr(Pointer.getLValueOffset().getQuantity()).str() + '\0';
  const APValue *Array = pointedArray(Pointer);
  if (Array == nullptr)
    return std::nullopt;
  std::string Text;
  for (uint64_t I = Pointer.getLValuePath().back().getAsArrayIndex(); I < Array->getArraySize();
       ++I) {
    const APValue &Element = element(*Array, I);
    if (!Element.isInt())
      return std::nullopt;
    Text += static_cast<char>(Element.getInt().getExtValue());
  }
  return Text;
}

} // namespace

PrintingPolicy plainPolicy(const ASTContext &Context) {
  PrintingPolicy Policy(Context.getLangOpts());
  Policy.SuppressUnwrittenScope = true;
  Policy.AnonymousTagLocations = false;
  return Policy;
}

const FieldDecl *findField(const RecordDecl &Class, StringRef Identifier) {
  for (const FieldDecl *Field : Class.fields())
    if (Field->getName() == Identifier)
      return Field;
  return nullptr;
}

const APValue &element(const APValue &Array, unsigned Index) {
  return Index < Array.getArrayInitializedElts() ? Array.getArrayInitializedElt(Index)
                                                 : Array.getArrayFiller();
}

std::string representation(const APValue &Value) {
  llvm::FoldingSetNodeID Profile;
  Value.Profile(Profile);
  llvm::BumpPtrAllocator Memory;
  const llvm::FoldingSetNodeIDRef Interned = Profile.Intern(Memory);
  return {reinterpret_cast<const char *>(Interned.getData()),
          Interned.getSize() * sizeof(unsigned)};
}

bool isStd(const NamedDecl *D, StringRef Identifier) {
  return D != nullptr && D->getIdentifier() != nullptr && D->getName() == Identifier &&
         D->getDeclContext()->getRedeclContext()->isStdNamespace();
}

Int toInt(const llvm::APSInt &Value) {
  return Value.isSigned() ? Int{Value.getSExtValue()} : Int{Value.getZExtValue()};
}

std::optional<std::string> readCharacters(const APValue &Pointer, std::optional<size_t> Size) {
  if (Size == size_t{0})
    return "";
  const std::optional<std::string> Rest =
      Pointer.isLValue() ? remainingCharacters(Pointer) : std::nullopt;
  if (!Rest || Size.value_or(0) > Rest->size())
    return std::nullopt;
  return Rest->substr(0, Size.value_or(Rest->find('\0')));
}

std::string TypeTable::spell(QualType Ty) const {
  std::string Spelling =
      Ty.getCanonicalType().getUnqualifiedType().getAsString(plainPolicy(Context));
  constexpr std::string_view Long = "std::basic_string<char>";
  for (size_t At = Spelling.find(Long); At != std::string::npos; At = Spelling.find(Long, At))
    Spelling.replace(At, Long.size(), "std::string");
  return Spelling;
}

Name TypeTable::uniqueSpelling(QualType Ty) {
  std::string Spelling = spell(Ty);
  while (!Spelled.try_emplace(Spelling, Ty).second)
    Spelling += '\'';
  return Spelling;
}

Type TypeTable::model(QualType Ty) {
  Ty = Ty.getNonReferenceType().getCanonicalType().getUnqualifiedType();
  const auto [Entry, Added] = Known.try_emplace(Ty.getTypePtr());
  if (Added)
    Entry->second = classify(Ty);
  return Entry->second;
}

Type TypeTable::classify(QualType Ty) {
  if (Ty->isBooleanType())
    return Type::boolean();
  if (Ty->isIntegralOrEnumerationType() && !Ty->isIncompleteType() &&
      Context.getIntWidth(Ty) <= 64) {
    const auto Bits = static_cast<uint8_t>(Context.getIntWidth(Ty));
    const bool Signed = Ty->isSignedIntegerOrEnumerationType();
    const EnumDecl *Enum = enumOf(Ty);
    if (Enum == nullptr)
      return Type::integer(Bits, Signed);
    if (Enum->isFixed())
      return Type::enumeration(uniqueSpelling(Ty), Bits, Signed);
    // Without a fixed underlying type, an enum holds what the narrowest bit-field for it holds.
    const unsigned Negative = Enum->getNumNegativeBits();
    const unsigned Positive = Enum->getNumPositiveBits();
    const unsigned Needed = Negative != 0 ? std::max(Negative, Positive + 1) : Positive;
    return Type::enumeration(uniqueSpelling(Ty), std::max(Needed, 1U), Negative != 0);
  }
  if (Ty == Context.FloatTy || Ty == Context.DoubleTy)
    return Type::floating(static_cast<uint8_t>(Context.getTypeSize(Ty)));
  return isText(Ty) ? Type::string() : Type::opaque(uniqueSpelling(Ty));
}

Term TypeTable::enumValue(const Type &Ty, Int Value) const {
  const EnumDecl *Enum = enumOf(source(Ty));
  const std::string Spelling = spell(source(Ty));
  for (const EnumConstantDecl *Enumerator : Enum->enumerators())
    if (toInt(Enumerator->getInitVal()) == Value)
      return Term::integer(Value, Ty,
                           (Enum->hasNameForLinkage() ? Spelling + "::" : "") +
                               Enumerator->getNameAsString());
  return Term::integer(Value, Ty, "static_cast<" + Spelling + ">(" + toString(Value) + ")");
}

bool TypeTable::overloads(const Type &Ty, ArrayRef<OverloadedOperatorKind> Operators) const {
  if (!Ty.is(TypeKind::Integer) || Ty.Spelling.empty())
    return false;
  const QualType Source = source(Ty);
  const DeclContext *Scope = enumOf(Source)->getDeclContext();
  const auto Takes = [&](const ParmVarDecl *Parameter) {
    return Context.hasSameUnqualifiedType(Parameter->getType().getNonReferenceType(), Source);
  };
  // Templates are ignored, because overload resolution prefers the built-in operator to them.
  const auto Applies = [&](const NamedDecl *D) {
    const auto *Candidate = dyn_cast_or_null<FunctionDecl>(D);
    return Candidate != nullptr &&
           llvm::is_contained(Operators, Candidate->getOverloadedOperator()) &&
           llvm::all_of(Candidate->parameters(), Takes);
  };
  if (const auto *Class = dyn_cast<CXXRecordDecl>(Scope))
    for (const FriendDecl *Friend : Class->friends())
      if (Applies(Friend->getFriendDecl()))
        return true;
  const DeclContext *const Namespaces[] = {Scope->getEnclosingNamespaceContext(),
                                           Context.getTranslationUnitDecl()};
  for (const DeclContext *Namespace : Namespaces)
    for (const OverloadedOperatorKind Code : Operators)
      for (const NamedDecl *D :
           Namespace->lookup(Context.DeclarationNames.getCXXOperatorName(Code)))
        if (Applies(D->getUnderlyingDecl()))
          return true;
  return false;
}

Terms TypeTable::enumSamples(const Type &Ty) const {
  constexpr size_t MaxSamples = 64;
  Terms Samples;
  std::set<Int> Seen;
  const auto Add = [&](Int Value, bool Named) {
    const bool IsNew = Ty.fits(Value) && Seen.insert(Value).second;
    if (IsNew && (Samples.size() < MaxSamples || !Named))
      Samples.push_back(enumValue(Ty, Value));
    return IsNew;
  };
  for (const EnumConstantDecl *Enumerator : enumOf(source(Ty))->enumerators())
    Add(toInt(Enumerator->getInitVal()), true);
  // With n enumerators, one of the n + 1 values on either side of zero is unnamed, unless the
  // enumerators cover the whole type.
  const auto Count = static_cast<Int>(Seen.size());
  for (const int Sign : {1, -1})
    for (Int Value = 0; Value <= Count + 1; ++Value)
      if (Add(Sign * Value, false))
        return Samples;
  return Samples;
}

Term TypeTable::literal(const APValue &Value, QualType Ty) {
  const Type Modelled = model(Ty);
  if (Modelled.is(TypeKind::Bool) && Value.isInt())
    return Term::boolean(Value.getInt().getBoolValue());
  if (Modelled.is(TypeKind::Integer) && Value.isInt()) {
    const Int Number = toInt(Value.getInt());
    if (!Modelled.Spelling.empty())
      return Modelled.fits(Number) ? enumValue(Modelled, Number) : Term();
    const bool IsCharacter = Context.hasSameUnqualifiedType(Ty, Context.CharTy);
    return Term::integer(Number, Modelled, IsCharacter ? spellCharacter(Number) : Name());
  }
  if (Modelled.is(TypeKind::Float) && Value.isFloat())
    return Term::floating(Value.getFloat().convertToDouble(), Modelled);
  return Modelled.is(TypeKind::String) ? readStringView(Value) : Term();
}

APValue TypeTable::makeStringView(const std::string &Text, QualType Ty) {
  const Expr *Characters = clang::StringLiteral::Create(
      Context, Text, compat::OrdinaryString, false,
      Context.getStringLiteralArrayType(Context.CharTy, Text.size()), SourceLocation());
  const RecordDecl *Class = Ty->getAsRecordDecl();
  const unsigned SizeAt = !Class->field_empty() && Class->field_begin()->getType()->isPointerType();
  APValue View(APValue::UninitStruct(), 0, 2);
  View.getStructField(SizeAt) = APValue(Context.MakeIntValue(Text.size(), Context.getSizeType()));
  View.getStructField(1 - SizeAt) =
      APValue(Characters, CharUnits::Zero(), APValue::LValuePathEntry::ArrayIndex(0), false);
  return View;
}

std::optional<APValue> TypeTable::value(const Term &Literal, QualType Ty) {
  const Type Modelled = model(Ty);
  if (!Literal.isLiteral() || Literal.type().Kind != Modelled.Kind)
    return std::nullopt;
  if (Modelled.is(TypeKind::String))
    return makeStringView(Literal.name().str(), Ty.getNonReferenceType());
  if (Modelled.is(TypeKind::Float)) {
    const double Number = Literal.floatValue();
    return APValue(Modelled.Bits == 32 ? llvm::APFloat(static_cast<float>(Number))
                                       : llvm::APFloat(Number));
  }
  if (Modelled.is(TypeKind::Bool) ||
      (Modelled.is(TypeKind::Integer) && Modelled.fits(Literal.intValue())))
    return APValue(
        Context.MakeIntValue(static_cast<uint64_t>(Literal.intValue()), Ty.getNonReferenceType()));
  return std::nullopt;
}

} // namespace chrconf::cxx
