// The words for a proof of determinism, and for what stopped one.
#pragma once

#include "ir/Determinism.h"
#include "report/words/Narrator.h"

namespace chrconf::report {

/// A few words on the method of a proof, to follow "is deterministic" in brackets.
const char *methodPhrase(const Determinism &Argument);
/// The steps of a proof, and then what it has inferred. Each is a sentence.
std::vector<Note> argumentNotes(const Narrator &Say, const Determinism &Argument);
/// All that a proof assumes. Each follows "assuming that".
std::vector<Note> assumptionNotes(const Narrator &Say, const Determinism &Argument);
/// Why there is no proof, where, and what to try.
ObstacleText obstacleText(const Narrator &Say, const Determinism &Argument);

} // namespace chrconf::report
