#pragma once

#include <optional>
#include <span>

#include "cli/command.h"
#include "formats/text/byte_streams.h"
#include "graph/labels.h"
#include "methods/ranking/top_pairs.h"

namespace qlp::cli {

/// Where `qlp predict` writes: to standard output as TSV, or to the file of `--out`, which is CSV
/// for spreadsheets if its name says so. It is for the first rank alone.
class PredictionTable {
 public:
  /// Throws `InputError` where the file cannot be written, or is one of the inputs.
  explicit PredictionTable(const Arguments& arguments);

  void write(std::span<const Prediction> predictions, const Labels& labels);

 private:
  std::optional<OutputFile> file_;
};

}  // namespace qlp::cli
