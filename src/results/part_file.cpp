#include "results/part_file.h"

#include <algorithm>
#include <array>
#include <bit>

#include "results/publish.h"
#include "support/error.h"

namespace qlp {
namespace {

constexpr std::size_t kEntryWords = sizeof(PartEntry) / sizeof(std::uint64_t);
using EntryWords = std::array<std::uint64_t, kEntryWords>;

// Covers the key too: a damaged key could otherwise pass one task's numbers off as another's.
Digest checksum_of(const PartEntry& entry, std::string_view outcome) {
  return digest_of(entry.key, entry.failed, digest_bytes(outcome));
}

void verify(const PartEntry& entry, std::string_view outcome) {
  if (checksum_of(entry, outcome) != entry.checksum) throw Error("a checksum does not match");
}

}  // namespace

void Part::add(Digest key, std::string_view outcome, bool failed) {
  PartEntry entry{key, {}, bytes.size(), outcome.size(), failed ? 1U : 0U};
  entry.checksum = checksum_of(entry, outcome);
  // In this order, running out of memory leaves no entry without its bytes.
  bytes += outcome;
  entries.push_back(entry);
}

void Part::write(const std::filesystem::path& path) const {
  std::vector<std::uint64_t> words;
  for (const PartEntry& entry : entries) {
    for (const std::uint64_t word : std::bit_cast<EntryWords>(entry)) words.push_back(word);
  }
  publish_hdf5(path, [&](const h5::Group& file) {
    file.write("entries", words, {entries.size(), kEntryWords},
               "for each task: key (2 words), checksum (2), offset, size, failed");
    file.write("bytes", bytes, {bytes.size()}, "the tasks' outcomes, one after another");
  });
}

PartReader::PartReader(const std::filesystem::path& path)
    : file_(h5::File::open(path)), bytes_(file_.dataset("bytes")) {}

std::vector<PartEntry> PartReader::entries() const {
  const auto words = file_.dataset("entries").read<std::uint64_t>();
  std::vector<PartEntry> entries;
  for (std::size_t first = 0; first + kEntryWords <= words.size(); first += kEntryWords) {
    EntryWords row{};
    std::copy_n(&words[first], kEntryWords, row.begin());
    entries.push_back(std::bit_cast<PartEntry>(row));
  }
  return entries;
}

std::string PartReader::outcome(const PartEntry& entry) const {
  const auto stored = bytes_.read<char>(entry.offset, entry.size);
  std::string outcome(stored.begin(), stored.end());
  verify(entry, outcome);
  return outcome;
}

Part PartReader::read() const {
  const auto stored = bytes_.read<char>();
  Part part{entries(), {stored.begin(), stored.end()}};
  for (const PartEntry& entry : part.entries) {
    if (entry.offset > part.bytes.size() || entry.size > part.bytes.size() - entry.offset)
      throw Error("an entry points past the end");
    verify(entry, part.outcome(entry));
  }
  return part;
}

}  // namespace qlp
