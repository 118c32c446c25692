#include "cli/command.h"

namespace qlp::cli {

Command submit_command() {
  return {"submit", "Not written yet", "", {}, [](const Arguments&, Comm) { return kFailed; }};
}

}  // namespace qlp::cli
