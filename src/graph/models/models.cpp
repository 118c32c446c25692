#include "graph/models/models.h"

#include <igraph.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <new>
#include <numbers>

#include "graph/models/power_law.h"
#include "graph/models/torus.h"
#include "support/error.h"
#include "support/lists.h"
#include "support/math/random.h"

namespace qlp {
namespace {

// Has igraph draw from a `Random` for as long as this object lives. It changes the default
// generator in place, since igraph_rng_set_default copies its argument in 0.10 and keeps the
// pointer in 1.0.
class IgraphRandomSource {
 public:
  explicit IgraphRandomSource(Random& random) : earlier_(*igraph_rng_default()) {
    type_.name = "Philox";
    type_.bits = 64;
    type_.get = [](void* state) -> igraph_uint_t { return static_cast<Random*>(state)->bits(); };
    *igraph_rng_default() = {&type_, &random, true};
  }
  IgraphRandomSource(const IgraphRandomSource&) = delete;
  IgraphRandomSource& operator=(const IgraphRandomSource&) = delete;
  ~IgraphRandomSource() { *igraph_rng_default() = earlier_; }

 private:
  igraph_rng_type_t type_{};
  igraph_rng_t earlier_;
};

igraph_error_t erdos_renyi(igraph_t* graph, const Model& model) {
  const auto edges = std::llround(model.nodes * model.mean_degree / 2);
#if IGRAPH_VERSION_MAJOR >= 1
  return igraph_erdos_renyi_game_gnm(graph, model.nodes, edges, false, IGRAPH_SIMPLE_SW, false);
#else
  return igraph_erdos_renyi_game_gnm(graph, model.nodes, edges, false, false);
#endif
}

// Each new node brings mean_degree / 2 edges on average. If that is no whole number, some nodes
// bring the whole number below it and the others the whole number above.
igraph_error_t barabasi_albert(igraph_t* graph, const Model& model) {
  std::vector<igraph_integer_t> added(model.nodes);
  const double rate = model.mean_degree / 2;
  for (Node node = 1; node < model.nodes; ++node) {
    const auto due = std::llround((node + 1) * rate) - std::llround(node * rate);
    added[node] = std::min<igraph_integer_t>(node, due);
  }
  igraph_integer_t* const end = added.data() + added.size();
  const igraph_vector_int_t view{added.data(), end, end};
  // Counting both ends of an edge, with no offset, makes attachment proportional to degree.
  return igraph_barabasi_game(graph, model.nodes, 1, 0, &view, true, 0, false,
                              IGRAPH_BARABASI_PSUMTREE, nullptr);
}

igraph_error_t power_law(igraph_t* graph, const Model& model) {
  std::vector<double> weights = power_law_weights(model.nodes, model.exponent);
  double* const end = weights.data() + weights.size();
  const igraph_vector_t view{weights.data(), end, end};
  const auto edges = std::llround(model.nodes * model.mean_degree / 2);
#if IGRAPH_VERSION_MAJOR >= 1
  return igraph_static_fitness_game(graph, edges, &view, nullptr, IGRAPH_SIMPLE_SW);
#else
  return igraph_static_fitness_game(graph, edges, &view, nullptr, false, false);
#endif
}

igraph_error_t karate_club(igraph_t* graph, const Model& /*model*/) {
  return igraph_famous(graph, "Zachary");
}

struct Drawn {
  Node node_count = 0;
  std::vector<Edge> edges;
};

template <igraph_error_t (*kCreate)(igraph_t*, const Model&)>
Drawn drawn_by(const Model& model) {
  igraph_set_error_handler(igraph_error_handler_ignore);
  igraph_set_warning_handler(igraph_warning_handler_ignore);
  igraph_t graph{};
  const igraph_error_t status = kCreate(&graph, model);
  if (status == IGRAPH_ENOMEM) throw std::bad_alloc();
  if (status != IGRAPH_SUCCESS)
    throw InputError("igraph cannot draw {}: {}", model.name, igraph_strerror(status));
  const std::unique_ptr<igraph_t, void (*)(igraph_t*)> owner(&graph, igraph_destroy);
  Drawn drawn{static_cast<Node>(igraph_vcount(&graph)), std::vector<Edge>(igraph_ecount(&graph))};
  for (std::size_t e = 0; e < drawn.edges.size(); ++e)
    drawn.edges[e] = {static_cast<Node>(IGRAPH_FROM(&graph, e)),
                      static_cast<Node>(IGRAPH_TO(&graph, e))};
  return drawn;
}

// On a torus, every node has the same expected degree. The points are those that igraph would
// place, but its search for their pairs takes N^1.5 steps.
Drawn random_geometric(const Model& model) {
  std::vector<double> x;
  std::vector<double> y;
  for (Node node = 0; node < model.nodes; ++node) {
    for (auto* axis : {&x, &y}) axis->push_back(igraph_rng_get_unif01(igraph_rng_default()));
  }
  std::ranges::sort(x);
  const double radius = std::sqrt(model.mean_degree / (std::numbers::pi * (model.nodes - 1)));
  return {model.nodes, close_pairs(x, y, radius)};
}

Drawn power_law_geometric(const Model& model) {
  std::vector<double> places(model.nodes);
  for (double& place : places) place = igraph_rng_get_unif01(igraph_rng_default());
  const std::vector<double> weights = power_law_weights(model.nodes, model.exponent);
  const double reach = reach_for(weights, model.nodes * model.mean_degree / 2);
  return {model.nodes, pairs_within_reach(places, weights, reach)};
}

struct Generator {
  const char* name;
  Drawn (*draw)(const Model&);
  // The mean degree may range from `least_degree` to `largest_density` (N - 1). Both are 0 for a
  // fixed network.
  double least_degree;
  double largest_density;
  bool takes_exponent = false;
};

constexpr std::array kGenerators{
    Generator{"erdos-renyi", drawn_by<erdos_renyi>, 0, 1},
    Generator{"barabasi-albert", drawn_by<barabasi_albert>, 2, 1},
    Generator{"random-geometric", random_geometric, 0, std::numbers::pi / 4},
    // The last edges of a denser graph would be redrawn for minutes.
    Generator{"power-law", drawn_by<power_law>, 0, 0.5, true},
    Generator{"power-law-geometric", power_law_geometric, 0, 1, true},
    Generator{"karate", drawn_by<karate_club>, 0, 0},
};

const Generator& generator_named(const std::string& name) {
  for (const Generator& generator : kGenerators) {
    if (name == generator.name) return generator;
  }
  throw InputError("unknown model '{}'", name);
}

}  // namespace

std::vector<std::string> model_names() {
  std::vector<std::string> names(kGenerators.size());
  std::ranges::transform(kGenerators, names.begin(), &Generator::name);
  return names;
}

bool is_random_model(const std::string& name) {
  return generator_named(name).largest_density > 0;
}

bool takes_exponent(const std::string& name) {
  return generator_named(name).takes_exponent;
}

void check_model(const Model& model) {
  if (!is_random_model(model.name)) return;
  const Generator& generator = generator_named(model.name);
  const double most = generator.largest_density * (model.nodes - 1);
  if (model.mean_degree < generator.least_degree || model.mean_degree > most) {
    throw InputError("{} with {} nodes needs a mean_degree from {} to {:g}, not {}", model.name,
                     model.nodes, generator.least_degree, most, model.mean_degree);
  }
}

Network generate(Comm comm, const Model& model, std::int64_t seed) {
  check_model(model);
  Drawn drawn;
  comm.agree([&] {
    Random random(digest_of(seed, model.name, model.nodes, model.mean_degree, "model"));
    const IgraphRandomSource source(random);
    drawn = generator_named(model.name).draw(model);
  });
  for (Edge& edge : drawn.edges) edge = lower_first(edge);
  sort_distinct(drawn.edges);
  return {Graph::from_edges(comm, drawn.node_count, drawn.edges),
          Labels::numbered(drawn.node_count)};
}

}  // namespace qlp
