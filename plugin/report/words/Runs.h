// The words for runs in the written order, and for what is declared about them.
#pragma once

#include "ir/InOrder.h"
#include "report/words/Narrator.h"

namespace chrconf::report {

/// "edge/2" in Prolog, and "edge" in C++.
std::string symbolText(const Narrator &Say, const Symbol &S);
/// "facts 'a' and 'b', and command 'c'", or "no inputs".
std::string inputsText(const Narrator &Say, const InputSet &Inputs);
/// The members that declare \p Inputs, as the user would write them. With an \p Editor, which lives
/// only as long as the AST, they have the names that are in scope there.
std::vector<std::string> inputMembers(const Narrator &Say, const InputSet &Inputs,
                                      const SourceEditor *Editor = nullptr);
/// The member that declares \p Never.
std::string invariantMember(const Narrator &Say, const Invariant &Never);
/// \p Members on one line, as they can be pasted.
std::string membersText(const Narrator &Say, const std::vector<std::string> &Members);

/// The answers of a run as code, separated by " ; ". Each has the store, and then the bindings.
std::string answersCode(const Narrator &Say, const ShownRun &Shown);
/// What a run prints, or the effects that it has. It is empty if there are none.
std::string effectsText(const Narrator &Say, const Terms &Effects);
/// The answers and the effects, for a sentence.
std::string resultText(const Narrator &Say, const ShownRun &Shown);
/// "'rule' on p(1), q(2)".
std::string firingText(const Narrator &Say, const ShownRun::Firing &Step);

/// One sentence that says where the two runs part.
std::string causeText(const Narrator &Say, const OrderWitness &Found);
/// What the result of the query depends on: "the order of its facts", or the engine's choice.
std::string dependenceText(const OrderWitness &Found);
/// Whether `allow_conflict` covers \p Found.
bool isAllowed(const Program &Source, const OrderWitness &Found);
/// `Code` is empty for a rule that moves.
RepairText remedyText(const Narrator &Say, const Remedy &Way, const SourceEditor *Editor = nullptr);

} // namespace chrconf::report
