// The margins and the numbers of probes are chosen by judgement. The worst term of the near field gets half of the
// tolerance, and errors add up in squares, so that leaves most to the far field. `npm run calibrate` reports the errors
// that result.
#include "plan/effort.hpp"

#include <cmath>

namespace fmm {

double aimOf(const Options& options) {
  return options.order > 0 ? std::max(std::pow(5.0, -options.order - 1), 1e-15) : options.tolerance;
}

Precision precisionFor(const Options& options, double tolerance, bool dipoles) {
  const int derivatives = options.quantities(dipoles).kernelOrder();
  Precision precision = options.order > 0 ? Precision::full : Precision::rough;
  while (precision < Precision::full && options.kernel.form->error(derivatives, precision) > tolerance / 2) {
    precision = finer(precision);
  }
  return precision;
}

double startingTolerance(const Options& options, Spread spread) {
  return spread.isDominated() && options.order == 0 ? options.tolerance / marginForFewSources : options.tolerance;
}

size_t auditProbes(int dim) { return dim == 3 ? 48 : dim == 2 ? 16 : 8; }

}  // namespace fmm
