#include <filesystem>
#include <string>

#include "cli/command.h"
#include "cli/console.h"
#include "cli/network_argument.h"
#include "support/error.h"

namespace qlp::cli {
namespace {

void convert_network(const Arguments& arguments) {
  const std::filesystem::path out = arguments.text("OUT");
  const std::string format = output_format(out, arguments.text_or("--to", ""));
  if (std::error_code missing; std::filesystem::equivalent(arguments.text("IN"), out, missing)) {
    throw InputError(
        "{} is the input. Converting may drop weights and directions, so give another name",
        out.string());
  }
  // The finished file is renamed into place, which would replace a pipe or a device.
  if (std::error_code missing; is_other(out, missing))
    throw InputError("cannot write {}: it exists and is not a plain file", out.string());
  const NetworkFile file = load_network(arguments, Comm::self(), "IN", WeightScale::kAsGiven);
  const Network& network = file.network;
  const bool has_weights = !file.report.weight_source.empty();
  const std::string remark = write_network(
      network, out, format, has_weights ? WriteWeights::kAlways : WriteWeights::kIfStored);
  note(fmt::format("wrote {}: {}; {} nodes, {} edges{}{}{}", out.string(), format,
                   network.graph.node_count(), network.graph.edge_count(),
                   has_weights ? " with weights" : "", remark.empty() ? "" : "; ", remark));
}

ExitStatus run_convert(const Arguments& arguments, Comm world) {
  world.on_root([&] { convert_network(arguments); });
  return kDone;
}

}  // namespace

Command convert_command() {
  return {"convert",
          "Write a network in another format, keeping its labels",
          "qlp convert cora.cites cora.petsc",
          with_read_options({
              {"IN", "", "The network, in any format that qlp reads"},
              {"OUT", "",
               "Ends in .petsc, .tsv, .txt, .csv, .mtx, .graphml or .net, and then perhaps .gz"},
              {"--to", "NAME", "The format to write, whatever the name of OUT"},
          }),
          run_convert,
          MpiUse::kNever};
}

}  // namespace qlp::cli
