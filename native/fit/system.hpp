#pragma once

#include "fit/polynomials.hpp"
#include "fit/sites.hpp"

namespace fmm::fit {

/// What a fit must know of its kernel and polynomial. Either degree is found if it is absent.
struct Degrees {
  /// The kernel is positive definite on the weights that are orthogonal to polynomials of this degree.
  std::optional<int> ofKernel;
  std::optional<int> ofPolynomial;
};

/// The equations (K + noise)·w + P·c = values with Pᵀw = 0, apart from the noise and the values.
class System {
 public:
  /// Throws Failure::outOfRange if the points do not determine the polynomial, and Failure::kernel for a kernel that is
  /// not positive definite.
  System(Job& job, const Profile& profile, const Sites& sites, const Cloud& points, Degrees degrees);

  size_t size() const { return sites.size(); }
  Monomials monomialsOf(int degree) const { return {monomials.dim, degree, monomials.centre, monomials.radius}; }
  /// The sites that are born first, as a bound on their births.
  Birth endOfFirst(size_t count) const;
  /// The anchors for that degree, and then all other sites that are born before `end`.
  std::vector<uint32_t> coarseSlots(int degree, Birth end) const;

  /// Takes the nearest polynomial out of `values`, and returns its coefficients.
  std::vector<double> removePolynomial(std::span<double> values) const;

  Job& job;
  const Profile& profile;
  const Sites& sites;
  /// In the units of the profile.
  Monomials monomials;
  int kernelDegree = -1;
  /// Sites that determine the polynomial. The first of them do so for each lower degree.
  std::vector<uint32_t> anchors;
  /// P = QR: the columns of Q, which are orthonormal, and the rows of R.
  std::vector<Numbers> basis;
  std::array<std::array<double, Monomials::most>, Monomials::most> triangle{};

 private:
  /// As many as the points determine, up to the monomials of `degree`.
  std::vector<uint32_t> findAnchors(int degree, double leastPivot) const;
  bool isDefiniteFor(int degree) const;
  void findBasis();
  /// Takes the columns of the basis out of `values`, and returns how much of each there was.
  std::vector<double> orthogonalise(std::span<double> values) const;
};

/// How well a point serves as a reference. One with far more noise than signal would swamp the others' digits.
inline double trustIn(double noise, const Profile& profile) {
  return noise > profile.magnitude ? std::max(1e-6, std::sqrt(profile.magnitude / noise)) : 1;
}

}  // namespace fmm::fit
