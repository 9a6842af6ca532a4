#include "verify/Session.h"

#include "ir/Print.h"

namespace chrconf::verify {

std::string inQuotes(std::string_view Text) { return quote(Text, '\'', Syntax::Cxx); }

std::string Session::rule(RuleId Id) const { return "rule " + inQuotes(Source.Rules[Id].Label); }

std::string Session::pair(RuleId First, RuleId Second) const {
  return "rules " + inQuotes(Source.Rules[First].Label) + " and " +
         inQuotes(Source.Rules[Second].Label);
}

/// Whether swapping the variables of two heads, paired in order of occurrence, swaps those heads
/// and leaves the rest of the clause unchanged.
bool Session::areExchangeable(const Clause &C, size_t First, size_t Second) {
  Work.spend(C.Heads[First].size() + C.Variables / 8);
  const Terms Left = variablesOf({C.Heads[First]});
  const Terms Right = variablesOf({C.Heads[Second]});
  if (C.removes(First) != C.removes(Second) || Left.size() != Right.size() ||
      functorOf(C.Heads[First]) != functorOf(C.Heads[Second]))
    return false;
  Bindings Swap(C.Variables);
  for (size_t I = 0; I < Left.size(); ++I) {
    Swap[Left[I].id()] = Right[I];
    Swap[Right[I].id()] = Left[I];
  }
  for (size_t I = 0; I < Left.size(); ++I)
    if (Swap[Left[I].id()] != Right[I] || Swap[Right[I].id()] != Left[I] ||
        typeSignature(Left[I]) != typeSignature(Right[I]))
      return false;

  Terms Heads = C.Heads;
  std::swap(Heads[First], Heads[Second]);
  for (size_t I = 0; I < Heads.size(); ++I)
    if (simplify(Heads[I], Swap) != C.Heads[I])
      return false;
  const auto IsInvariant = [&](const Terms &Part) {
    Terms Images;
    for (const Term &T : Part)
      Images.push_back(simplify(T, Swap));
    return std::is_permutation(Part.begin(), Part.end(), Images.begin());
  };
  const auto HasImage = [&](const Term &Typed) {
    return some(C.Presumed, [&](const Term &Other) {
      return Other == substitute(Typed, Swap) && Other.type() == Typed.type();
    });
  };
  return Left == Right || (IsInvariant(C.Guard) && IsInvariant(C.Added) && IsInvariant(C.Goals) &&
                           every(C.Presumed, HasImage));
}

ClassifiedClauses Session::classify(std::vector<Clause> Clauses) {
  ClassifiedClauses All;
  for (Clause &C : Clauses) {
    std::vector<uint32_t> Class;
    for (uint32_t Head = 0; Head < C.Heads.size(); ++Head) {
      uint32_t First = 0;
      while (First < Head && (Class[First] != First || !areExchangeable(C, First, Head)))
        ++First;
      Class.push_back(First);
    }
    All.push_back({std::move(C), std::move(Class)});
  }
  return All;
}

const ClassifiedClauses &Session::clauses(RuleId Id) {
  if (!OfRules.contains(Id))
    OfRules.emplace(Id, classify(clausesOf(Source.Rules[Id], Id, Logic)));
  return OfRules.at(Id);
}

const ClassifiedClauses &Session::forbidden(uint32_t Index) {
  if (!OfInvariants.contains(Index))
    OfInvariants.emplace(Index, classify(clausesOf(Source.Declared.Invariants[Index], Logic)));
  return OfInvariants.at(Index);
}

} // namespace chrconf::verify
