#include "cli/command.h"

namespace qlp::cli {

Command merge_command() {
  return {"merge", "Not written yet", "", {}, [](const Arguments&, Comm) { return kFailed; }};
}

}  // namespace qlp::cli
