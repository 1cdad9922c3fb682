#include "expansions/stokes.hpp"

#include <cmath>

namespace fmm {
namespace {

constexpr int dim = 3, sums = StokesRepresentation::sums;

class StokesExpander final : public Expander {
 public:
  StokesExpander(const Representation& harmonic, double rootWidth, const FieldArrays& arrays,
                 const std::shared_ptr<Budget>& budget)
      : harmonic_(harmonic),
        rootWidth_(rootWidth),
        arrays_(arrays),
        points_(budget, dim, chunk),
        charges_(budget, 1, chunk),
        fields_(budget, 1 + dim, chunk),
        inner_(harmonic.expander(
            {{.dim = dim, .highest = 1}, points_.view(), charges_.view(), points_.view(), fields_.view()}, budget)),
        partials_(budget) {}

  void formMultipole(const Cube& cube, int level, Range sources, double* multipole) override {
    form(&Expander::formMultipole, cube, level, sources, multipole);
  }
  void formLocal(const Cube& cube, int level, Range sources, double* local) override {
    form(&Expander::formLocal, cube, level, sources, local);
  }
  void evaluateMultipole(const Cube& cube, int level, const double* multipole, Range targets) override {
    evaluate(&Expander::evaluateMultipole, cube, level, multipole, targets);
  }
  void evaluateLocal(const Cube& cube, int level, const double* local, Range targets) override {
    evaluate(&Expander::evaluateLocal, cube, level, local, targets);
  }

  void begin(Move move, int level) override {
    inner_->begin(move, level);
    fromSize_ = harmonic_.size(move == Move::up ? level + 1 : move == Move::down ? level - 1 : level);
    toSize_ = harmonic_.size(level);
    unit_ = std::ldexp(rootWidth_, -level) * (move == Move::up ? 0.25 : move == Move::down ? -0.5 : -1);
    partials_.resize(targets_.size() * dim * steps * toSize_);
  }

  /// Moving the centre from c to c' adds (c - c')·φ to ψ. So each φⱼ is first gathered by the step along axis j.
  void add(std::span<const Transfer> transfers) override {
    for (const Transfer& transfer : transfers) {
      const size_t target = placeOf(transfer.to);
      const std::array<int, dim> step = unpackOffset(transfer.offset);
      Transfer each[sums];
      for (size_t j = 0; j < sums; ++j) {
        double* const to = j < dim ? partial(target, j, step[j]) : transfer.to + dim * toSize_;
        each[j] = {transfer.from + j * fromSize_, to, transfer.offset};
      }
      inner_->add(each);
    }
  }

  void finish() override {
    inner_->finish();
    for (size_t index = 0; index < inUse_.size(); ++index) {
      if (!std::exchange(inUse_[index], false)) continue;
      double* const expansion = targets_[index / steps / dim];
      double *const phi = expansion + index / steps % dim * toSize_, *const psi = expansion + dim * toSize_;
      const double* const from = &partials_[index * toSize_];
      const double shift = unit_ * (static_cast<int>(index % steps) - largestStep);
      for (size_t i = 0; i < toSize_; ++i) phi[i] += from[i];
      for (size_t i = 0; i < toSize_; ++i) psi[i] += shift * from[i];
    }
    targetCount_ = 0;
  }

 private:
  static constexpr uint32_t chunk = 480;
  static constexpr int largestStep = 3, steps = 2 * largestStep + 1;
  static constexpr size_t targetsAtOnce = 8;

  size_t placeOf(double* target) {
    const size_t place = std::find(targets_.data(), targets_.data() + targetCount_, target) - targets_.data();
    if (place < targetCount_) return place;
    if (targetCount_ == targetsAtOnce) finish();
    targets_[targetCount_] = target;
    return targetCount_++;
  }

  double* partial(size_t target, size_t axis, int step) {
    const size_t index = (target * dim + axis) * steps + (step + largestStep);
    if (!std::exchange(inUse_[index], true)) std::fill_n(&partials_[index * toSize_], toSize_, 0.0);
    return &partials_[index * toSize_];
  }

  /// Copies the points to the harmonic expander a chunk at a time, and calls `body(firstSlot, count)`.
  template <class Body>
  void inChunks(ReadPlanes points, Range range, Body body) {
    for (uint32_t first = range.begin; first < range.end; first += chunk) {
      const uint32_t count = std::min(chunk, range.end - first);
      for (int axis = 0; axis < dim; ++axis) std::copy_n(points[axis] + first, count, points_[axis]);
      body(first, count);
    }
  }

  void form(decltype(&Expander::formLocal) formOne, const Cube& cube, int level, Range sources, double* expansion) {
    const size_t size = harmonic_.size(level);
    inChunks(arrays_.sources, sources, [&](uint32_t first, uint32_t count) {
      double* const charges = charges_[0];
      for (size_t j = 0; j < dim; ++j) {
        std::copy_n(arrays_.strengths[j] + first, count, charges);
        (*inner_.*formOne)(cube, level, {0, count}, expansion + j * size);
      }
      std::fill_n(charges, count, 0.0);
      for (int j = 0; j < dim; ++j) {
        const ExactCoordinate centre = cube.centre[j];
        for (uint32_t i = 0; i < count; ++i)
          charges[i] += centre.offsetOf(points_[j][i]) * arrays_.strengths[j][first + i];
      }
      (*inner_.*formOne)(cube, level, {0, count}, expansion + dim * size);
    });
  }

  void evaluate(decltype(&Expander::evaluateLocal) evaluateOne, const Cube& cube, int level, const double* expansion,
                Range targets) {
    const size_t size = harmonic_.size(level);
    inChunks(arrays_.targets, targets, [&](uint32_t first, uint32_t count) {
      for (size_t j = 0; j < sums; ++j) {
        for (int plane = 0; plane <= dim; ++plane) std::fill_n(fields_[plane], count, 0.0);
        (*inner_.*evaluateOne)(cube, level, expansion + j * size, {0, count});
        for (size_t axis = 0; axis < dim; ++axis) {
          double* const velocity = arrays_.fields[axis] + first;
          const double* const slope = fields_[1 + axis];
          if (j == dim) {
            for (uint32_t i = 0; i < count; ++i) velocity[i] += slope[i];
            continue;
          }
          const ExactCoordinate centre = cube.centre[j];
          for (uint32_t i = 0; i < count; ++i) velocity[i] -= centre.offsetOf(points_[j][i]) * slope[i];
          for (uint32_t i = 0; axis == j && i < count; ++i) velocity[i] += fields_[0][i];
        }
      }
    });
  }

  const Representation& harmonic_;
  double rootWidth_;
  FieldArrays arrays_;
  Planes points_, charges_, fields_;
  std::unique_ptr<Expander> inner_;

  size_t fromSize_ = 0, toSize_ = 0;
  /// c - c' for a step of 1.
  double unit_ = 0;
  std::array<double*, targetsAtOnce> targets_{};
  size_t targetCount_ = 0;
  /// By target, axis and step.
  Array<double> partials_;
  std::array<bool, targetsAtOnce * dim * steps> inUse_{};
};

}  // namespace

std::unique_ptr<Expander> StokesRepresentation::expander(const FieldArrays& arrays,
                                                         const std::shared_ptr<Budget>& budget) const {
  return std::make_unique<StokesExpander>(*harmonic_, rootWidth_, arrays, budget);
}

}  // namespace fmm
