#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

#include "formats/network_file.h"

namespace qlp {

constexpr std::size_t kLargestText = std::size_t{64} << 30;

/// The bytes of a file, or of something that was inside one.
struct Source {
  std::string bytes;
  /// For messages and for its suffix. A member of an archive is "ARCHIVE/MEMBER".
  std::filesystem::path path;
  ReadSettings settings;
  /// How many bytes may still be unpacked, so that a small file cannot fill the memory.
  std::size_t allowance = 0;

  /// Takes from the allowance. Fails where that is used up.
  void spend(std::size_t count);
  /// Throws `InputError`: "FILE: problem".
  [[noreturn]] void fail(std::string_view problem) const;
};

/// What a file of this size may unpack to: more than gzip can reach, and at least 256 MiB.
std::size_t allowance_for(std::size_t packed_size);

enum class Content {
  kText,
  kGzip,
  kBzip2,
  kXz,
  kZstd,
  kZip,
  kSevenZip,
  kTar,
  kMatlab,
  kNumpy,
  kGraphTool
};

/// By a file's first 512 bytes. Whatever has no known signature counts as text.
Content content_of(std::string_view head);

/// To be called as a stream of unknown length is read, with all of it so far. Throws `InputError`
/// as soon as it is clear that the rest need not be read: it breaks a limit, or is not a network.
void check_growth(std::string_view bytes, const std::filesystem::path& path);

/// Decompresses gzip members or one zlib stream, at the expense of `source`.
std::string inflated(std::string_view packed, Source& source);

}  // namespace qlp
