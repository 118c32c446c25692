#include "results/part_writer.h"

#include <algorithm>

namespace qlp {
namespace {

constexpr std::size_t kFullPartBytes = 4 << 20;

}  // namespace

PartWriter::PartWriter(std::filesystem::path folder)
    : folder_(std::move(folder)), path_(new_part_path(folder_)) {}

void PartWriter::save_if_due() {
  using namespace std::chrono_literals;
  const auto interval = std::clamp<Clock::duration>((saved_ - started_) / 2, 100ms, 20s);
  if (Clock::now() - saved_ >= interval || part_.bytes.size() >= kFullPartBytes) save();
}

void PartWriter::save() {
  if (entries_saved_ == part_.entries.size()) return;
  part_.write(path_);
  saved_ = Clock::now();
  if (part_.bytes.size() >= kFullPartBytes) {
    part_ = {};
    path_ = new_part_path(folder_);
  }
  entries_saved_ = part_.entries.size();
}

}  // namespace qlp
