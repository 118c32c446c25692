#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "formats/network_file.h"

/// Reads further files about the nodes of a training network, and checks that they belong to it.
namespace qlp {

struct TestFile {
  std::filesystem::path path;
  /// The file's own reader options. Without them, it inherits the training file's options.
  std::optional<ReadSettings> reading;
  /// The key of `[[network]]` that names the file, for messages.
  std::string key = "test";
};

/// A file without a header may list its two sides in the other order than the training file does.
/// If the training file has far more of these `labels` on the opposite side than on their own, this
/// returns a phrase that says so. Otherwise it returns empty text.
std::string sign_of_swapped_sides(const Labels& training, const Labels& labels);

/// Collective: reads the file as the training file was read, with any weights as they are given.
/// Its warnings are added to the training file's report. The result has a single note, which sums
/// up the reading, and which the caller adds to that report. The `further` settings apply even to a
/// file with options of its own.
NetworkFile read_beside(NetworkFile& training, const TestFile& file, ReadSettings inherited,
                        const ReadSettings& further = {});

/// Collective: adds the new edges of `test`, from `read_beside`, as the test set. Throws
/// `InputError` if it has none. `training` must have been read with `WeightScale::kAsGiven`, and
/// any weights are then divided by the largest in training.
void add_test_network(NetworkFile& training, NetworkFile test, const TestFile& file);

inline void add_test_file(NetworkFile& training, const TestFile& file,
                          const ReadSettings& inherited) {
  add_test_network(training, read_beside(training, file, inherited), file);
}

}  // namespace qlp
