#include "cli/command.h"

namespace qlp::cli {

Command convert_command() {
  return {"convert", "Not written yet", "", {}, [](const Arguments&, Comm) { return kFailed; }};
}

}  // namespace qlp::cli
