#include "cli/command.h"

namespace qlp::cli {

Command info_command() {
  return {"info", "Not written yet", "", {}, [](const Arguments&, Comm) { return kFailed; }};
}

}  // namespace qlp::cli
