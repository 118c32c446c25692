#include "studies/ranking/ranking_records.h"

#include "support/error.h"

namespace qlp {
namespace {

// LEB128: seven bits a byte. A task leaves most counts small, and zlib is slow on long zeros.
std::string pack_counts(std::span<const std::int64_t> counts) {
  std::string bytes;
  for (std::int64_t count : counts) {
    for (; count >= 0x80; count >>= 7) bytes.push_back(static_cast<char>(count | 0x80));
    bytes.push_back(static_cast<char>(count));
  }
  return bytes;
}

std::vector<std::int64_t> unpack_counts(std::string_view bytes) {
  std::vector<std::int64_t> counts;
  int shift = 0;
  for (const char byte : bytes) {
    if (shift == 0) counts.push_back(0);
    counts.back() |= static_cast<std::int64_t>(byte & 0x7f) << shift;
    shift = (byte & 0x80) != 0 ? shift + 7 : 0;
  }
  return counts;
}

}  // namespace

Record held_out_record(Comm group, TieGroup missing, std::vector<std::vector<double>> scores) {
  Record record;
  record.put("missing", std::array{missing});
  for (std::size_t score = 0; score < scores.size(); ++score) {
    record.put(std::to_string(score), group.concatenate(std::move(scores[score])));
  }
  return record;
}

HeldOutScores load_held_out(const Outcomes& outcomes, int fold, int kind, std::size_t score_count) {
  HeldOutScores all{{}, std::vector<std::vector<double>>(score_count)};
  for (const Task* task : outcomes.of(fold, kind)) {
    const Record record = outcomes.load(*task);
    all.missing = record.get<TieGroup>("missing").front();
    for (std::size_t score = 0; score < score_count; ++score) {
      const auto part = record.get<double>(std::to_string(score));
      all.scores[score].insert(all.scores[score].end(), part.begin(), part.end());
    }
  }
  return all;
}

Record tally_record(Comm group, std::span<Tally> tallies) {
  Record record;
  for (std::size_t score = 0; score < tallies.size(); ++score) {
    group.sum_each(tallies[score].counts());
    record.put(std::to_string(score), pack_counts(tallies[score].counts()));
  }
  return record;
}

void add_tally_record(const Record& record, std::span<Tally> tallies) {
  for (std::size_t score = 0; score < tallies.size(); ++score) {
    const std::vector<std::int64_t> part = unpack_counts(record.text(std::to_string(score)));
    std::vector<std::int64_t>& counts = tallies[score].counts();
    // Takes a first pass that was lost, and came out with other ties when it was run again.
    if (part.size() != counts.size()) {
      throw Error("the stored parts of a ranking do not fit together; run into a new folder");
    }
    std::ranges::transform(counts, part, counts.begin(), std::plus());
  }
}

}  // namespace qlp
