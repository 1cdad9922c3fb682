// How a box of sources is added to targets: point by point, or by a series whose error is relative to each term.
//
// With a target x = c + d + u and a source y = c + v, in bandwidths,
//     exp(−|x − y|²/2) = exp(−|d + u|²/2) · exp(d·v − |v|²/2) · exp(u·v).
// Only the last factor couples them, and only it is expanded. It does not depend on the distance d between the boxes.
#pragma once

#include "base/isa.hpp"
#include "methods/gauss/logarithm/exponential_fits.hpp"
#include "methods/gauss/logarithm/source_tree.hpp"

namespace fmm::log_gauss {

/// Sums are in units of e^floor.
struct Target {
  Point position;
  /// A lower bound on the logarithm of the whole sum, and close to it.
  double floor;
  double sum;
  /// A bound on the boxes that were left out, and their number.
  double omitted;
  uint32_t omissions;
  /// In the caller's order.
  uint32_t index;
};

/// The monomials up to this degree.
constexpr size_t termsOf(int degree, int dim) {
  size_t terms = 1;
  for (int axis = 1; axis <= dim; ++axis) terms = terms * (degree + axis) / axis;
  return terms;
}

/// The numbers that a series needs for each term: the lanes of the widest vector.
inline constexpr size_t scratchPerTerm = 8;

struct Series {
  Point sourceCentre, targetCentre;
  /// In bandwidths.
  Point targetRadii;
  const ExponentialFit& fit;
  double* scratch;
};

struct Operators {
  /// The logarithm of a leaf's sum.
  double (*logSum)(const Metric& metric, const Leaf& leaf, const Point& position);
  void (*addDirectly)(const Metric& metric, const Leaf& leaf, std::span<Target> targets);
  void (*addBySeries)(Job& job, const Metric& metric, const Series& series, std::span<const Leaf> leaves,
                      std::span<Target> targets);
};

/// `error` is what is allowed in a term.
template <Isa>
Operators operatorsFor(int dim, double error);

}  // namespace fmm::log_gauss
