#include "cxx/program/SymbolTable.h"

#include "cxx/program/Nodes.h"

using namespace clang;

namespace chrconf::cxx {

namespace {

/// The `T` of `type_of<T>` or `symbol_of<T>`.
QualType describedBy(const VarDecl *Descriptor) {
  const auto *Instance = dyn_cast_or_null<VarTemplateSpecializationDecl>(Descriptor);
  requireWellFormed(Instance != nullptr && Instance->getTemplateArgs().size() == 1 &&
                    Instance->getTemplateArgs()[0].getKind() == TemplateArgument::Type);
  return Instance->getTemplateArgs()[0].getAsType();
}

const APValue &constantOf(const VarDecl *Variable) {
  const VarDecl *Definition = nullptr;
  requireWellFormed(Variable != nullptr && Variable->getAnyInitializer(Definition) != nullptr &&
                    Definition->isConstexpr());
  const APValue *Value = Definition->evaluateValue();
  requireWellFormed(Value != nullptr);
  return *Value;
}

} // namespace

Type SymbolTable::type(const VarDecl *Descriptor) {
  if (const auto Known = KnownTypes.find(Descriptor); Known != KnownTypes.end())
    return Known->second;
  const QualType Source = describedBy(Descriptor);
  const auto Category = static_cast<chr::layout::category>(
      numberOf(memberOf(constantOf(Descriptor), Descriptor->getType(), "what")));
  const Type Ty = Category == chr::layout::category::term ? Type::term() : Types.model(Source);
  if (Types.overloads(Ty, {OO_EqualEqual, OO_ExclaimEqual}))
    throw Unreadable{"the enum '" + Ty.Spelling.str() + "' has an equality of its own"};
  return KnownTypes[Descriptor] = Ty;
}

const Symbol &SymbolTable::symbol(const VarDecl *Descriptor) {
  if (const auto Known = KnownSymbols.find(Descriptor); Known != KnownSymbols.end())
    return Known->second;
  Symbol Read;
  Read.Class = dyn_cast_or_null<ClassTemplateSpecializationDecl>(
      describedBy(Descriptor)->getAsCXXRecordDecl());
  const auto Member = [&](StringRef Identifier) -> const APValue & {
    return memberOf(constantOf(Descriptor), Descriptor->getType(), Identifier);
  };
  const std::optional<std::string> Text = readCharacters(Member("name"));
  requireWellFormed(Read.Class != nullptr && Text.has_value());
  Read.Text = *Text;
  Read.Arity = numberOf(Member("arity"));
  if (const VarDecl *List = targetOf(Member("parameters"))) {
    const APValue &Array = constantOf(List);
    const QualType Ty = Context.getBaseElementType(List->getType());

    requireWellFormed(Array.isArray() && Read.Arity <= Array.getArraySize());
    for (unsigned I = 0; I < Read.Arity; ++I)
      Read.Parameters.push_back({type(targetOf(memberOf(element(Array, I), Ty, "value"))),
                                 numberOf(memberOf(element(Array, I), Ty, "ground")) != 0});
  }
  return KnownSymbols[Descriptor] = std::move(Read);
}

const UserFunction &SymbolTable::function(const Symbol &Callee, const Type &Result) {
  if (const auto Known = Functions.find(&Callee); Known != Functions.end())
    return Known->second;
  const TemplateArgumentList &Args = Callee.Class->getTemplateArgs();
  requireWellFormed(Args.size() == 2);
  Terms Variables;
  for (const Parameter &Taken : Callee.Parameters) {
    const auto Id = static_cast<VarId>(Variables.size());
    Variables.push_back(Term::variable(Id, "A" + std::to_string(Id + 1), Taken.Ty, true));
  }
  const Term Call = Term::call(Callee.Text, Result, std::move(Variables));
  return Functions.try_emplace(&Callee, Args[1], Call, Types, Values).first->second;
}

} // namespace chrconf::cxx
