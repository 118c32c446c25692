#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <utility>

#include "formats/budget.h"
#include "formats/network_file.h"
#include "formats/text/byte_streams.h"
#include "support/error.h"

namespace qlp {

/// The bytes to read a network from: a whole file, or something that was packed inside a file.
struct Source {
  std::string bytes;
  /// The name for messages, whose suffix may tell the format. A member is "ARCHIVE/MEMBER".
  std::filesystem::path path;
  ReadSettings settings;
  /// The budget of the file on disk, which everything inside that file shares.
  Budget& budget;

  /// Throws `InputError`: "FILE: problem".
  template <typename... Args>
  [[noreturn]] void fail(fmt::format_string<Args...> problem, Args&&... args) const {
    throw InputError("{}: {}", path.string(), fmt::format(problem, std::forward<Args>(args)...));
  }
};

/// The kinds of packing come first, in the order of `packing_name`.
enum class Content {
  kGzip,
  kBzip2,
  kXz,
  kZstd,
  kZip,
  kSevenZip,
  kTar,
  kText,
  kMatlab,
  kNumpy,
  kGraphTool
};

/// What a file's first 512 bytes say that it is. A file with no known signature counts as text.
Content content_of(std::string_view head);

constexpr std::size_t kGrowthStep = 1 << 20;

/// Call this while reading a stream of unknown length, at least every `kGrowthStep` bytes, with all
/// the bytes so far. It throws `InputError` as soon as they break a limit or cannot be a network.
void check_growth(const std::string& bytes, const std::filesystem::path& path);

/// Appends the rest of a file of unknown length to its first `bytes`, and checks their growth.
void append_rest(InputFile& file, std::string& bytes, const std::filesystem::path& path);

/// Call this before decompressing `packed_size` bytes. The compressed bytes are charged as well as
/// the output, because empty blocks and streams unpack to nothing and still take time.
void charge_decompression(const Source& source, std::size_t packed_size);

/// Decompresses gzip data or one zlib stream, and charges the budget of `source`.
std::string inflated(std::string_view packed, const Source& source);

}  // namespace qlp
