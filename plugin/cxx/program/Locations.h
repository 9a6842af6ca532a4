// Where in the source a program's members were written.
#pragma once

#include "cxx/program/Nodes.h"
#include "ir/Program.h"

namespace chrconf::cxx {

Location locate(clang::SourceLocation Loc, const clang::SourceManager &Sources);

/// The location of a rule or invariant of the program that \p Owner declares: the rule's name, or
/// else the call that starts it, or else \p Owner.
clang::SourceLocation memberLocation(const Node &Member, const clang::Decl &Owner);

} // namespace chrconf::cxx
