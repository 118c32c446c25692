#include "formats/whole_file.h"

#include <cstddef>
#include <string>
#include <utility>

#include "formats/binary/petsc_file.h"
#include "formats/budget.h"
#include "formats/containers/source.h"
#include "formats/containers/unpacking.h"
#include "formats/format.h"
#include "formats/text/decoding.h"
#include "support/error.h"

namespace qlp {

std::optional<ParsedNetwork> read_whole_network(const std::filesystem::path& path,
                                                const ReadSettings& settings) {
  InputFile file(path);
  std::string bytes;
  file.append_to(bytes, 4096);
  const bool is_regular = std::filesystem::is_regular_file(path);
  if (is_petsc_file(bytes)) {
    const std::string format = ReadChoices::from(settings).format;
    if (!format.empty() && format != "petsc")
      throw InputError("{} is a PETSc binary file, not {}", path.string(), format);
    if (!is_regular)
      throw InputError("{}: a PETSc matrix must be a file, not a pipe", path.string());
    check_options_apply(petsc_format(), settings, path);
    return std::nullopt;
  }
  if (content_of(bytes) == Content::kText) refuse_binary(bytes, path.string());
  if (is_regular && !file.is_compressed()) {
    const std::size_t size = file.size();
    if (size >= kLargestText) {
      throw InputError("{}: a text file must be under 64 GiB. Use a PETSc binary matrix",
                       path.string());
    }
    bytes.reserve(size + 1);
    file.append_to(bytes, kLargestText - bytes.size());
  } else {
    for (std::size_t before = 0; bytes.size() > before;) {
      check_growth(bytes, path);
      before = bytes.size();
      file.append_to(bytes, kGrowthStep);
    }
  }
  // zlib does not tell how much it took from a pipe. Few networks pack to less than a sixteenth.
  const std::size_t packed_size = is_regular             ? std::filesystem::file_size(path)
                                  : file.is_compressed() ? bytes.size() / 16
                                                         : bytes.size();
  // One layer of gzip cannot use up the budget, so it is enough to charge it afterwards.
  Budget budget(path.string(), packed_size);
  budget.spend(bytes.size());
  ParsedNetwork parsed = parse_source({std::move(bytes), path, settings, budget});
  if (file.is_compressed()) parsed.report.notes.insert(parsed.report.notes.begin(), "gzipped");
  return parsed;
}

}  // namespace qlp
