#include "serialization/Hash.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/SHA256.h"

namespace chrconf::serialization {

std::string digest(std::string_view Bytes) {
  const llvm::ArrayRef<uint8_t> Data(reinterpret_cast<const uint8_t *>(Bytes.data()), Bytes.size());
  return llvm::toHex(llvm::SHA256::hash(Data), /*LowerCase=*/true);
}

} // namespace chrconf::serialization
