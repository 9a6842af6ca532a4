#include "ir/Name.h"

#include <mutex>
#include <unordered_map>

namespace chrconf {

Name::Name(std::string_view Text) {
  if (Text.empty())
    return;
  // Never destroyed: a host may still print names while the process exits.
  static auto *const Table = new std::unordered_map<std::string, uint64_t>();
  static std::mutex Lock;
  uint64_t Hash = 1;
  for (const char C : Text)
    Hash = mix(Hash, static_cast<unsigned char>(C));
  const std::lock_guard<std::mutex> Guard(Lock);
  Interned = &*Table->try_emplace(std::string(Text), Hash).first;
}

const std::string &Name::str() const {
  static const std::string Empty;
  return Interned != nullptr ? Interned->first : Empty;
}

} // namespace chrconf
