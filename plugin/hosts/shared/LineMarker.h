// The lines `# LINE "FILE" FLAG...` by which preprocessed text says where it comes from.
#pragma once

#include "llvm/ADT/StringRef.h"

#include <optional>
#include <string>

namespace chrconf::hosts {

struct LineMarker {
  std::string File;
  unsigned Line = 0;    ///< That of the next line of the text.
  bool Enters = false;  ///< The file is included here.
  bool Returns = false; ///< A file that it includes has ended.
};

/// None if \p Line is no line marker.
std::optional<LineMarker> readLineMarker(llvm::StringRef Line);

} // namespace chrconf::hosts
