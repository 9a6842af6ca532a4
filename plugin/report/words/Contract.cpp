#include "report/words/Contract.h"

#include "ir/print/Restrictions.h"

namespace chrconf::report {

static std::string subjectName(const Restriction &R) {
  return named(R.subject().Functor.str() + "/" + std::to_string(R.subject().Arity));
}

/// "argument 1", or "arguments 1 and 3".
static std::string argumentsPhrase(const Restriction &R) {
  std::vector<std::string> Places;
  for (const uint32_t Index : R.Arguments)
    Places.push_back(std::to_string(Index + 1));
  return (Places.size() == 1 ? "argument " : "arguments ") + listed(Places);
}

/// The least value that a bound allows. Its guard compares the argument with that value.
static std::string leastValue(const Restriction &R) {
  std::string Least;
  forEachSubterm(R.Never.Guard, [&Least](const Term &T) {
    if (T.isLiteral())
      Least = toString(T.intValue());
  });
  return Least;
}

static bool forbidsOnlyDuplicates(const Restriction &R) {
  return R.Arguments.size() == R.subject().Arity;
}

std::string breachPhrase(const Restriction &R) {
  switch (R.Form) {
  case Restriction::Kind::Single:
    return "two " + subjectName(R) + " atoms";
  case Restriction::Kind::Key:
    return forbidsOnlyDuplicates(R)
               ? "two equal " + subjectName(R) + " atoms"
               : "two " + subjectName(R) + " atoms with the same " + argumentsPhrase(R);
  case Restriction::Kind::Bound:
    return "a value below " + leastValue(R) + " in " + argumentsPhrase(R) + " of " + subjectName(R);
  case Restriction::Kind::Mode:
    break;
  }
  return "an unbound variable in " + argumentsPhrase(R) + " of " + subjectName(R);
}

std::string demandPhrase(const Restriction &R) {
  switch (R.Form) {
  case Restriction::Kind::Single:
    return "at most one " + subjectName(R);
  case Restriction::Kind::Key:
    return forbidsOnlyDuplicates(R)
               ? "no " + subjectName(R) + " twice"
               : "at most one " + subjectName(R) + " for each value of " + argumentsPhrase(R);
  case Restriction::Kind::Bound:
    return "no value below " + leastValue(R) + " in " + argumentsPhrase(R) + " of " +
           subjectName(R);
  case Restriction::Kind::Mode:
    break;
  }
  return "only ground terms in " + argumentsPhrase(R) + " of " + subjectName(R);
}

std::string restrictionCode(const Narrator &Say, const Restriction &R) {
  return printRestrictions({R}, Say.Source.Language).front();
}

std::optional<RepairText> contractText(const Narrator &Say) {
  const Contract &Inferred = Say.Analysis.Inferred;
  if (!Inferred.ProvesProgram)
    return std::nullopt;
  const std::string Code = printOnOneLine(Inferred.Members, Say.Source.Language);
  if (Inferred.Members.size() == 1 && Inferred.Members.front().Form != Restriction::Kind::Mode)
    return RepairText{Say.repair({.Form = Conflict::Repair::Kind::AddInvariant,
                                  .NewInvariant = Inferred.Members.front().Never,
                                  .ProvesProgram = true})
                          .Effect,
                      Code};
  std::vector<std::string> Demands;
  for (const Restriction &R : Inferred.Members)
    Demands.push_back(demandPhrase(R));
  return RepairText{"if every real query holds " + listed(Demands) +
                        ", declaring this contract makes the whole program confluent",
                    Code};
}

std::optional<Note> contractNote(const Narrator &Say) {
  const std::optional<RepairText> Text = contractText(Say);
  if (!Text)
    return std::nullopt;
  Note Offer{.Loc = Say.Source.Loc, .Message = Text->Effect + ": " + Text->Code};
  if (const SourceEditor *Editor = Say.Source.FrontEnd.Editor.get())
    Offer.Fix = Editor->addContract(Say.Analysis.Inferred.Members);
  Offer.IsContract = true;
  return Offer;
}

} // namespace chrconf::report
