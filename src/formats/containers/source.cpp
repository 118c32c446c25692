#include "formats/containers/source.h"

#include <sys/resource.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <memory>
#include <new>

#include "formats/reading.h"
#include "formats/text/decoding.h"
#include "support/text.h"

namespace qlp {
namespace {

// Whether the buffer is about to double, and `ulimit -v` leaves no room for both old and new.
bool cannot_grow(const std::string& bytes) {
  rlimit limit{};
  return bytes.capacity() - bytes.size() < kGrowthStep && getrlimit(RLIMIT_AS, &limit) == 0 &&
         bytes.capacity() > limit.rlim_cur / 3;
}

}  // namespace

Content content_of(std::string_view head) {
  using namespace std::string_view_literals;
  constexpr std::array<std::pair<std::string_view, Content>, 9> kSignatures{{
      {"\x1f\x8b", Content::kGzip},
      {"\xfd\x37zXZ", Content::kXz},
      {"\x28\xb5\x2f\xfd", Content::kZstd},
      // The frame with which pzstd starts.
      {"\x50\x2a\x4d\x18", Content::kZstd},
      {"PK\x03\x04", Content::kZip},
      {"PK\x05\x06", Content::kZip},
      {"7z\xbc\xaf\x27\x1c", Content::kSevenZip},
      {"\x93NUMPY", Content::kNumpy},
      {"\xe2\x9b\xbe gt\x01", Content::kGraphTool},
  }};
  for (const auto& [signature, content] : kSignatures) {
    if (head.starts_with(signature)) return content;
  }
  const auto has_at = [&](std::size_t offset, std::string_view mark) {
    return head.size() > offset && head.substr(offset).starts_with(mark);
  };
  if (head.starts_with("BZh") && (has_at(4, "1AY&SY") || has_at(4, "\x17rE8P")))
    return Content::kBzip2;
  if (has_at(256, "\0ustar"sv)) return Content::kTar;
  // MATLAB's header is free text, followed by the version and the byte order.
  for (const std::string_view mark : {"\0\1IM"sv, "\1\0MI"sv, "\0\2IM"sv, "\2\0MI"sv}) {
    if (has_at(124, mark)) return Content::kMatlab;
  }
  return Content::kText;
}

void check_growth(const std::string& bytes, const std::filesystem::path& path) {
  constexpr std::size_t kHead = 4096;
  if (bytes.size() < kHead) return;
  if (bytes.size() >= largest_buffer()) {
    throw InputError(
        "{}: this unpacks to more than {}, but must stay under 64 GiB and half of the memory. Use "
        "a PETSc binary matrix",
        path.string(), format_bytes(largest_buffer()));
  }
  if (cannot_grow(bytes)) {
    throw InputError("{}: this unpacks to more than {}, which is all that fits under ulimit -v",
                     path.string(), format_bytes(bytes.size()));
  }
  const std::string_view head(bytes.data(), kHead);
  if (content_of(head) != Content::kText) return;
  refuse_binary(head, path.string());
  if (bytes.find_first_not_of('\0', bytes.size() - kHead) == std::string_view::npos)
    throw InputError("{}: expected text, found NUL bytes. The file is damaged", path.string());
  // XML, JSON and GML may be one long line. Lines are not decoded yet, and UTF-32 is up to four
  // times as long as UTF-8.
  if (bytes.size() <= 4 * kLongestLine || head.find_first_of("<{[") != head.npos) return;
  const std::string_view tail = std::string_view(bytes).substr(bytes.size() - 4 * kLongestLine - 1);
  if (tail.find_last_of("\n\r") == std::string_view::npos)
    throw InputError("{}: expected a line of at most 16 MiB, found a longer one", path.string());
}

void append_rest(InputFile& file, std::string& bytes, const std::filesystem::path& path) {
  for (std::size_t before = 0; bytes.size() > before;) {
    check_growth(bytes, path);
    before = bytes.size();
    file.append_to(bytes, kGrowthStep);
  }
}

void charge_decompression(const Source& source, std::size_t packed_size) {
  source.budget.spend(cost::kPart + 32 * packed_size);
}

std::string inflated(std::string_view packed, const Source& source) {
  charge_decompression(source, packed.size());
  const bool is_gzip = content_of(packed) == Content::kGzip;
  z_stream stream{};
  if (inflateInit2(&stream, MAX_WBITS + (is_gzip ? 16 : 0)) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> owner(&stream, inflateEnd);
  std::string bytes;
  std::string block(std::min(kGrowthStep, 4 * packed.size() + 4096), '\0');
  for (std::size_t checked = 0;;) {
    const auto offered = static_cast<uInt>(std::min<std::size_t>(packed.size(), 1 << 30));
    stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(packed.data()));
    stream.avail_in = offered;
    stream.next_out = reinterpret_cast<Bytef*>(block.data());
    stream.avail_out = block.size();
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status == Z_MEM_ERROR) throw std::bad_alloc();
    if (status != Z_OK && status != Z_STREAM_END) {
      source.fail("the compressed data is {}", status == Z_BUF_ERROR ? "truncated" : "corrupt");
    }
    packed.remove_prefix(offered - stream.avail_in);
    source.budget.unpack(block.size() - stream.avail_out);
    bytes.append(block, 0, block.size() - stream.avail_out);
    if (is_gzip && bytes.size() - checked >= kGrowthStep / 4) {
      check_growth(bytes, source.path);
      checked = bytes.size();
    }
    if (status != Z_STREAM_END) continue;
    if (!is_gzip || content_of(packed) != Content::kGzip) return bytes;
    inflateReset(&stream);
  }
}

}  // namespace qlp
