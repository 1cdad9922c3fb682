// Applies M2L operators as small matrix products. Transfers are sorted by shape and by the order of their axes, and run
// with one in each vector lane, so that a matrix's entries are scalars. Reversing an axis only changes signs.
#pragma once

#include <numeric>

#include "base/simd.hpp"
#include "base/task_checkpoint.hpp"
#include "methods/chebyshev/operators/chebyshev.hpp"
#include "passes/lanes.hpp"

namespace fmm::FMM_SIMD {

class M2LBatches {
 public:
  M2LBatches(const ChebyshevRepresentation& representation, const std::shared_ptr<Budget>& budget)
      : representation_(representation),
        groups_(budget),
        sorted_(budget),
        moments_(budget),
        skeleton_(budget),
        series_(budget) {}

  void apply(int level, std::span<const Transfer> transfers) {
    const auto& operators = representation_.levels[level].m2l;
    starts_.assign(6 * operators.size() + 2, 0);
    groups_.resize(transfers.size());
    for (size_t i = 0; i < transfers.size(); ++i) {
      const Step step = transfers[i].step;
      groups_[i] = 6 * *representation_.levels[level].placeOfShape.at(step.shape()) + Symmetry::orderToward(step);
      ++starts_[groups_[i] + 2];
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    sorted_.resize(transfers.size());
    for (size_t i = 0; i < transfers.size(); ++i) sorted_[starts_[groups_[i] + 1]++] = transfers[i];

    componentStep_ = representation_.seriesSize(level);
    for (size_t group = 0; group < 6 * operators.size(); ++group) {
      const auto alike = std::span(sorted_).subspan(starts_[group], starts_[group + 1] - starts_[group]);
      const M2LOperator& m2l = *operators[group / 6];
      if (!alike.empty() && m2l.rank > 0) applyAlike(m2l, m2l.places[group % 6].data(), alike);
      for (size_t i = 0; m2l.constant != 0 && i < alike.size(); ++i) alike[i].to[0] += m2l.constant * alike[i].from[0];
    }
  }

 private:
  /// Vectors in a batch, and rows of a matrix at a time: their sums fill three quarters of the registers.
  static constexpr size_t widest = 3, tallest = registers / 4;

  void applyAlike(const M2LOperator& m2l, const uint32_t* places, std::span<const Transfer> rest) {
    // Each product writes the same terms, and the others stay 0.
    moments_.resize((m2l.span + 1) * widest);
    std::fill_n(&moments_[m2l.span * widest], widest, Vec{});
    const bool complex = representation_.strengthParts == 2;
    const size_t block = m2l.rank * widest;
    skeleton_.resize(complex ? 3 * block : block);
    series_.assign((m2l.span + 1) * widest, Vec{});
    const auto signsOf = [this](const Transfer& transfer) {
      return representation_.terms.signs[Symmetry::reversedToward(transfer.step)].data();
    };
    while (!rest.empty()) {
      checkpointInTask();
      const size_t vectors = Job::blocksIn(rest.size(), lanes), parts = vectors == 4 ? 2 : std::min(vectors, widest);
      const auto batch = rest.first(std::min(rest.size(), parts * lanes));
      rest = rest.subspan(batch.size());
      const auto project = [&](size_t part, Vec* skeleton) {
        gather<widest>(batch, m2l.span, moments_.data(), part * componentStep_, signsOf);
        multiply<true>(parts, m2l.in.data(), m2l.rank, m2l.terms, places, moments_.data(), skeleton);
      };
      const auto expand = [&](size_t component, const double* matrix, size_t columns, const Vec* skeleton) {
        multiply<false>(parts, matrix, m2l.terms, columns, places, skeleton, series_.data());
        scatter<widest>(series_.data(), m2l.span, batch, component * componentStep_, signsOf);
      };
      if (complex) {
        // (R + iI)(a + ib) = [R I]·(a, -b) + i·[R I]·(b, a), so the skeleton holds b, a and -b.
        project(1, skeleton_.data());
        project(0, &skeleton_[block]);
        for (size_t i = 0; i < block; i += widest) {
          for (size_t part = 0; part < parts; ++part) skeleton_[2 * block + i + part] = -skeleton_[i + part];
        }
        expand(0, m2l.out.data(), 2 * m2l.rank, &skeleton_[block]);
        expand(1, m2l.out.data(), 2 * m2l.rank, skeleton_.data());
      } else {
        project(0, skeleton_.data());
        for (size_t c = 0; c < static_cast<size_t>(representation_.components); ++c)
          expand(c, &m2l.out[c * m2l.in.size()], m2l.rank, skeleton_.data());
      }
    }
  }

  /// `places` leads to the rows of the input if `Inward`, and else to those of the output.
  template <bool Inward>
  static void multiply(size_t parts, const double* matrix, size_t rows, size_t cols, const uint32_t* places,
                       const Vec* in, Vec* out) {
    unrolled<widest>([&](auto i) {
      if (parts != i + 1) return;
      size_t row = 0;
      for (; row + tallest <= rows; row += tallest)
        multiplyRows<Inward, i + 1, tallest>(matrix, row, rows, cols, places, in, out);
      if (row < rows) multiplyRows<Inward, i + 1, M2LOperator::padding>(matrix, row, rows, cols, places, in, out);
    });
  }

  template <bool Inward, size_t Parts, size_t Rows>
  FMM_INLINE static void multiplyRows(const double* matrix, size_t first, size_t rows, size_t cols,
                                      const uint32_t* places, const Vec* in, Vec* out) {
    Vec sums[Rows][Parts];
    FMM_UNROLL for (size_t i = 0; i < Rows * Parts; ++i) sums[i / Parts][i % Parts] = Vec{};
    const double* column = matrix + first;
    for (size_t k = 0; k < cols; ++k, column += rows) {
      const Vec* const x = in + (Inward ? places[k] : k) * widest;
      FMM_UNROLL for (size_t i = 0; i < Rows * Parts; ++i) sums[i / Parts][i % Parts] +=
          x[i % Parts] * column[i / Parts];
    }
    FMM_UNROLL for (size_t i = 0; i < Rows * Parts; ++i)
        out[(Inward ? first + i / Parts : places[first + i / Parts]) * widest + i % Parts] = sums[i / Parts][i % Parts];
  }

  const ChebyshevRepresentation& representation_;
  std::vector<size_t> starts_;
  Array<uint32_t> groups_;
  Array<Transfer> sorted_;
  /// Each has `widest` vectors for each of its rows.
  Array<Vec> moments_, skeleton_, series_;
  size_t componentStep_ = 0;
};

}  // namespace fmm::FMM_SIMD
