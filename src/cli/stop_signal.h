#pragma once

namespace qlp::cli {

/// From now on, USR1 asks for a stop instead of killing the process.
void catch_stop_signal();

bool stop_requested();

}  // namespace qlp::cli
