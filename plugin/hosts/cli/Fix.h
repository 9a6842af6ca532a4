// The option `--fix`: writes each inferred contract into its source file.
#pragma once

#include "hosts/cli/Arguments.h"

#include <filesystem>

namespace chrconf::hosts {

/// It applies only contracts whose warning is shown, and no other repair. A file that was written
/// after \p Started may no longer be what was checked, and is left alone.
ExitStatus applyContracts(const report::RunReport &Checked, std::filesystem::file_time_type Started,
                          const Arguments &Args);

} // namespace chrconf::hosts
