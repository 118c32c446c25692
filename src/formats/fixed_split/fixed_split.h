#pragma once

#include <array>
#include <optional>

#include "formats/test_file.h"

namespace qlp {

/// The files that go with a training file. Each of the others needs `test`.
struct SplitFiles {
  std::optional<TestFile> test;
  std::optional<TestFile> test_negatives;
  std::optional<TestFile> validation;
  std::optional<TestFile> validation_negatives;
};

/// The key of `[[network]]` for each file.
struct SplitFileKey {
  const char* name;
  std::optional<TestFile> SplitFiles::*file;
};
inline constexpr std::array kSplitFileKeys{
    SplitFileKey{"test", &SplitFiles::test},
    SplitFileKey{"test_negatives", &SplitFiles::test_negatives},
    SplitFileKey{"validation", &SplitFiles::validation},
    SplitFileKey{"validation_negatives", &SplitFiles::validation_negatives}};

/// Collective: reads the files into the network's `TestSet`. With negatives, every row is kept as
/// it is listed, and a node that training lacks is added as an isolated node. Throws `InputError`.
/// If there is a test file, `training` must have been read with `WeightScale::kAsGiven`.
void add_split_files(NetworkFile& training, const SplitFiles& files, const ReadSettings& inherited);

}  // namespace qlp
