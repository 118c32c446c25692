#include "formats/network_file.h"

#include "support/error.h"

namespace qlp {

std::span<const ReadOption> read_options() {
  return {};
}

void check_read_setting(const std::string& key, const std::string& /*value*/) {
  throw InputError("unknown reader option {}", key);
}

std::string ReadReport::summary() const {
  return format;
}

NetworkFile read_network(Comm /*comm*/, const std::filesystem::path& path,
                         const ReadSettings& /*settings*/) {
  throw InputError("{}: no reader is written yet", path.string());
}

}  // namespace qlp
