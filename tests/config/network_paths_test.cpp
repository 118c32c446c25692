#include "config/network_paths.h"

#include <gtest/gtest.h>

namespace qlp::test {
namespace {

TEST(DefaultName, LeavesOutWhatPacksANetwork) {
  for (const char* file : {"d/net.txt.bz2", "net.xml.zst", "net.csv.zip", "net.zip", "net.tgz",
                           "net.tar.gz", "download.tsv.net.tar.bz2", "net.mat"}) {
    EXPECT_EQ(default_name(file), "net") << file;
  }
  EXPECT_EQ(default_name("net.v2.zip"), "net.v2");
  EXPECT_EQ(default_name("out.net.xz"), "out.net");
}

}  // namespace
}  // namespace qlp::test
