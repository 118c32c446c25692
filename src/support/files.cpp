#include "support/files.h"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>
#include <random>

#include "support/error.h"

namespace qlp {
namespace {

constexpr std::string_view kDraftPrefix = ".qlp-draft-";

// Returns errno, or 0.
int sync_to_disk(const std::filesystem::path& path) {
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return errno;
  const int error = fsync(descriptor) == 0 || errno == EINVAL ? 0 : errno;
  close(descriptor);
  return error;
}

[[noreturn]] void fail_to_write(const std::filesystem::path& path, int error) {
  throw Error("cannot write {}: {}", path.string(), std::strerror(error));
}

}  // namespace

Draft::Draft(std::filesystem::path destination)
    : destination_(std::move(destination)),
      temporary_(destination_.parent_path() / (std::string(kDraftPrefix) + unique_token())) {
  const int descriptor = open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (descriptor < 0) {
    if (errno == ENOSPC || errno == EDQUOT) fail_to_write(destination_, errno);
    throw InputError("cannot write {}: {}", destination_.string(), std::strerror(errno));
  }
  close(descriptor);
}

Draft::~Draft() {
  unlink(temporary_.c_str());
}

void Draft::publish() {
  if (const int error = sync_to_disk(temporary_)) fail_to_write(destination_, error);
  if (std::rename(temporary_.c_str(), destination_.c_str()) != 0)
    fail_to_write(destination_, errno);
  // Best effort: some cluster file systems cannot sync a folder.
  sync_to_disk(destination_.parent_path() / ".");
}

bool Draft::is_draft(const std::filesystem::path& path) {
  return path.filename().string().starts_with(kDraftPrefix);
}

void write_file(const std::filesystem::path& path, std::string_view content) {
  Draft draft(path);
  std::FILE* file = std::fopen(draft.temporary().c_str(), "wb");
  if (file == nullptr) fail_to_write(path, errno);
  const bool written = std::fwrite(content.data(), 1, content.size(), file) == content.size();
  if (std::fclose(file) != 0 || !written) fail_to_write(path, errno);
  draft.publish();
}

std::string read_file(const std::filesystem::path& path) {
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"),
                                                             std::fclose);
  std::string content;
  std::array<char, 1 << 16> buffer{};
  while (file && std::feof(file.get()) == 0 && std::ferror(file.get()) == 0) {
    content.append(buffer.data(), std::fread(buffer.data(), 1, buffer.size(), file.get()));
  }
  if (!file || std::ferror(file.get()) != 0) {
    throw InputError("cannot read {}: {}", path.string(), std::strerror(errno));
  }
  return content;
}

std::string unique_token() {
  std::random_device entropy;
  return fmt::format("{:08x}{:08x}", entropy(), entropy());
}

}  // namespace qlp
