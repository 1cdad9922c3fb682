#include <cmath>

#include "harness.hpp"
#include "methods/harmonic/operators/rotation.hpp"

namespace fmm::test {
namespace {

const Test orthogonal("tilts stay orthogonal up to the highest order", [] {
  const BasisTables tables(3, maxOrder);
  Tilt tilt(tables, std::cos(0.9), std::sin(0.9));
  for (int n = 1; n <= maxOrder; ++n) tilt.advance();
  for (int i = -maxOrder; i <= maxOrder; ++i) {
    for (int j = -maxOrder; j <= i; ++j) {
      double product = 0;
      for (int k = -maxOrder; k <= maxOrder; ++k) product += tilt(i, k) * tilt(j, k);
      expectAtMost(std::abs(product - (i == j ? 1 : 0)), 5e-14, "the departure from the identity");
    }
  }
});

}  // namespace
}  // namespace fmm::test
