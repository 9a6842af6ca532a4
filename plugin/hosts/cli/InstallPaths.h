// Where the command finds its other parts. A build tree and an installation look alike, and both
// can be moved.
#pragma once

#include <string>

namespace chrconf::hosts {

/// The executable that checks C++. Only it loads Clang's libraries, which takes longer than
/// checking most Prolog files.
std::string clangExecutable();

/// The folder that holds chr/chr.hpp.
std::string dslFolder();

/// The Clang that chrconf was built for, and the parent of its builtin headers.
std::string clangDriver();
std::string clangResourceFolder();

} // namespace chrconf::hosts
