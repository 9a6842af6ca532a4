#include "hosts/shared/Configuration.h"

namespace chrconf::hosts {

std::optional<std::string> Configuration::set(std::string_view Assignment) {
  WerrorGiven |= Assignment.substr(0, Assignment.find('=')) == "werror";
  return report::setOption(Options, Assignment);
}

} // namespace chrconf::hosts
