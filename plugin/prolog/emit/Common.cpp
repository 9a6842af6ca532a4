#include "prolog/emit/Common.h"

#include "ir/Print.h"
#include "prolog/read/Text.h"

namespace chrconf::prolog {

void refuse(const Term &T, const std::string &Reason) {
  throw Unconvertible{"'" + Printer{Syntax::Prolog, 60}.goals({T}) + "' " + Reason};
}

Emitted gapsOf(const Program &Source) {
  Emitted Out;
  for (const Program::Gap &G : Source.Gaps)
    Out.Errors.push_back({G.Loc, "cannot convert a program that was not read whole: " + G.Reason});
  return Out;
}

std::string UniqueNames::take(const std::string &Wanted) {
  std::string Chosen = Wanted;
  while (!Taken.try_emplace(Chosen, 1).second)
    Chosen = Wanted + (Wanted.ends_with('_') ? "" : "_") + std::to_string(++Taken[Wanted]);
  return Chosen;
}

std::string wordOf(std::string_view Text) {
  std::string Word;
  for (const char C : Text) {
    if (C > 0 && C != '_' && isWordCharacter(static_cast<unsigned char>(C)))
      Word += C;
    else if (!Word.empty() && Word.back() != '_')
      Word += '_';
  }
  if (Word.ends_with('_'))
    Word.pop_back();
  return Word;
}

bool isAmong(const std::string &Word, std::string_view Words) {
  return Words.find(" " + Word + " ") != std::string_view::npos;
}

void nameVariables(const std::vector<Terms *> &Parts, bool (*IsReserved)(const std::string &)) {
  std::map<VarId, unsigned> Uses;
  for (const Terms *Part : Parts)
    for (const Term &Root : *Part)
      forEachSubterm(Root, [&Uses](const Term &T) {
        if (T.isVariable())
          ++Uses[T.id()];
      });
  UniqueNames Names;
  std::map<VarId, Term> Renamed;
  const auto Rename = [&](const Term &V) {
    Term &New = Renamed[V.id()];
    if (New)
      return New;
    std::string Word = wordOf(V.name().str());
    if (Word.empty() || isDigit(Word[0]))
      Word.insert(0, "V");
    if (Word[0] >= 'a')
      Word[0] = static_cast<char>(Word[0] - 'a' + 'A');
    if (IsReserved != nullptr && IsReserved(Word))
      Word += "_v";
    New =
        Term::variable(V.id(), Uses[V.id()] == 1 ? "_" : Names.take(Word), V.type(), V.isGround());
    return New;
  };
  for (Terms *Part : Parts)
    for (Term &Root : *Part)
      Root = mapVariables(Root, Rename);
}

Terms conjunctsOf(const Term &T) {
  if (!T.is(Op::And))
    return T.isTrue() ? Terms() : Terms{T};
  Terms All;
  for (const Term &Arg : T.args())
    for (const Term &Part : conjunctsOf(Arg))
      All.push_back(Part);
  return All;
}

} // namespace chrconf::prolog
