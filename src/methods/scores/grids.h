#pragma once

#include <string_view>
#include <vector>

#include "support/allowed_values.h"

/// The values that α of linear optimisation and β of Katz's index are chosen among. A run folder
/// stores what the default ones are made from, so changing a rule would leave its rankings undone.
namespace qlp {

constexpr AllowedNumbers<double> kAllowedAlphas{1e-6, 100};
constexpr AllowedNumbers<double> kAllowedBetas{1e-9, 1};

/// Five values of the series 1, 0.3, 0.1, 0.03 and so on, up to about 1 / `mean_degree`. The score
/// damps the eigenvalues with αλ² below 1, and the mean of λ² is the mean degree.
std::vector<double> default_alphas(double mean_degree);

/// Five shares of 1 / `largest_eigenvalue`, with two digits each.
std::vector<double> default_betas(double largest_eigenvalue);

/// Throws `InputError`, which starts with `subject`, unless the series of Katz's index converges,
/// with a little room.
void check_beta(double beta, double largest_eigenvalue, std::string_view subject);

}  // namespace qlp
