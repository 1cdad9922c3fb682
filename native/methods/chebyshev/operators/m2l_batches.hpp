// Applies M2L operators as small matrix products. Transfers are sorted by shape and by the order of their axes, and run
// with one in each vector lane, so that a matrix's entries are scalars. Reversing an axis only changes signs.
#pragma once

#include <numeric>

#include "base/flush_to_zero.hpp"
#include "base/task_checkpoint.hpp"
#include "methods/chebyshev/operators/chebyshev.hpp"
#include "passes/lanes.hpp"

namespace fmm::FMM_SIMD {

/// Applies one operator to transfers that are alike but for signs.
template <class Real>
class M2LProducts {
  using V = VecOf<Real>;

 public:
  M2LProducts(const ChebyshevRepresentation& representation, const std::shared_ptr<Budget>& budget)
      : representation_(representation), moments_(budget), skeleton_(budget), series_(budget) {}

  /// `places` is for the transfers' order of the axes. Each series of an expansion has `seriesSize` numbers.
  void apply(const M2LOperator& m2l, const uint32_t* places, size_t seriesSize, std::span<const Transfer> rest) {
    const std::span<const Real> in = entriesOf(m2l, false), out = entriesOf(m2l, true);
    // Each product writes the same terms, and the others stay 0.
    moments_.resize((m2l.span + 1) * widest);
    std::fill_n(&moments_[m2l.span * widest], widest, V{});
    const bool complex = representation_.strengthParts == 2;
    const size_t block = m2l.rank * widest;
    skeleton_.resize(representation_.strengthParts * block);
    series_.assign((m2l.span + 1) * widest, V{});
    const auto signsOf = [this](const Transfer& transfer) {
      return representation_.terms.signs[Symmetry::reversedToward(transfer.step)].data();
    };
    while (!rest.empty()) {
      checkpointInTask();
      std::optional<FlushToZero> flush;
      if (std::is_same_v<Real, float>) flush.emplace();
      const size_t vectors = Job::blocksIn(rest.size(), lanesOf<V>),
                   parts = vectors == 4 ? 2 : std::min(vectors, widest);
      const auto batch = rest.first(std::min(rest.size(), parts * lanesOf<V>));
      rest = rest.subspan(batch.size());
      const auto project = [&](size_t part, V* skeleton) {
        gather<widest>(batch, m2l.span, moments_.data(), part * seriesSize, signsOf);
        const Product inward{in.data(), m2l.widths.data(), moments_.data()};
        multiply<true>(parts, {&inward, 1}, m2l.rank, places, skeleton);
      };
      const auto outward = [&](size_t c, const V* skeleton) {
        return Product{&out[c * in.size()], &m2l.widths[(m2l.rank + c * m2l.terms) / M2LOperator::padding], skeleton};
      };
      const auto expand = [&](size_t component, std::initializer_list<Product> products) {
        multiply<false>(parts, products, m2l.terms, places, series_.data());
        scatter<widest>(series_.data(), m2l.span, batch, component * seriesSize, signsOf);
      };
      V* const a = skeleton_.data();
      project(0, a);
      if (complex) {
        // (R + iI)(a + ib) = (Ra - Ib) + i(Rb + Ia).
        V* const b = a + block;
        project(1, b);
        expand(1, {outward(0, b), outward(1, a)});
        for (size_t i = 0; i < block; i += widest) {
          for (size_t part = 0; part < parts; ++part) b[i + part] = -b[i + part];
        }
        expand(0, {outward(0, a), outward(1, b)});
      } else {
        for (size_t c = 0; c < static_cast<size_t>(representation_.components); ++c) expand(c, {outward(c, a)});
      }
    }
  }

 private:
  /// Vectors in a batch, and rows of a matrix at a time: their sums fill three quarters of the registers.
  static constexpr size_t widest = 3, tallest = registers / 4;

  /// One of an operator's matrices, and what it multiplies.
  struct Product {
    const Real* matrix;
    const uint32_t* widths;
    const V* in;
  };

  /// Of the inward or the outward matrix. Floats are widened for a product of doubles.
  std::span<const Real> entriesOf(const M2LOperator& m2l, bool outward) {
    const auto& own = std::get<M2LOperator::Matrices<Real>>(m2l.matrices);
    if (!own.in.empty()) return outward ? own.out : own.in;
    const LastingArray<float>& floats = outward ? m2l.matrices.second.out : m2l.matrices.second.in;
    std::vector<Real>& copy = widened_[outward ? 1 : 0];
    copy.assign(floats.begin(), floats.end());
    return copy;
  }

  /// The sum of the products. `places` leads to the rows of the input if `Inward`, and else to those of the output.
  template <bool Inward>
  static void multiply(size_t parts, std::span<const Product> products, size_t rows, const uint32_t* places, V* out) {
    unrolled<widest>([&](auto i) {
      if (parts != i + 1) return;
      size_t row = 0;
      for (; row + tallest <= rows; row += tallest)
        multiplyRows<Inward, i + 1, tallest>(products, row, rows, places, out);
      if (row < rows) multiplyRows<Inward, i + 1, M2LOperator::padding>(products, row, rows, places, out);
    });
  }

  template <bool Inward, size_t Parts, size_t Rows>
  FMM_INLINE static void multiplyRows(std::span<const Product> products, size_t first, size_t rows,
                                      const uint32_t* places, V* out) {
    V sums[Rows][Parts];
    FMM_UNROLL for (size_t i = 0; i < Rows * Parts; ++i) sums[i / Parts][i % Parts] = V{};
    for (const auto& [matrix, widths, in] : products) {
      const size_t width =
          std::max(widths[first / M2LOperator::padding], widths[(first + Rows - 1) / M2LOperator::padding]);
      const Real* column = matrix + first;
      for (size_t k = 0; k < width; ++k, column += rows) {
        V x[Parts];
        FMM_UNROLL for (size_t p = 0; p < Parts; ++p) x[p] = in[(Inward ? places[k] : k) * widest + p];
        FMM_UNROLL for (size_t r = 0; r < Rows; ++r) {
          // Entries that were loaded ahead would take the register of a sum.
          asm volatile("" ::: "memory");
          FMM_UNROLL for (size_t p = 0; p < Parts; ++p) sums[r][p] += x[p] * column[r];
        }
      }
    }
    FMM_UNROLL for (size_t i = 0; i < Rows * Parts; ++i)
        out[(Inward ? first + i / Parts : places[first + i / Parts]) * widest + i % Parts] = sums[i / Parts][i % Parts];
  }

  const ChebyshevRepresentation& representation_;
  /// Each has `widest` vectors for each of its rows.
  Array<V> moments_, skeleton_, series_;
  std::array<std::vector<Real>, 2> widened_;
};

class M2LBatches {
 public:
  M2LBatches(const ChebyshevRepresentation& representation, const std::shared_ptr<Budget>& budget)
      : representation_(representation),
        groups_(budget),
        sorted_(budget),
        withDoubles_(representation, budget),
        withFloats_(representation, budget) {}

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

    const size_t seriesSize = representation_.seriesSize(level);
    for (size_t group = 0; group < 6 * operators.size(); ++group) {
      const auto alike = std::span(sorted_).subspan(starts_[group], starts_[group + 1] - starts_[group]);
      const M2LOperator& m2l = *operators[group / 6];
      if (alike.empty()) continue;
      if (m2l.hasFloats() && !representation_.needsDoubles) {
        withFloats_.apply(m2l, m2l.places[group % 6].data(), seriesSize, alike);
      } else if (m2l.rank > 0) {
        withDoubles_.apply(m2l, m2l.places[group % 6].data(), seriesSize, alike);
      }
      for (size_t i = 0; m2l.constant != 0 && i < alike.size(); ++i) alike[i].to[0] += m2l.constant * alike[i].from[0];
    }
  }

 private:
  const ChebyshevRepresentation& representation_;
  std::vector<size_t> starts_;
  Array<uint32_t> groups_;
  Array<Transfer> sorted_;
  M2LProducts<double> withDoubles_;
  M2LProducts<float> withFloats_;
};

}  // namespace fmm::FMM_SIMD
