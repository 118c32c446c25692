#include "cli/prediction_table.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <string>
#include <system_error>
#include <utility>

#include "cli/console.h"
#include "cli/table_fields.h"
#include "formats/text/scanning.h"
#include "support/error.h"

namespace qlp::cli {
namespace {

bool has_only_ascii(std::span<const Prediction> predictions, const Labels& labels) {
  const auto is_ascii = [&](Node node) {
    return std::ranges::all_of(labels[node], [](unsigned char letter) { return letter < 0x80; });
  };
  return std::ranges::all_of(predictions, [&](const Prediction& one) {
    return is_ascii(one.pair.first) && is_ascii(one.pair.second);
  });
}

}  // namespace

PredictionTable::PredictionTable(const Arguments& arguments) {
  if (!arguments.has("--out")) return;
  const std::filesystem::path path = arguments.text("--out");
  std::error_code ignored;
  for (const char* input : {"NETWORK", "--pairs"}) {
    if (arguments.has(input) && equivalent(path, arguments.text(input), ignored))
      throw InputError("--out would replace the input {}", path.string());
  }
  // Renaming the draft would replace a link such as /dev/stdout itself.
  if (const auto found = symlink_status(path, ignored); exists(found) && !is_regular_file(found))
    throw InputError("cannot write {}: it exists and is not a plain file", path.string());
  file_.emplace(path);
}

void PredictionTable::write(std::span<const Prediction> predictions, const Labels& labels) {
  const bool is_csv =
      file_ && lowered(uncompressed_name(file_->path()).extension().string()) == ".csv";
  const char separator = is_csv ? ',' : '\t';
  const auto field = is_csv ? spreadsheet_field : tsv_field;
  const auto put = [&](const std::string& text) { file_ ? file_->write(text) : print(text); };

  // Without the byte-order mark, Excel reads UTF-8 in a local code page.
  std::string text = is_csv && !has_only_ascii(predictions, labels) ? "\ufeff" : "";
  text += fmt::format("source{0}target{0}score\n", separator);
  for (const auto& [pair, score] : predictions) {
    text += fmt::format("{1}{0}{2}{0}{3:.10g}\n", separator, field(labels[pair.first]),
                        field(labels[pair.second]), score);
    if (text.size() > 1 << 16) put(std::exchange(text, {}));
  }
  put(text);
  if (file_) file_->publish();
}

}  // namespace qlp::cli
