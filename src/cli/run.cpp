#include "cli/command.h"

namespace qlp::cli {

Command run_command() {
  return {"run", "Not written yet", "", {}, [](const Arguments&, Comm) { return kFailed; }};
}

}  // namespace qlp::cli
