#include "results/part_index.h"

#include <algorithm>
#include <sstream>
#include <tuple>

#include "support/error.h"
#include "support/files.h"

namespace qlp {

namespace fs = std::filesystem;

PartIndex::PartIndex(Comm comm, fs::path folder) : folder_(std::move(folder)) {
  comm.on_root([&] { scan(); });
  std::string names;
  for (const fs::path& file : files_) names += file.filename().string() + '/';
  comm.broadcast(names);
  comm.broadcast(locations_);
  if (comm.is_root()) return;
  std::istringstream list(names);
  for (std::string name; std::getline(list, name, '/');) files_.push_back(folder_ / name);
}

void PartIndex::scan() {
  if (!fs::exists(folder_)) return;
  std::vector<std::pair<fs::file_time_type, fs::path>> candidates;
  for (const fs::directory_entry& item : fs::directory_iterator(folder_)) {
    std::error_code vanished;
    if (Draft::is_draft(item.path())) debris_.push_back(item.path());
    if (item.path().extension() == ".h5")
      candidates.emplace_back(item.last_write_time(vanished), item.path());
  }
  std::sort(candidates.rbegin(), candidates.rend());
  for (const auto& [time, path] : candidates) {
    try {
      for (const PartEntry& entry : Part::read(path).entries)
        locations_.push_back({entry, files_.size()});
      files_.push_back(path);
    } catch (const Error& error) {
      damage_.push_back(
          fmt::format("{} is damaged and is ignored: {}", path.string(), error.what()));
      debris_.push_back(path);
    }
  }
  std::ranges::sort(locations_, {}, [](const Location& location) {
    return std::tie(location.entry.key, location.entry.failed, location.file);
  });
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
  return Part::read_outcome(files_[location->file], location->entry);
}

Record PartIndex::load(Digest key) const {
  if (!is_done(key)) throw Error("a task's record is missing from {}", folder_.string());
  const Location& location = *find(key);
  return Record::unpack(Part::read_outcome(files_[location.file], location.entry));
}

void PartIndex::compact() const {
  constexpr std::size_t kJoinedBytes = 16 << 20;
  for (const fs::path& path : debris_) fs::remove(path);

  std::vector<std::size_t> small;
  for (std::size_t file = 0; file < files_.size(); ++file) {
    if (fs::file_size(files_[file]) < kJoinedBytes) small.push_back(file);
  }
  if (small.size() < 2) return;

  Part joined;
  std::vector<std::size_t> absorbed;
  for (const std::size_t file : small) {
    const Part part = Part::read(files_[file]);
    for (const PartEntry& entry : part.entries) {
      if (find(entry.key)->file == file)
        joined.add(entry.key, part.outcome(entry), entry.failed != 0);
    }
    absorbed.push_back(file);
    if (joined.bytes.size() < kJoinedBytes && file != small.back()) continue;
    std::exchange(joined, {}).write(new_part_path(folder_));
    for (const std::size_t old : std::exchange(absorbed, {})) fs::remove(files_[old]);
  }
}

}  // namespace qlp
