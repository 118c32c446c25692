#include "formats/fixed_split/pair_array.h"

#include <fmt/ranges.h>

#include <cmath>
#include <string>
#include <utility>

#include "formats/binary/numpy_array.h"
#include "formats/containers/archive.h"
#include "formats/text/byte_streams.h"
#include "formats/text/label_table.h"
#include "graph/structure/sides.h"

namespace qlp {
namespace {

// The place of the entry (list, pair, end) among the array's numbers.
class PairPlaces {
 public:
  PairPlaces(const Source& source, const NumpyArray& array) {
    const std::vector<std::int64_t>& shape = array.shape;
    const bool has_lists = shape.size() == 3 && shape[2] == 2;
    const bool is_upright = shape.size() == 2 && shape[1] == 2;
    if (!has_lists && !is_upright && !(shape.size() == 2 && shape[0] == 2)) {
      source.fail(
          "the array has the shape [{}], but negatives need [M, 2] for one shared list, or [edges, "
          "M, 2] for a list for each edge. Each entry must have both nodes of a pair",
          fmt::join(shape, ", "));
    }
    lists = has_lists ? shape[0] : 1;
    length = is_upright ? shape[0] : shape[1];
    if (lists == 0 || length == 0) source.fail("there is no pair");
    if (2.0 * lists * length != array.numbers.size())
      source.fail("the data does not fit the shape [{}]: is the file truncated?",
                  fmt::join(shape, ", "));
    // All first ends come before all second ends in a [2, M] array that is stored by rows, and in
    // the other shapes if they are stored by columns.
    has_ends_apart_ = array.by_columns == (has_lists || is_upright);
  }

  std::size_t of(std::int64_t list, std::int64_t pair, int end) const {
    return has_ends_apart_ ? list + lists * (pair + length * end)
                           : 2 * (list * length + pair) + end;
  }

  std::int64_t lists;
  std::int64_t length;

 private:
  bool has_ends_apart_;
};

LabelledPairs pairs_in_array(const Source& source, const NumpyArray& array, bool with_sides) {
  if (array.letter == 'O')
    source.fail(
        "this holds pickled Python objects, which qlp never loads. Save an array of integers");
  if (!array.is_real()) source.fail("the array must hold whole numbers");
  const PairPlaces places(source, array);
  const bool has_lists = array.shape.size() == 3;
  LabelTable table;
  const auto node_at = [&](std::int64_t list, std::int64_t pair, int end) {
    const std::size_t place = places.of(list, pair, end);
    const double value = array.numbers[place];
    if (!(value >= 0 && value == std::floor(value) && std::isfinite(value))) {
      source.fail("pair [{}{}] has {}, which is no node number",
                  has_lists ? fmt::format("{}, ", list) : "", pair, value);
    }
    if (!with_sides && value < 1e9) return table.number_of(static_cast<std::uint32_t>(value));
    return table.number_of(std::string(with_sides ? kSidePrefixes[end] : "") +
                           array.numbers.text(place));
  };
  LabelledPairs found{.per_edge = has_lists ? places.length : 0};
  found.pairs.reserve(places.lists * places.length);
  for (std::int64_t list = 0; list < places.lists; ++list) {
    for (std::int64_t pair = 0; pair < places.length; ++pair)
      found.pairs.push_back({node_at(list, pair, 0), node_at(list, pair, 1)});
  }
  found.labels = std::move(table).finish(found.pairs);
  return found;
}

}  // namespace

std::optional<LabelledPairs> read_pair_array(const std::filesystem::path& path, bool with_sides) {
  // A pipe can be read only once, so it is left to the reader of tables.
  if (std::error_code missing; !is_regular_file(path, missing)) return std::nullopt;
  InputFile file(path);
  std::string bytes;
  file.append_to(bytes, 4096);
  const bool is_archive = content_of(bytes) == Content::kZip && path.extension() == ".npz";
  if (!is_archive && content_of(bytes) != Content::kNumpy) return std::nullopt;
  append_rest(file, bytes, path);
  Budget budget(path.string(), file_size(path));
  Source source{std::move(bytes), path, {}, budget};
  if (is_archive) {
    const std::vector<ArchiveMember> members = list_members(source);
    if (members.size() != 1)
      source.fail("this has {} arrays. Save the negatives alone", members.size());
    source.bytes = extract_member(source, MemberKind::kPart, members.front().name);
  }
  return pairs_in_array(source, parse_numpy_array(source, std::move(source.bytes)), with_sides);
}

}  // namespace qlp
