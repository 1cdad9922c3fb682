// Applies Crossings as small matrix products. Transfers are sorted by shape and by the order of their axes, and run
// with one in each vector lane, so that a matrix's entries are scalars. Reversing an axis only changes signs.
#pragma once

#include <numeric>

#include "base/simd.hpp"
#include "base/task_checkpoint.hpp"
#include "chebyshev/chebyshev.hpp"

namespace fmm::FMM_SIMD {

class CrossingBatches {
 public:
  CrossingBatches(const ChebyshevRepresentation& representation, const std::shared_ptr<Budget>& budget)
      : representation_(representation), sorted_(budget), moments_(budget), skeleton_(budget), series_(budget) {}

  void apply(int level, std::span<const Transfer> transfers) {
    const auto& crossings = representation_.levels[level].crossings;
    starts_.assign(6 * crossings.size() + 2, 0);
    for (const Transfer& transfer : transfers) ++starts_[transfer.offset / 8 + 2];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    sorted_.resize(transfers.size());
    for (const Transfer& transfer : transfers) sorted_[starts_[transfer.offset / 8 + 1]++] = transfer;

    componentStep_ = representation_.size(level);
    for (size_t group = 0; group < 6 * crossings.size(); ++group) {
      const auto alike = std::span(sorted_).subspan(starts_[group], starts_[group + 1] - starts_[group]);
      const Crossing& crossing = *crossings[group / 6];
      if (!alike.empty() && crossing.rank > 0) applyAlike(crossing, crossing.places[group % 6].data(), alike);
      for (size_t i = 0; crossing.constant != 0 && i < alike.size(); ++i)
        alike[i].to[0] += crossing.constant * alike[i].from[0];
    }
  }

 private:
  /// Vectors in a batch, and rows of a matrix at a time: their sums fill three quarters of the registers.
  static constexpr size_t widest = 3, tallest = registers / 4;

  void applyAlike(const Crossing& crossing, const uint32_t* places, std::span<const Transfer> rest) {
    // Each product writes the same terms, and the others stay 0.
    moments_.resize((crossing.span + 1) * widest);
    std::fill_n(&moments_[crossing.span * widest], widest, Vec{});
    skeleton_.resize(crossing.rank * widest);
    series_.assign((crossing.span + 1) * widest, Vec{});
    while (!rest.empty()) {
      checkpointInTask();
      const size_t vectors = Job::blocksIn(rest.size(), lanes), parts = vectors == 4 ? 2 : std::min(vectors, widest);
      const auto batch = rest.first(std::min(rest.size(), parts * lanes));
      rest = rest.subspan(batch.size());
      gather(batch, crossing.span);
      multiply<true>(parts, crossing.in.data(), crossing.rank, crossing.terms, places, moments_.data(),
                     skeleton_.data());
      for (size_t c = 0; c < static_cast<size_t>(representation_.components); ++c) {
        multiply<false>(parts, &crossing.out[c * crossing.in.size()], crossing.terms, crossing.rank, places,
                        skeleton_.data(), series_.data());
        scatter(batch, crossing.span, c * componentStep_);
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
      if (row < rows) multiplyRows<Inward, i + 1, Crossing::padding>(matrix, row, rows, cols, places, in, out);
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

  const double* signsOf(const Transfer& transfer) const {
    return representation_.terms.signs[transfer.offset % 8].data();
  }

  void gather(std::span<const Transfer> batch, size_t span) {
    for (size_t part = 0; part * lanes < batch.size(); ++part) {
      const double *from[lanes], *signs[lanes];
      FMM_UNROLL for (size_t i = 0; i < lanes; ++i) {
        // Idle lanes repeat the last transfer, and are not written back.
        const Transfer& transfer = batch[std::min(part * lanes + i, batch.size() - 1)];
        from[i] = transfer.from;
        signs[i] = signsOf(transfer);
      }
      Vec* const to = &moments_[part];
      for (size_t j = 0; j < span; j += lanes) {
        Vec block[lanes];
        FMM_UNROLL for (size_t i = 0; i < lanes; ++i) block[i] = load(from[i] + j) * load(signs[i] + j);
        transpose(block);
        FMM_UNROLL for (size_t i = 0; i < lanes; ++i) to[(j + i) * widest] = block[i];
      }
    }
  }

  /// Several lanes may add to the same expansion. They do so one after the other.
  void scatter(std::span<const Transfer> batch, size_t span, size_t start) {
    for (size_t part = 0; part * lanes < batch.size(); ++part) {
      const size_t count = batch.size() - part * lanes;
      double* to[lanes];
      const double* signs[lanes];
      FMM_UNROLL for (size_t i = 0; i < lanes; ++i) {
        const Transfer& transfer = batch[part * lanes + std::min(i, count - 1)];
        to[i] = transfer.to + start;
        signs[i] = signsOf(transfer);
      }
      const Vec* const from = &series_[part];
      for (size_t j = 0; j < span; j += lanes) {
        Vec block[lanes];
        FMM_UNROLL for (size_t i = 0; i < lanes; ++i) block[i] = from[(j + i) * widest];
        transpose(block);
        FMM_UNROLL for (size_t i = 0; i < lanes; ++i) {
          if (i < count) store(to[i] + j, load(to[i] + j) + block[i] * load(signs[i] + j));
        }
      }
    }
  }

  const ChebyshevRepresentation& representation_;
  std::vector<size_t> starts_;
  Array<Transfer> sorted_;
  /// Each has `widest` vectors for each of its rows.
  Array<Vec> moments_, skeleton_, series_;
  size_t componentStep_ = 0;
};

}  // namespace fmm::FMM_SIMD
