// The lines `# LINE "FILE" FLAG...` by which preprocessed text says where it comes from.
#pragma once

#include "llvm/ADT/StringRef.h"

#include <optional>
#include <string>

namespace chrconf::hosts {

struct LineMarker {
  std::string File;
  unsigned Line = 0;    ///< The line number, in `File`, of the text's next line.
  bool Enters = false;  ///< The file is included here.
  bool Returns = false; ///< A file that it includes has ended.
};

/// Parses \p Line. Returns nothing if it is not a line marker.
std::optional<LineMarker> readLineMarker(llvm::StringRef Line);

} // namespace chrconf::hosts
