#include "studies/ranking/ranking_records.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <numeric>
#include <string>
#include <string_view>
#include <utility>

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

Record held_out_record(Comm group, TieGroup candidates, std::vector<std::vector<double>> scores) {
  Record record;
  record.put("missing", std::array{candidates});
  for (std::size_t variant = 0; variant < scores.size(); ++variant)
    record.put(std::to_string(variant), group.concatenate(std::move(scores[variant])));
  return record;
}

void check_held_out_record(const Record& record) {
  const std::int64_t held_out = record.get<TieGroup>("missing").at(0).held_out;
  for (std::size_t variant = 0; record.has(std::to_string(variant)); ++variant) {
    const auto scores = record.get<double>(std::to_string(variant));
    if (std::ssize(scores) > held_out ||
        !std::ranges::all_of(scores, [](double score) { return std::isfinite(score); }))
      throw Error("the scores of the held-out edges are too many, or not finite");
  }
}

HeldOutScores load_held_out(const Outcomes& outcomes, std::span<const Task* const> tasks,
                            std::size_t variants) {
  HeldOutScores all{{}, std::vector<std::vector<double>>(variants)};
  for (const Task* task : tasks) {
    const Record record = outcomes.load(*task);
    all.candidates = record.get<TieGroup>("missing").front();
    for (std::size_t variant = 0; variant < variants; ++variant) {
      const auto part = record.get<double>(std::to_string(variant));
      all.scores[variant].insert(all.scores[variant].end(), part.begin(), part.end());
    }
  }
  return all;
}

Record tally_record(Comm group, std::span<Tally> tallies) {
  Record record;
  for (std::size_t variant = 0; variant < tallies.size(); ++variant) {
    group.sum_each(tallies[variant].counts());
    record.put(std::to_string(variant), pack_counts(tallies[variant].counts()));
  }
  return record;
}

void check_tally_record(const Record& record, std::int64_t most_pairs) {
  for (std::size_t variant = 0; record.has(std::to_string(variant)); ++variant) {
    const std::vector<std::int64_t> counts = unpack_counts(record.text(std::to_string(variant)));
    const std::int64_t pairs = std::reduce(counts.begin(), counts.end());
    if (pairs > most_pairs) throw Error("{} pairs were ranked, of at most {}", pairs, most_pairs);
  }
}

void add_tally_record(const Record& record, std::span<Tally> tallies) {
  for (std::size_t variant = 0; variant < tallies.size(); ++variant) {
    std::vector<std::int64_t> part = unpack_counts(record.text(std::to_string(variant)));
    // Release 1.0.0 had no negative scores, and stored no slot for them.
    if (part.size() % 2 == 1) part.push_back(0);
    const std::span<std::int64_t> counts = tallies[variant].counts();
    // The slots come from the first pass. If a damaged part file had that pass computed again, on
    // another processor, its scores may have rounded to other ties than those counted here.
    if (part.size() != counts.size()) {
      throw Error("the stored parts of a ranking do not fit together; run into a new folder");
    }
    std::ranges::transform(counts, part, counts.begin(), std::plus());
  }
}

}  // namespace qlp
