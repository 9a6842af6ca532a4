// Generates sample values of users' types, from their members or their constructors.
#include "cxx/values/Expressions.h"
#include "cxx/values/UserValues.h"
#include "ir/Print.h"

#include "llvm/ADT/StringExtras.h"

using namespace clang;

namespace chrconf::cxx {

SmallVector<QualType, 2> sequenceElements(QualType Ty) {
  const auto *Class = dyn_cast_or_null<ClassTemplateSpecializationDecl>(Ty->getAsCXXRecordDecl());
  SmallVector<QualType, 2> Elements;
  if (isStd(Class, "vector") || isStd(Class, "optional"))
    Elements.push_back(Class->getTemplateArgs()[0].getAsType());
  else if (isStd(Class, "tuple"))
    for (const TemplateArgument &Element : Class->getTemplateArgs()[0].pack_elements())
      Elements.push_back(Element.getAsType());
  return Elements;
}

bool isStdRecord(const CXXRecordDecl &Class) {
  const auto *Scope = dyn_cast<NamespaceDecl>(Class.getDeclContext());
  return isStd(&Class, "pair") || isStd(&Class, "array") ||
         (isStd(Scope, "chrono") && Class.getName() == "duration");
}

std::optional<UserValues::SpelledValue> UserValues::makeSequence(QualType Ty,
                                                                 ScalarGenerator &Scalars) {
  auto Elements = sequenceElements(Ty);
  if (Scalars.Next == 0 && !isStd(Ty->getAsCXXRecordDecl(), "tuple"))
    Elements.clear();
  const auto Size = static_cast<unsigned>(Elements.size());
  APValue Value(APValue::UninitArray(), Size, Size);
  SmallVector<std::string, 4> Spellings;
  for (unsigned I = 0; I < Size; ++I) {
    std::optional<SpelledValue> Made = make(Elements[I], Scalars);
    if (!Made)
      return std::nullopt;
    Value.getArrayInitializedElt(I) = std::move(Made->Value);
    Spellings.push_back(Made->Spelling);
  }
  return SpelledValue{Types.spell(Ty) + '{' + llvm::join(Spellings, ", ") + '}', Value};
}

std::optional<UserValues::SpelledValue> UserValues::makeScalar(QualType Ty, int Number, Name Text) {
  const Type Modelled = Types.model(Ty);
  Term Literal = number(Number, Modelled);
  std::string Spelling = std::to_string(Number);
  if (Modelled.is(TypeKind::String)) {
    Literal = Term::string(
        !Text.empty() ? Text : std::string(1, static_cast<char>('a' + std::abs(Number) % 26)));
    Spelling = Printer().term(Literal);
  } else if (Modelled.is(TypeKind::Bool)) {
    Literal = Term::boolean(Number % 2 != 0);
    Spelling = Literal.isTrue() ? "true" : "false";
  } else if (!Modelled.Spelling.empty()) {
    const Terms Enumerators = Types.enumSamples(Modelled);
    Literal = Enumerators[std::abs(Number) % Enumerators.size()];
    Spelling = Literal.name().str();
  } else if (!Modelled.is(TypeKind::Float) && !Modelled.fits(Number)) {
    return std::nullopt;
  }
  return SpelledValue{Spelling, *Types.value(Literal, Ty)};
}

std::optional<UserValues::SpelledValue> UserValues::makeAggregate(QualType Ty,
                                                                  ScalarGenerator &Scalars) {
  SmallVector<std::string, 4> Spellings;
  const auto Fill = [&](APValue &Part, QualType PartType) {
    std::optional<SpelledValue> Made = make(PartType, Scalars);
    if (Made) {
      Part = std::move(Made->Value);
      Spellings.push_back(Made->Spelling);
    }
    return Made.has_value();
  };
  if (const ConstantArrayType *Array = Context.getAsConstantArrayType(Ty)) {
    const auto Size = static_cast<unsigned>(Array->getSize().getLimitedValue(Scalars.Left + 1));
    APValue Value(APValue::UninitArray(), Size, Size);
    for (unsigned I = 0; I < Size; ++I)
      if (!Fill(Value.getArrayInitializedElt(I), Array->getElementType()))
        return std::nullopt;
    return SpelledValue{'{' + llvm::join(Spellings, ", ") + '}', Value};
  }
  const CXXRecordDecl *Class = Ty->getAsCXXRecordDecl();
  const SmallVector<const FieldDecl *, 8> Members(Class->fields());
  APValue Value(APValue::UninitStruct(), Class->getNumBases(), Members.size());
  for (unsigned I = 0; I < Class->getNumBases(); ++I) {
    if (isStdRecord(*Class)) // The base class of `std::pair` is empty.
      Value.getStructBase(I) = APValue(APValue::UninitStruct(), 0, 0);
    else if (!Fill(Value.getStructBase(I), Class->bases_begin()[I].getType()))
      return std::nullopt;
  }
  for (const FieldDecl *Field : Members)
    if (Field->isBitField() || Field->isAnonymousStructOrUnion() ||
        !Fill(Value.getStructField(Field->getFieldIndex()), Field->getType()))
      return std::nullopt;
  return SpelledValue{Types.spell(Ty) + '{' + llvm::join(Spellings, ", ") + '}', Value};
}

std::optional<UserValues::SpelledValue> UserValues::construct(const CXXConstructorDecl &Constructor,
                                                              ScalarGenerator &Scalars) {
  if (Constructor.getAccess() != AS_public || Constructor.isDeleted() || Constructor.param_empty())
    return std::nullopt;
  const bool IsOverloaded = llvm::any_of(Constructor.getParent()->decls(), [&](const Decl *D) {
    const auto *Other = dyn_cast_or_null<CXXConstructorDecl>(D->getAsFunction());
    return Other != nullptr && Other != &Constructor && !Other->param_empty() &&
           !Other->isCopyOrMoveConstructor();
  });
  SmallVector<APValue, 4> Args;
  SmallVector<std::string, 4> Spellings;
  for (const ParmVarDecl *Parameter : Constructor.parameters()) {
    const QualType Ty = Parameter->getType().getNonReferenceType();
    const bool IsScalar = isNumeric(Types.model(Ty)) || Ty->isBooleanType();
    const std::optional<SpelledValue> Arg = IsScalar ? make(Ty, Scalars) : std::nullopt;
    if (!Arg)
      return std::nullopt;
    Args.push_back(Arg->Value);
    // The argument's type picks this constructor among its overloads.
    const bool IsExact = !IsOverloaded || Context.hasSameUnqualifiedType(Ty, Context.IntTy) ||
                         Ty->isBooleanType() || Ty->isEnumeralType();
    Spellings.push_back(IsExact ? Arg->Spelling
                                : "static_cast<" + Types.spell(Ty) + ">(" + Arg->Spelling + ")");
  }
  const std::optional<APValue> Value = run(Constructor, Args);
  if (!Value)
    return std::nullopt;
  const std::string Class = Types.spell(compat::typeOf(*Constructor.getParent()));
  return SpelledValue{Class + '(' + llvm::join(Spellings, ", ") + ')', *Value};
}

std::optional<UserValues::SpelledValue> UserValues::make(QualType Ty, ScalarGenerator &Scalars) {
  if (Ty->isReferenceType() || --Scalars.Left < 0)
    return std::nullopt;
  if (!Types.model(Ty).is(TypeKind::Opaque)) {
    const int Number = Scalars.Next;
    Scalars.Next += Scalars.Step;
    return makeScalar(Ty, Number, Scalars.Text);
  }
  if (!sequenceElements(Ty).empty())
    return makeSequence(Ty, Scalars);
  if (Ty->isConstantArrayType())
    return makeAggregate(Ty, Scalars);
  const CXXRecordDecl *Class = Ty->getAsCXXRecordDecl();
  if (Class == nullptr || !Class->hasDefinition() || Class->isUnion())
    return std::nullopt;
  if (Class->isAggregate() || isStdRecord(*Class))
    return makeAggregate(Ty, Scalars);
  for (const CXXConstructorDecl *Constructor : Class->ctors()) {
    ScalarGenerator Attempt = Scalars;
    if (std::optional<SpelledValue> Made = construct(*Constructor, Attempt)) {
      Scalars = Attempt;
      return Made;
    }
  }
  return std::nullopt;
}

} // namespace chrconf::cxx
