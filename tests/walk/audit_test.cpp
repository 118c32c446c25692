#include "walk/audit.h"

#include <gtest/gtest.h>

#include "common/graphs.h"
#include "support/error.h"

namespace qlp::test {

TEST(ParallelAudit, PassesTheRealEngineAndCatchesOneThatIsSlightlyWrong) {
  const Graph graph = random_graph(30, 0.2, 1).on(Comm::world());
  const Split split = Folds(graph, 5, 1).split(0);
  const std::vector times{0.5, 1.0, 2.0};
  EXPECT_LT(audit(*make_engine(split.training, {}), split, times, 1e-12, {0, 2}), 1e-12);
  EXPECT_THROW(
      audit(*make_engine(split.training, {"chebyshev", 1e-5}), split, times, 1e-12, {0, 2}), Error);
}

}  // namespace qlp::test
