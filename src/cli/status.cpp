#include "cli/command.h"

namespace qlp::cli {

Command status_command() {
  return {"status", "Not written yet", "", {}, [](const Arguments&, Comm) { return kFailed; }};
}

}  // namespace qlp::cli
