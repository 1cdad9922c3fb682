// Generalised cross-validation (Craven and Wahba, 1979), with a randomised trace (Girard, 1989).
#pragma once

#include "fit/solver.hpp"

namespace fmm::fit {

/// By site, if every point has this smoothing.
Numbers noiseFor(const Sites& sites, Job& job, double smoothing);

/// The smoothing with the least score ‖(I - H)·values‖² / tr(I - H)², where H maps the values to the fitted ones.
/// `values` are by point, and `means` by site. It keeps to smoothings at which a residual of norm `goal` can be met.
double chooseSmoothing(const System& system, Products& products, ReadNumbers values, ReadNumbers means, double goal,
                       Portion progress);

}  // namespace fmm::fit
