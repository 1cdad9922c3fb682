#include "methods/chebyshev/operators/terms.hpp"

#include <algorithm>
#include <cmath>

namespace fmm {
namespace {

int squareOf(Terms::Powers powers) { return powers[0] * powers[0] + powers[1] * powers[1] + powers[2] * powers[2]; }

}  // namespace

const Terms& Terms::in(int dim) {
  // Never destroyed: jobs may still run while the process exits.
  static const auto* const all = new std::array<Terms, 3>{Terms(1), Terms(2), Terms(3)};
  return (*all)[dim - 1];
}

int Terms::degreeOf(Powers powers) { return static_cast<int>(std::ceil(std::sqrt(squareOf(powers)))); }

Terms::Terms(int dim) : dim(dim), maxDegree(dim == 3 ? 32 : 56), counts_(maxDegree + 1) {
  const size_t n = maxDegree + 1;
  places_.resize(dim == 1 ? n : dim == 2 ? n * n : n * n * n);
  for (size_t cell = 0; cell < places_.size(); ++cell) {
    const Powers term{static_cast<uint8_t>(cell % n), static_cast<uint8_t>(cell / n % n),
                      static_cast<uint8_t>(cell / n / n)};
    if (degreeOf(term) <= maxDegree) powers.push_back(term);
  }
  std::ranges::stable_sort(powers, {}, squareOf);
  for (std::vector<double>& row : signs) row.resize(padded(powers.size()));
  for (uint32_t place = 0; place < powers.size(); ++place) {
    const Powers term = powers[place];
    places_[cellOf(term, n)] = place;
    counts_[degreeOf(term)] = place + 1;
    for (unsigned mask = 0; mask < signs.size(); ++mask)
      signs[mask][place] = ((term[0] & mask) ^ (term[1] & mask >> 1) ^ (term[2] & mask >> 2)) & 1 ? -1 : 1;
  }
}

}  // namespace fmm
