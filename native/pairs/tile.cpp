#include "pairs/tile.hpp"

#include <span>

namespace fmm {

template <class Real>
void Tile<Real>::turnReactions(int fieldsPerInput, uint64_t odd) const {
  for (int plane = 0; plane < inputs * fieldsPerInput; ++plane) {
    if ((odd >> plane % fieldsPerInput & 1) == 0) continue;
    for (Real& value : std::span(fields + plane * stride, size)) value = -value;
  }
}

template <class Real>
void Tile<Real>::addSelfTerms(Quantities quantities, double value) const {
  const int64_t first = std::max<int64_t>(-firstRow, 0), last = std::min<int64_t>(size - firstRow, rows.count);
  // Without dipoles, the planes of all inputs' charges and outputs follow each other alike.
  const size_t derivatives = quantities.derivatives();
  for (size_t k = 0; k < static_cast<size_t>(inputs) * quantities.charges; ++k) {
    for (int64_t row = first; row < last; ++row) rows.fields[k * derivatives][row] += value * rows.strengths[k][row];
  }
}

template struct Tile<float>;
template struct Tile<double>;

}  // namespace fmm
