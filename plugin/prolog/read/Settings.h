// Which flags, CHR options and directives leave a file's meaning as chrconf takes it. Whatever is
// not known to be harmless is taken to matter.
#pragma once

#include "prolog/read/Unit.h"

namespace chrconf::prolog {

/// Why the call \p Goal may change how text is read or what arithmetic gives. Empty if it cannot.
std::string whyMeaningChanges(const Term &Goal);

/// Whether `chr_option(Option, Value)` leaves the meaning of the rules alone.
bool isHarmlessOption(const Term &Option, const Term &Value);

/// Whether `encoding(Encoding)` turns \p Bytes into \p Text, which `decode` made of them.
bool isHarmlessEncoding(const Term &Encoding, std::string_view Bytes, std::u32string_view Text);

/// Leaves a gap in \p File for each of its `Queries` that is not known to be harmless, and for each
/// goal that changes meaning in a predicate that those or the rules may call.
void doubtSideEffects(Unit &File);

} // namespace chrconf::prolog
