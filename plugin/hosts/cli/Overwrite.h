// Detects outputs that would overwrite an input or each other.
#pragma once

#include "hosts/cli/Arguments.h"

namespace chrconf::hosts {

/// An error if the report and the proof file are one file, by any path or link.
std::optional<std::string> findSharedOutput(const Arguments &Args);

/// An error if the report or the proof file is one of \p Inputs, by any path or link.
std::optional<std::string> findOverwrittenInput(const Arguments &Args,
                                                std::span<const std::string> Inputs);

/// An error if the report or the proof file would replace a file with the name of a source. This is
/// for a run with errors, which may have stopped before it came to all its inputs.
std::optional<std::string> findOverwrittenSource(const Arguments &Args);

} // namespace chrconf::hosts
