#include "cli/command.h"

namespace qlp::cli {

Command sample_command() {
  return {"sample", "Not written yet", "", {}, [](const Arguments&, Comm) { return kFailed; }};
}

}  // namespace qlp::cli
