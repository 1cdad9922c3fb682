// Between expansions and the plane waves of plane_wave.hpp, with one box in each vector lane.
#pragma once

#include "linalg/matrix_product.hpp"
#include "methods/harmonic/m2l/plane_wave.hpp"
#include "methods/harmonic/operators/batch_translator.hpp"
#include "methods/harmonic/operators/turns.hpp"

namespace fmm::FMM_SIMD {

/// A step as the waves of a direction see it, which go along z. WaveConversion turns expansions in the same way.
inline Step alongWaves(int direction, Step step) {
  const auto [x, y, z] = step.along();
  const int sign = direction % 2 == 0 ? 1 : -1;
  return direction < 2 ? Step{-z, y, sign * x} : direction < 4 ? Step{-z, -x, sign * y} : Step{x, y, sign * z};
}

class WaveConversion {
 public:
  WaveConversion(const QuarterTurn& quarterTurn, const std::shared_ptr<Budget>& budget)
      : quarterTurn_(quarterTurn),
        coefficients_(budget),
        turned_(budget),
        rows_(budget),
        spectrum_(budget),
        waves_(budget) {}

  void use(const WaveTables& tables) {
    if (std::exchange(tables_, &tables) == &tables) return;
    coefficients_.resize(paddedCount(3, tables.order) + lanes);
    turned_.resize(coefficients_.size());
    rows_.resize(tables.rowIndex(0, tables.azimuthal + 1));
    // The place of sin 0α, and those that fill up the last cache line, stay zero.
    spectrum_.assign(tables.spectrumSize, Batch::all(0));
    waves_.assign(2 * tables.waves + lanes, Batch::all(0));
  }

  /// Adds the waves of each transfer's multipole to its `to`, one direction after the other.
  void emit(std::span<const Transfer> boxes) {
    const int order = tables_->order, terms = termCount(3, order), size = 2 * static_cast<int>(tables_->waves);
    Lanes batch = filledUp(boxes);
    for (int axis = 0; axis < 3; ++axis) {
      gather(batch.data(), terms, axis < 2 ? coefficients_.data() : turned_.data());
      if (axis == 1) turnAboutZ(coefficients_.data(), order, Batch::all(0), Batch::all(1));
      if (axis < 2) turnAQuarter(quarterTurn_.forth, order, coefficients_.data(), turned_.data());
      for (const bool backwards : {false, true}) {
        forEachTerm(backwards, [](const Batch& term, Batch& row, double sign) { row = term * sign; });
        forth(tables_->overDegrees, rows_, spectrum_);
        forth(tables_->overAzimuths, spectrum_, waves_);
        scatter(waves_.data(), size, batch.data(), static_cast<int>(boxes.size()));
        for (Transfer& transfer : batch) transfer.to += size;
      }
    }
  }

  /// Adds the six sets of waves at each transfer's `from` to its local expansion.
  void absorb(std::span<const Transfer> boxes) {
    const int order = tables_->order, terms = termCount(3, order), size = 2 * static_cast<int>(tables_->waves);
    Lanes batch = filledUp(boxes);
    for (int axis = 0; axis < 3; ++axis) {
      std::fill_n(turned_.data(), terms, Batch::all(0));
      for (const bool backwards : {false, true}) {
        gather(batch.data(), size, waves_.data());
        back(tables_->overAzimuths, waves_, spectrum_);
        back(tables_->overDegrees, spectrum_, rows_);
        forEachTerm(!backwards, [](Batch& term, const Batch& row, double sign) { term += row * sign; });
        for (Transfer& transfer : batch) transfer.from += size;
      }
      if (axis < 2) turnAQuarter(quarterTurn_.back, order, turned_.data(), coefficients_.data());
      if (axis == 1) turnAboutZ(coefficients_.data(), order, Batch::all(0), Batch::all(-1));
      scatter(axis < 2 ? coefficients_.data() : turned_.data(), terms, batch.data(), static_cast<int>(boxes.size()));
    }
  }

 private:
  using Lanes = std::array<Transfer, Batch::size>;

  static Lanes filledUp(std::span<const Transfer> boxes) {
    Lanes batch;
    for (size_t lane = 0; lane < batch.size(); ++lane) batch[lane] = boxes[lane < boxes.size() ? lane : 0];
    return batch;
  }

  /// Calls `visit(coefficient, its place in the rows, sign)`. Mirroring in z changes the sign where n + m is odd.
  template <class Visit>
  FMM_INLINE void forEachTerm(bool mirrored, Visit visit) {
    for (int m = -tables_->azimuthal; m <= tables_->azimuthal; ++m) {
      for (int n = std::abs(m); n <= tables_->order; ++n)
        visit(turned_[cosineIndex(n, m)], rows_[tables_->rowIndex(n, m)], mirrored && (n + m) % 2 != 0 ? -1 : 1);
    }
  }

  static MatrixView runOf(Array<Batch>& numbers, WaveTables::Block::Run run) {
    return columnsAt(&numbers[run.first], run.count, run.step);
  }
  static void forth(std::span<const WaveTables::Block> blocks, Array<Batch>& from, Array<Batch>& to) {
    for (const auto& block : blocks) multiplyMatrices(runOf(from, block.from), block.forth, runOf(to, block.to));
  }
  static void back(std::span<const WaveTables::Block> blocks, Array<Batch>& from, Array<Batch>& to) {
    for (const auto& block : blocks) multiplyMatrices(runOf(from, block.to), block.back, runOf(to, block.from));
  }

  const QuarterTurn& quarterTurn_;
  const WaveTables* tables_ = nullptr;
  Array<Batch> coefficients_, turned_, rows_, spectrum_, waves_;
};

}  // namespace fmm::FMM_SIMD
