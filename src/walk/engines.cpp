#include "walk/engines.h"

#include <algorithm>
#include <array>

#include "support/error.h"
#include "walk/chebyshev/chebyshev.h"
#include "walk/chebyshev/kernels.h"
#include "walk/krylov/krylov.h"

namespace qlp {
namespace {

template <typename Implementation>
constexpr EngineType type_of_engine(const char* name, const char* auditor) {
  const auto make = [](const Graph& graph,
                       const EngineSettings& settings) -> std::unique_ptr<Engine> {
    return std::make_unique<Implementation>(graph, settings);
  };
  return {name, auditor, Implementation::kColumnsAtOnce, make, Implementation::cost};
}

constexpr std::array kEngines{
    type_of_engine<ChebyshevEngine>("chebyshev", "krylov"),
    type_of_engine<KrylovEngine>("krylov", "chebyshev"),
};

}  // namespace

std::vector<std::string> engine_names() {
  std::vector<std::string> names(kEngines.size());
  std::ranges::transform(kEngines, names.begin(), &EngineType::name);
  return names;
}

const EngineType& engine_type(const std::string& name) {
  for (const EngineType& type : kEngines) {
    if (name == type.name) return type;
  }
  throw InputError("unknown engine '{}'", name);
}

std::string kernel_name() {
  return chosen_kernels().name;
}

}  // namespace qlp
