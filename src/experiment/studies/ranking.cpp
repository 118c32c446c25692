#include "experiment/study.h"

namespace qlp {

const Study& ranking_study() {
  // Not written yet.
  struct Unwritten : Study {
    std::string name() const override { return "ranking"; }
    std::vector<Task> plan(const SurveyedNetwork&) const override { return {}; }
    Digest inputs(const SurveyedNetwork&, const Task&) const override { return {}; }
    Record run(const Task&, Workspace&) const override { return {}; }
    void write(const SurveyedNetwork&, const Outcomes&, const h5::Group&) const override {}
  };
  static const Unwritten study;
  return study;
}

}  // namespace qlp
