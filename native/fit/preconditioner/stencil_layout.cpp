#include "fit/preconditioner/stencil_layout.hpp"

#include <bitset>

namespace fmm::fit {

StencilLayout::StencilLayout(const System& system, ReadNumbers noise, StencilShape shape)
    : system_(system),
      noise_(noise),
      shape_(shape),
      search_(system.sites.tree, shape.width - 1),
      required_(system.monomialsOf(system.kernelDegree).count()),
      references_(system.monomialsOf(shape.degree).count()),
      slots_(shape.width + required_),
      values_(slots_.size() * references_) {
  std::copy_n(system.anchors.begin(), required_, slots_.data() + shape.width);
}

size_t StencilLayout::bestPivot(const double* polynomial, size_t begin, size_t end) const {
  std::pair<double, size_t> best{0, begin};
  for (size_t i = begin; i < end; ++i) {
    const double merit = std::abs(polynomial[i]) * trustIn(noise_[slots_[i]], system_.profile);
    if (merit > best.first) best = {merit, i};
  }
  return best.second;
}

/// A neighbour, unless they all but lie on a line, as on a survey track, and would have to extrapolate wildly.
size_t StencilLayout::requiredReference(const double* polynomial) const {
  const size_t neighbour = bestPivot(polynomial, 0, centre());
  const double pivot = std::abs(polynomial[neighbour]);
  if (pivot > std::max(1e-7, 1e-2 * std::abs(polynomial[centre()]))) return neighbour;
  const size_t anchor = bestPivot(polynomial, shape_.width, slots_.size());
  return std::abs(polynomial[anchor]) > pivot ? anchor : neighbour;
}

/// Within a stencil that is as wide as a covariance reaches, the signal is nothing like a polynomial.
bool StencilLayout::isKernelBroad(double squaredRadius) const {
  double atEdge = 0;
  system_.profile.sample({&squaredRadius, 1}, &atEdge);
  return system_.kernelDegree >= 0 || atEdge > 0.8 * system_.profile.atZero;
}

void StencilLayout::lay(uint32_t slot, Birth neighboursEnd, Stencil& stencil) {
  const auto neighbours = search_.nearest(slot, neighboursEnd);
  std::ranges::transform(neighbours, slots_.begin(), &NeighbourSearch::Neighbour::slot);
  slots_[centre()] = slot;

  const auto& points = system_.sites.tree.points;
  const Monomials local{system_.monomials.dim, shape_.degree, points[slot], std::sqrt(neighbours.back().square)};
  const MatrixView polynomials{values_.data(), slots_.size(), references_, slots_.size()};
  for (size_t i = 0; i < slots_.size() && references_ > 0; ++i)
    local.evaluate(points[slots_[i]], &values_[i], polynomials.stride);

  // The candidate at each place of the stencil.
  constexpr size_t open = SIZE_MAX;
  std::array<size_t, Stencil::widest> chosen{};
  std::fill_n(chosen.begin(), centre(), open);
  chosen[centre()] = centre();
  std::bitset<Stencil::widest + Monomials::most> isTaken;
  const bool isBroad = isKernelBroad(neighbours.back().square);
  for (size_t k = 0; k < references_; ++k) {
    double* const polynomial = polynomials.column(k);
    const size_t pivot = k < required_ ? requiredReference(polynomial) : bestPivot(polynomial, 0, centre());
    if (k < required_ || (isBroad && std::abs(polynomial[pivot]) > 0.1)) {
      isTaken.set(chosen[k] = pivot);
      pivotOn(polynomials, k, pivot);
    } else {
      std::fill_n(polynomial, polynomials.rows, 0.0);
    }
  }
  spare_.clear();
  for (size_t i = 0; i < centre(); ++i) {
    if (!isTaken[i]) spare_.push_back(i);
  }
  // The farthest neighbours give way to anchors, or fill the places of unused references, where they have no effect.
  if (spare_.size() > centre() - references_)
    std::ranges::sort(spare_, {}, [&](size_t i) { return neighbours[i].square; });
  for (size_t place = centre(), next = 0; place-- > 0;) {
    if (chosen[place] == open) chosen[place] = spare_[next++];
  }
  for (size_t a = 0; a < shape_.width; ++a) {
    stencil.slots[a] = slots_[chosen[a]];
    for (size_t k = 0; k < references_; ++k) stencil.lagrange[k][a] = polynomials(chosen[a], k);
  }
}

}  // namespace fmm::fit
