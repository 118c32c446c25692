#include "support/h5_start.h"

#include <hdf5.h>

namespace qlp::h5 {

void start_without_shutdown() noexcept {
  H5dont_atexit();
  H5open();
}

}  // namespace qlp::h5
