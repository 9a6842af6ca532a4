#include "hosts/shared/LineMarker.h"

namespace chrconf::hosts {

std::optional<LineMarker> readLineMarker(llvm::StringRef Line) {
  LineMarker Marker;
  if (!Line.consume_front("# ") || Line.consumeInteger(10, Marker.Line) ||
      !Line.consume_front(" \""))
    return std::nullopt;
  while (!Line.empty() && !Line.consume_front("\"")) {
    unsigned Octal = 0;
    const bool IsOctal =
        Line.size() > 1 && Line.consume_front("\\") && !Line.take_front(3).getAsInteger(8, Octal);
    Marker.File += IsOctal ? static_cast<char>(Octal) : Line.front();
    Line = Line.substr(IsOctal ? 3 : 1);
  }
  Marker.Enters = Line.consume_front(" 1");
  Marker.Returns = Line.consume_front(" 2");
  return Marker;
}

} // namespace chrconf::hosts
