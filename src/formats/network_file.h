#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "formats/table/layout.h"
#include "graph/labels.h"
#include "graph/splits/split.h"
#include "graph/structure/sides.h"
#include "support/mpi/comm.h"

namespace qlp {

/// A way to steer the reader: a key of `[[network]]` and, with hyphens, a command-line flag.
struct ReadOption {
  std::string key;
  /// Stands for the value in help texts; empty for a switch, whose value is "true" or "false".
  std::string value_name;
  std::string help;
  /// The value of a flag that is given without one. Empty if the flag needs a value.
  std::string bare_value;
};

std::span<const ReadOption> read_options();

/// These two settings split the network by time. They are keys of `[[network]]`, and have no flag.
constexpr const char* kTimeColumn = "time_column";
constexpr const char* kTestShare = "test_share";

/// A setting that no user gives. It asks for `NetworkFile::listed_rows`, and its value says whether
/// the rows are meant as edges or as negatives.
constexpr const char* kListsRows = "lists_rows";
constexpr const char* kRowsOfEdges = "edges";
constexpr const char* kRowsOfNegatives = "negatives";

/// Values as text, by key. A list is joined by commas.
using ReadSettings = std::map<std::string, std::string>;

/// What the reader found, and what it did to make the graph simple and undirected.
struct ReadReport {
  /// A value of the option `format`.
  std::string format;
  /// The line that named the columns, if there was one.
  std::string header;
  /// Whether the file has weights, times or other data on its edges, and no weights were read.
  bool weights_ignored = false;
  /// Whether the summary names the option for ignored weights. It does not if the user declined
  /// them, or if the ignored data has no numbers.
  bool offers_weights = true;
  /// Where the weights were read, such as "column 3". Empty if none were asked for.
  std::string weight_source;
  /// `NetworkFile::largest_weight` for the summary, or 0 while the weights are as given.
  double weight_divisor = 0;
  std::int64_t loops_dropped = 0;
  /// Entries that name an earlier edge again, in either direction.
  std::int64_t repeats_dropped = 0;
  /// The edges that were given in both directions.
  std::int64_t directions_merged = 0;
  /// What the option `largest_component` left out.
  std::int64_t nodes_dropped = 0;
  std::int64_t edges_dropped = 0;
  /// Every other decision, each as a phrase.
  std::vector<std::string> notes;
  /// Reasons to doubt that this is the graph that the user means. Each names the option to give.
  std::vector<std::string> warnings;
  /// How a table was read. Only the root rank has `layout` and `non_edges`.
  std::optional<TableLayout> layout;
  /// Filled in if some rows were kept as edges although a column may say that they are none.
  struct NonEdges {
    /// The value of `where` that drops the marked rows.
    std::string where;
    /// Whether the column holds only yes and no, and whether these could be the signs + and -.
    bool are_labelled = false;
    bool may_be_signs = false;
  } non_edges;

  /// One line for the user.
  std::string summary() const;
};

struct NetworkFile {
  Network network;
  ReadReport report;
  /// Empty unless the file or the option `bipartite` declares two sides.
  Sides sides;
  TestSet test_set;
  /// What the file's weights were divided by, so that the largest is 1. It is 0 if none were read.
  double largest_weight = 0;
  /// Only with `kListsRows`: the two nodes of each entry of the file, in order, with loops and
  /// repeats.
  std::vector<Edge> listed_rows;
};

/// Collective: gives every rank the root's labels.
void broadcast_labels(Comm comm, Labels& labels);

enum class WeightScale {
  kLargestIsOne,
  /// `NetworkFile::largest_weight` is then 1, since nothing is divided.
  kAsGiven
};

/// Collective: reads a network with its rows divided over `comm`. Every rank gets the same report,
/// or the same `InputError`. The root alone parses text; of a PETSc matrix, each rank reads its
/// rows.
NetworkFile read_network(Comm comm, const std::filesystem::path& path, const ReadSettings& settings,
                         WeightScale scale = WeightScale::kLargestIsOne);

/// The format to write `path` in: `format`, or if `format` is empty, the format of the suffix.
/// Throws `InputError` if qlp writes no such format.
std::string output_format(const std::filesystem::path& path, const std::string& format = "");

/// A graph stores no weights if they are all 1, so the caller must say if such weights are wanted.
enum class WriteWeights { kIfStored, kAlways };

/// Writes a network that this rank holds whole, so that `read_network` gives the same graph and
/// labels. A name that ends in ".gz" is compressed. Returns what the user should know, if anything.
std::string write_network(const Network& network, const std::filesystem::path& path,
                          const std::string& format = "",
                          WriteWeights weights = WriteWeights::kIfStored);

}  // namespace qlp
