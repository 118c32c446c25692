#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

#include "formats/budget.h"
#include "formats/network_file.h"

namespace qlp {

/// The bytes of a file, or of something that was inside one.
struct Source {
  std::string bytes;
  /// For messages and for its suffix. A member of an archive is "ARCHIVE/MEMBER".
  std::filesystem::path path;
  ReadSettings settings;
  /// That of the outermost file.
  Budget& budget;

  /// Throws `InputError`: "FILE: problem".
  [[noreturn]] void fail(std::string_view problem) const;
};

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

constexpr std::size_t kGrowthStep = 1 << 20;

/// To be called as a stream of unknown length is read, with all of it so far, after steps of at
/// most `kGrowthStep`. Throws `InputError` as soon as it is clear that the rest need not be read:
/// it breaks a limit, or is not a network.
void check_growth(const std::string& bytes, const std::filesystem::path& path);

/// To be called before `packed_size` bytes are decompressed. Empty blocks and streams unpack to
/// nothing but take time, so the input is charged too.
void charge_decompression(const Source& source, std::size_t packed_size);

/// Decompresses gzip members or one zlib stream, at the expense of `source`.
std::string inflated(std::string_view packed, Source& source);

}  // namespace qlp
