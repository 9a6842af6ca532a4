// Decides which flags, CHR options and directives may change what a file's rules mean. Any that is
// not known to be harmless is assumed to.
#pragma once

#include "prolog/read/ConsultedFile.h"

namespace chrconf::prolog {

/// Why the call \p Goal may change how text is read or what arithmetic gives. Empty if it cannot.
std::string whyMeaningChanges(const Term &Goal);

/// Whether `chr_option(Option, Value)` leaves the meaning of the rules alone.
bool isHarmlessOption(const Term &Option, const Term &Value);

/// Whether `encoding(Encoding)` turns \p Bytes into \p Text, which `decode` made of them.
bool isHarmlessEncoding(const Term &Encoding, std::string_view Bytes, std::u32string_view Text);

/// Leaves a gap in \p File for each of its `Directives` that is not known to be harmless. It also
/// leaves one for each goal that may change the rules' meaning, in any predicate that a directive
/// or a rule may call.
void addGapsForSideEffects(ConsultedFile &File);

} // namespace chrconf::prolog
