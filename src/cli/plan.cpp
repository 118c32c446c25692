#include "cli/command.h"

namespace qlp::cli {

Command plan_command() {
  return {"plan", "Not written yet", "", {}, [](const Arguments&, Comm) { return kFailed; }};
}

}  // namespace qlp::cli
