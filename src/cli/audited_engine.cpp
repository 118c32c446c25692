#include "cli/audited_engine.h"

#include "walk/audit.h"

namespace qlp::cli {

std::unique_ptr<Engine> audited_engine(Comm world, const SplitGraph& whole, const EngineUse& use) {
  std::unique_ptr<Engine> engine;
  world.agree([&] {
    engine = engine_for_use(whole.training, use);
    audit(*engine, use, whole, {0, 1});
  });
  return engine;
}

}  // namespace qlp::cli
