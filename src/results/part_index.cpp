#include "results/part_index.h"

#include <algorithm>
#include <tuple>

#include "support/error.h"
#include "support/text.h"

namespace qlp {

namespace fs = std::filesystem;

PartIndex::PartIndex(Comm comm, fs::path folder, const std::set<Digest>& wanted)
    : folder_(std::move(folder)) {
  comm.on_root([&] {
    while (!scan(wanted)) {
    }
  });
  std::string names;
  for (const fs::path& file : files_) names += file.filename().string() + '/';
  comm.broadcast(names);
  comm.broadcast(locations_);
  if (comm.is_root()) return;
  for (const std::string& name : terminated_fields(names, '/')) files_.push_back(folder_ / name);
}

// Returns false if a file vanished meanwhile: it was joined into one that the listing lacks.
bool PartIndex::scan(const std::set<Digest>& wanted) {
  files_.clear();
  locations_.clear();
  damage_.clear();
  damaged_files_.clear();
  if (!fs::exists(folder_)) return true;
  std::vector<std::pair<fs::file_time_type, fs::path>> candidates;
  for (const fs::directory_entry& item : fs::directory_iterator(folder_)) {
    std::error_code vanished;
    if (is_part_path(item.path()))
      candidates.emplace_back(item.last_write_time(vanished), item.path());
  }
  std::sort(candidates.rbegin(), candidates.rend());
  const auto is_wanted = [&](const PartEntry& entry) { return wanted.contains(entry.key); };
  for (const auto& [time, path] : candidates) {
    try {
      const PartReader reader(path);
      if (!wanted.empty() && std::ranges::none_of(reader.entries(), is_wanted)) continue;
      for (const PartEntry& entry : reader.read().entries)
        locations_.push_back({entry, files_.size()});
      files_.push_back(path);
    } catch (const Error& error) {
      if (!fs::exists(fs::symlink_status(path))) return false;
      damage_.push_back(
          fmt::format("{} is damaged and is ignored: {}", path.string(), error.what()));
      damaged_files_.push_back(path);
    }
  }
  std::ranges::sort(locations_, {}, [](const Location& location) {
    return std::tie(location.entry.key, location.entry.failed, location.file);
  });
  return true;
}

std::string PartIndex::read(const Location& location) const {
  constexpr std::size_t kMostOpen = 128;
  const fs::path& path = files_[location.file];
  try {
    if (open_files_.size() >= kMostOpen) open_files_.clear();
    return open_files_.try_emplace(location.file, path).first->second.outcome(location.entry);
  } catch (const Error& error) {
    throw Error("cannot read {}: {}", path.string(), error.what());
  }
}

const PartIndex::Location* PartIndex::find(Digest key) const {
  const auto found = std::ranges::lower_bound(
      locations_, key, {}, [](const Location& location) { return location.entry.key; });
  return found != locations_.end() && found->entry.key == key ? &*found : nullptr;
}

bool PartIndex::is_done(Digest key) const {
  const Location* location = find(key);
  return location != nullptr && location->entry.failed == 0;
}

std::optional<std::string> PartIndex::failure(Digest key) const {
  const Location* location = find(key);
  if (location == nullptr || location->entry.failed == 0) return std::nullopt;
  return read(*location);
}

std::vector<std::string> PartIndex::all_failures(Digest key) const {
  std::vector<std::string> reasons;
  for (const Location& location : std::ranges::equal_range(
           locations_, key, {}, [](const Location& other) { return other.entry.key; })) {
    if (location.entry.failed != 0) reasons.push_back(read(location));
  }
  return reasons;
}

Record PartIndex::load(Digest key) const {
  if (!is_done(key)) throw Error("a task's record is missing from {}", folder_.string());
  return Record::unpack(read(*find(key)));
}

void PartIndex::compact() const {
  constexpr std::size_t kJoinedBytes = 16 << 20;
  open_files_.clear();
  for (const fs::path& path : damaged_files_) fs::remove(path);

  std::vector<std::size_t> small;
  for (std::size_t file = 0; file < files_.size(); ++file) {
    if (fs::file_size(files_[file]) < kJoinedBytes) small.push_back(file);
  }
  if (small.size() < 2) return;

  Part joined;
  std::vector<std::size_t> absorbed;
  for (const std::size_t file : small) {
    const Part part = PartReader(files_[file]).read();
    for (const PartEntry& entry : part.entries) {
      // The file may have grown since it was indexed.
      const Location* best = find(entry.key);
      if (best == nullptr || best->file == file || (best->entry.failed != 0 && entry.failed == 0))
        joined.add(entry.key, part.outcome(entry), entry.failed != 0);
    }
    absorbed.push_back(file);
    if (joined.bytes.size() < kJoinedBytes && file != small.back()) continue;
    std::exchange(joined, {}).write(new_part_path(folder_));
    for (const std::size_t old : std::exchange(absorbed, {})) fs::remove(files_[old]);
  }
}

}  // namespace qlp
