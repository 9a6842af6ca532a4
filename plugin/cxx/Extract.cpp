#include "cxx/Extract.h"

namespace chrconf::cxx {

std::vector<std::shared_ptr<const Program>> extractPrograms(clang::ASTContext & /*Context*/) {
  return {};
}

} // namespace chrconf::cxx
