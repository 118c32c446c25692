#include "support/digest.h"

#include <xxhash.h>

#include <charconv>

#include "support/error.h"

namespace qlp {

std::string Digest::hex() const {
  return fmt::format("{:016x}{:016x}", high, low);
}

Digest Digest::from_hex(std::string_view text) {
  Digest digest;
  if (text.size() == 32) {
    std::from_chars(text.data(), text.data() + 16, digest.high, 16);
    std::from_chars(text.data() + 16, text.data() + 32, digest.low, 16);
  }
  if (digest.hex() != text) throw Error("'{}' is not a 32-digit hash", text);
  return digest;
}

Digest digest_bytes(std::string_view bytes) {
  const XXH128_hash_t hash = XXH3_128bits(bytes.data(), bytes.size());
  return {hash.high64, hash.low64};
}

}  // namespace qlp
