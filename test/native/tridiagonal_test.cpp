#include "linalg/tridiagonal.hpp"

#include <cmath>
#include <numbers>
#include <vector>

#include "harness.hpp"

namespace fmm::test {
namespace {

// The sizes fill less than one band of rotations, and several with a rest. The gaps between columns hold NaN.
const Test sines("the eigenvectors of a path are sines", [] {
  for (const size_t n : {2, 7, 75}) {
    std::vector<double> diagonal(n, 0), offDiagonal(n - 1, -1), storage((n + 3) * n, NAN);
    const MatrixView basis{storage.data(), n, n, n + 3};
    for (size_t j = 0; j < n; ++j) {
      for (size_t i = 0; i < n; ++i) basis(i, j) = i == j;
    }
    tridiagonalEigen(diagonal, offDiagonal, basis);
    const auto ends = static_cast<double>(n + 1);
    for (size_t j = 0; j < n; ++j) {
      const double angle = std::numbers::pi * static_cast<double>(j + 1) / ends;
      expectAtMost(std::abs(diagonal[j] + 2 * std::cos(angle)), 1e-14, "the error of an eigenvalue");
      for (size_t i = 0; i < n; ++i) {
        const double exact = std::sqrt(2 / ends) * std::sin(angle * static_cast<double>(i + 1));
        expectAtMost(std::abs(basis(i, j) - exact), 1e-13, "the error of a component");
      }
      expect(std::isnan(basis(n, j)), "the gap is untouched");
    }
  }
});

}  // namespace
}  // namespace fmm::test
