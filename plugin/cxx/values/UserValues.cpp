#include "cxx/values/UserValues.h"

#include "cxx/functions/Fingerprint.h"
#include "ir/Print.h"

#include "llvm/ADT/SmallPtrSet.h"
#include "llvm/ADT/StringExtras.h"

#include <cmath>

using namespace clang;

namespace chrconf::cxx {

namespace {

/// The limit on literals of one type, since each new one is compared with all earlier ones.
constexpr size_t MaxLiterals = 256;

constexpr const char *Length = "&std::string::size";

/// The types of the bases and the members.
SmallVector<QualType, 8> partsOf(const CXXRecordDecl &Class) {
  SmallVector<QualType, 8> Parts;
  for (const CXXBaseSpecifier &Base : Class.bases())
    Parts.push_back(Base.getType());
  for (const FieldDecl *Field : Class.fields())
    Parts.push_back(Field->getType());
  return Parts;
}

} // namespace

std::optional<APValue> UserValues::run(const FunctionDecl &Callee, ArrayRef<APValue> Args) {
  const auto [Entry, Added] = Runnable.try_emplace(&Callee);
  if (Added) {
    const Dependencies Reached = findDependencies({&Callee}, Context);
    Entry->second = !Reached.NeedsMuchMemory && !Reached.TestsConstantEvaluation;
  }
  return Entry->second ? Evaluator.call(Callee, Args, /*AsConstant=*/true) : std::nullopt;
}

bool UserValues::hasStandIns(QualType Ty) const {
  llvm::SmallPtrSet<const CXXRecordDecl *, 8> Seen;
  SmallVector<QualType, 8> Pending{Ty};
  while (!Pending.empty()) {
    const QualType Next = Context.getBaseElementType(Pending.pop_back_val());
    const CXXRecordDecl *Class = Next->getAsCXXRecordDecl();
    if (isStd(Class, "basic_string") || !sequenceElements(Next).empty())
      return true;
    if (Class != nullptr && Class->hasDefinition() && Seen.insert(Class).second)
      llvm::append_range(Pending, partsOf(*Class));
  }
  return false;
}

std::string UserValues::spell(const APValue &Value, QualType Ty) {
  const CXXRecordDecl *Class = Ty->getAsCXXRecordDecl();
  const Term Scalar = Types.literal(Value, Ty);
  if (Scalar)
    return Printer().term(Scalar);
  SmallVector<std::string, 4> Parts;
  if (Value.isArray() && Class != nullptr) {
    for (unsigned I = 0; I < Value.getArraySize(); ++I)
      Parts.push_back(spell(element(Value, I), sequenceElements(Ty)[I]));
  } else if (Value.isArray()) {
    constexpr unsigned MaxShown = 64;
    for (unsigned I = 0; I < std::min(Value.getArraySize(), MaxShown); ++I)
      Parts.push_back(spell(element(Value, I), Context.getAsArrayType(Ty)->getElementType()));
  } else if (Value.isStruct() && Class != nullptr) {
    for (unsigned I = 0; I < Class->getNumBases() && !isStdRecord(*Class); ++I)
      Parts.push_back(spell(Value.getStructBase(I), Class->bases_begin()[I].getType()));
    for (const FieldDecl *Field : Class->fields())
      Parts.push_back(spell(Value.getStructField(Field->getFieldIndex()), Field->getType()));
  } else {
    return Value.getAsString(Context, Ty);
  }
  return (Class != nullptr ? Types.spell(Ty) : "") + '{' + llvm::join(Parts, ", ") + '}';
}

Term UserValues::intern(KnownValues &Known, SpelledValue Candidate, const Type &Ty) {
  const std::string Bytes = representation(Candidate.Value);
  for (const SpelledValue &Old : Known.Literals)
    if (representation(Old.Value) == Bytes)
      return Term::opaque(Ty, Old.Spelling);
  const QualType Source = Types.source(Ty);
  // Equal values can differ in representation, such as string views of two copies of one text.
  for (const SpelledValue &Old : Known.Literals)
    if (Old.Spelling == Candidate.Spelling && equal(Old.Value, Candidate.Value, Source) == true)
      return Term::opaque(Ty, Old.Spelling);
  const auto Differs = [&](const SpelledValue &Old) {
    return Old.Spelling != Candidate.Spelling &&
           equal(Old.Value, Candidate.Value, Source) == false &&
           equal(Candidate.Value, Old.Value, Source) == false;
  };
  if (Known.Literals.size() == MaxLiterals ||
      equal(Candidate.Value, Candidate.Value, Source) != true ||
      !llvm::all_of(Known.Literals, Differs))
    return {};
  return Term::opaque(Ty, Known.Literals.emplace_back(std::move(Candidate)).Spelling);
}

Term UserValues::sample(KnownValues &Known, const Type &Ty, ScalarGenerator Scalars) {
  std::optional<SpelledValue> Made = make(Types.source(Ty), Scalars);
  return Made ? intern(Known, std::move(*Made), Ty) : Term();
}

Terms UserValues::samplesNear(const Type &Ty, const Terms &Constants) {
  Name Text;
  std::vector<ScalarGenerator> Generators;
  for (const Term &Constant : Constants) {
    if (Constant.type().is(TypeKind::String)) {
      Text = Constant.name();
      Generators.push_back({.Next = 1, .Text = Text});
      continue;
    }
    const double Number = Constant.type().is(TypeKind::Float)
                              ? Constant.floatValue()
                              : static_cast<double>(Constant.intValue());
    for (const int Offset : {0, 1, -1})
      if (std::abs(Number) < 1e9)
        Generators.push_back({.Next = static_cast<int>(Number) + Offset});
  }
  Terms Near;
  for (ScalarGenerator Scalars : Generators) {
    Scalars.Text = Scalars.Text.empty() ? Text : Scalars.Text;
    if (Term Sample = sample(knownValues(Ty), Ty, Scalars))
      Near.push_back(std::move(Sample));
  }
  return Near;
}

UserValues::KnownValues &UserValues::knownValues(const Type &Ty) {
  const auto [Entry, Added] = ValuesByType.try_emplace(Ty.Spelling);
  KnownValues &Known = Entry->second;
  if (!Added)
    return Known;
  constexpr size_t MaxSamples = 6;
  for (ScalarGenerator Scalars :
       {ScalarGenerator{1, 0}, {2, 0}, {3, 0}, {0, 0}, {1, 1}, {2, -1}, {10, 0}, {100, 0}}) {
    const Term Sample = sample(Known, Ty, Scalars);
    if (Sample && !llvm::is_contained(Known.Samples, Sample))
      Known.Samples.push_back(Sample);
    if (Known.Samples.size() == MaxSamples)
      break;
  }
  return Known;
}

Term UserValues::literal(const APValue &Value, QualType Ty) {
  const Type Modelled = Types.model(Ty);
  if (!Modelled.is(TypeKind::Opaque))
    return Types.literal(Value, Ty);
  // Nothing computes with `long double` and the like, so they get no literals either.
  return Value.isStruct() ? intern(knownValues(Modelled), {spell(Value, Ty), Value}, Modelled)
                          : Term();
}

Term UserValues::toldLiteral(const APValue &Value, QualType Ty) {
  const bool HasRoom = knownValues(Types.model(Ty)).Literals.size() < MaxLiterals / 4;
  return HasRoom && hasMemberwiseEquality(Ty) ? literal(Value, Ty) : Term();
}

Term UserValues::constant(const APValue &Value, const Type &Ty) {
  if (Term Literal = literal(Value, Types.source(Ty)))
    return Literal;
  const std::string Identity = Ty.Spelling.str() + '\0' + representation(Value);
  std::string Spelling = spell(Value, Types.source(Ty));
  while (UninterpretedConstants.try_emplace(Spelling, Identity).first->second != Identity)
    Spelling += '\'';
  return Term::call(Spelling, Ty, {});
}

const APValue *UserValues::find(const Term &Literal) {
  if (Literal.isLiteral() && Literal.type().is(TypeKind::Opaque))
    for (const SpelledValue &Known : knownValues(Literal.type()).Literals)
      if (Known.Spelling == Literal.name().str())
        return &Known.Value;
  return nullptr;
}

std::optional<APValue> UserValues::value(const Term &Literal, QualType Ty) {
  if (hasStandIns(Ty.getNonReferenceType()))
    return std::nullopt;
  const APValue *Known = Literal.type() == Types.model(Ty) ? find(Literal) : nullptr;
  return Known != nullptr ? *Known : Types.value(Literal, Ty);
}

Term UserValues::project(const Term &Object, const FieldDecl &Field) {
  const Type Owner = Object.type();
  const QualType Ty = Field.getType();
  if (!Owner.is(TypeKind::Opaque) || Owner != Types.model(compat::typeOf(*Field.getParent())) ||
      Field.getParent()->isUnion() || Field.getName().empty() || Field.isMutable() ||
      Ty->isReferenceType() || Ty->isPointerType() || Ty.isVolatileQualified())
    return {};
  const Name Callee = '&' + Owner.Spelling.str() + "::" + Field.getNameAsString();
  Projections[Callee] = &Field;
  return Term::call(Callee, Types.model(Ty), {Object});
}

Term UserValues::lengthOf(const Term &Text) {
  return Term::call(Length, Types.model(Context.getSizeType()), {Text});
}

Term UserValues::evaluateProjection(const Term &Call) {
  if (Call.arity() != 1 || !Call.arg(0).isLiteral())
    return {};
  if (Call.name() == Length)
    return Term::integer(Call.arg(0).name().str().size(), Call.type());
  const auto Field = Projections.find(Call.name());
  const APValue *Object = Field != Projections.end() ? find(Call.arg(0)) : nullptr;
  if (Object == nullptr || !Object->isStruct())
    return {};
  const APValue Member = Object->getStructField(Field->second->getFieldIndex());
  return literal(Member, Field->second->getType());
}

std::string UserValues::digest(const Type &Ty) {
  // Samples and comparisons reach the constructors and the `==` of the type and of its members.
  SmallVector<const Decl *, 16> Roots;
  SmallVector<QualType, 8> Pending{Types.source(Ty)};
  while (!Pending.empty()) {
    const QualType Next = Context.getBaseElementType(Pending.pop_back_val());
    const TagDecl *Tag = Next->getAsTagDecl();
    if (Tag == nullptr || llvm::is_contained(Roots, Tag) || Types.model(Next).is(TypeKind::String))
      continue;
    Roots.push_back(Tag);
    const auto Elements = sequenceElements(Next);
    llvm::append_range(Pending, Elements);
    const CXXRecordDecl *Class = Next->getAsCXXRecordDecl();
    if (Class == nullptr || !Class->hasDefinition() || !Elements.empty())
      continue;
    Roots.push_back(equality(Next));
    llvm::append_range(Roots, Class->ctors());
    llvm::append_range(Pending, partsOf(*Class));
  }
  return findDependencies(Roots, Context).Digest;
}

} // namespace chrconf::cxx
