#include "cli/command.h"

namespace qlp::cli {

Command predict_command() {
  return {"predict", "Not written yet", "", {}, [](const Arguments&, Comm) { return kFailed; }};
}

}  // namespace qlp::cli
