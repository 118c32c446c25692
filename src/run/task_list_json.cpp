#include "run/task_list_json.h"

#include <nlohmann/json.hpp>

#include <array>
#include <string>
#include <utility>
#include <vector>

namespace qlp {
namespace {

using Json = nlohmann::json;
using LengthRuns = std::vector<std::array<Node, 2>>;

Json series_to_json(const TaskSeries& series) {
  LengthRuns runs;
  for (std::size_t i = 1; i < series.bounds.size(); ++i) {
    const Node length = series.bounds[i] - series.bounds[i - 1];
    if (runs.empty() || runs.back()[0] != length) runs.push_back({length, 0});
    ++runs.back()[1];
  }
  return Json::array({series.kind, series.stage,
                      Json::array({series.splits.begin, series.splits.end}), series.bounds.front(),
                      runs, series.block_width, series.fixed_seconds, series.seconds_each,
                      series.inputs.hex()});
}

TaskSeries series_from_json(const Json& row) {
  std::vector<Node> bounds{row.at(3).get<Node>()};
  for (const auto& [length, count] : row.at(4).get<LengthRuns>()) {
    for (Node i = 0; i < count; ++i) bounds.push_back(bounds.back() + length);
  }
  return {row.at(0).get<int>(),
          row.at(1).get<int>(),
          {row.at(2).at(0).get<int>(), row.at(2).at(1).get<int>()},
          std::move(bounds),
          row.at(5).get<Node>(),
          row.at(6).get<double>(),
          row.at(7).get<double>(),
          Digest::from_hex(row.at(8).get<std::string>())};
}

}  // namespace

Json task_list_to_json(const TaskList& list) {
  Json series = Json::array();
  for (const TaskSeries& one : list.series) series.push_back(series_to_json(one));
  return Json::array({list.identity.hex(), list.key_version, list.study, list.subjects, series});
}

TaskList task_list_from_json(const Json& row) {
  TaskList list{row.at(2).get<std::string>(), row.at(3).get<std::vector<std::string>>(),
                Digest::from_hex(row.at(0).get<std::string>()), row.at(1).get<int>()};
  for (const Json& series : row.at(4)) list.series.push_back(series_from_json(series));
  return list;
}

}  // namespace qlp
