#include "results/publish.h"

#include "support/error.h"
#include "support/files.h"
#include "support/h5_start.h"

namespace qlp {
namespace {

// Before main, and so before MPI starts.
[[maybe_unused]] const bool kHdf5Started = (h5::start_without_shutdown(), true);

}  // namespace

void publish_hdf5(const std::filesystem::path& path,
                  const std::function<void(const h5::Group&)>& fill) {
  Draft draft(path);
  try {
    h5::File file = h5::File::create(draft.temporary());
    fill(file);
    file.close();
  } catch (const Error& error) {
    throw Error("cannot write {}: {}", path.string(), error.what());
  }
  draft.publish();
}

}  // namespace qlp
