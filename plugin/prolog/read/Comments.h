// Finds the terms in `% chrconf:` comments.
#pragma once

#include "prolog/read/Reader.h"

#include <functional>

namespace chrconf::prolog {

/// Such a comment runs on over the following comment lines until its brackets balance.
void readMarkedComments(const std::vector<Comment> &Comments, const SyntaxSettings &Syntax,
                        const std::function<void(const Sentence &)> &Visit);

} // namespace chrconf::prolog
