#include "analysis/order/TypeValues.h"

#include <cctype>

namespace chrconf {

/// What a user might call an object of the type \p Spelling: "world" for `const game::World *`.
static std::string objectName(std::string_view Spelling) {
  const auto IsInName = [](unsigned char C) { return std::isalnum(C) != 0 || C == '_'; };
  std::string Last = "value";
  Spelling = Spelling.substr(0, Spelling.find_first_of("<(*["));
  for (size_t Start = 0, End = 0; Start < Spelling.size(); Start = End + 1) {
    for (End = Start; End < Spelling.size() && IsInName(Spelling[End]);)
      ++End;
    const std::string_view Word = Spelling.substr(Start, End - Start);
    if (!Word.empty() && Word != "const" && Word != "volatile")
      Last = Word == "void" ? "object" : Word;
  }
  Last[0] = static_cast<char>(std::tolower(static_cast<unsigned char>(Last[0])));
  return std::isdigit(static_cast<unsigned char>(Last.back())) != 0 ? Last + '_' : Last;
}

static Terms standIns(const Type &Ty) {
  const std::string &Spelling = Ty.Spelling.str();
  const std::string Stem = (Spelling.ends_with('*') ? "&" : "") + objectName(Spelling);
  Terms Values;
  for (const char Number : {'1', '2', '3'})
    Values.push_back(Term::opaque(Ty, Stem + Number));
  return Values;
}

Terms valuesOfType(const Program &Source, const Type &Ty) {
  if (Ty.Spelling.empty())
    return {};
  const auto Known = Source.FrontEnd.Samples.find(Ty.Spelling);
  const Terms Samples = Known != Source.FrontEnd.Samples.end() ? Known->second : Terms();
  if (Ty.is(TypeKind::Opaque))
    return Samples.empty() ? standIns(Ty) : Samples;

  const std::string Cast = "static_cast<" + Ty.Spelling.str() + ">(";
  Terms Values = Samples;
  std::erase_if(Values, [&](const Term &Value) { return Value.name().str().starts_with(Cast); });
  if (!Values.empty())
    return Values;
  // An enum without enumerators is a kind of integer, such as an identifier.
  for (const Int Value : {1, 2, 3, 0})
    if (Ty.fits(Value))
      Values.push_back(Term::integer(Value, Ty, Cast + toString(Value) + ')'));
  return Values;
}

} // namespace chrconf
