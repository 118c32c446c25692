#include "cli/audited_engine.h"

#include "walk/audit.h"

namespace qlp::cli {

std::unique_ptr<Engine> audited_engine(Comm world, const SplitGraph& whole, const EngineUse& use) {
  std::unique_ptr<Engine> engine;
  world.agree([&] {
    engine = make_engine(whole.training, use.engine);
    audit(*engine, use, whole, {0, 1});
  });
  return engine;
}

}  // namespace qlp::cli
