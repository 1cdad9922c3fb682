#pragma once

#include <vector>

#include "pairs/script.hpp"

namespace fmm::test {

/// Answers at once, on the thread that asks.
class InstantScript : public Script {
 public:
  /// `dim` is 1 for a function of the distance.
  InstantScript(size_t dim, double (*ofSquare)(double)) : dim_(dim), ofSquare_(ofSquare) {
    for (size_t i = 0; i < batches.size(); ++i) {
      batches[i].request = storage_[2 * i] = std::vector<double>(1 << 13);
      batches[i].reply = storage_[2 * i + 1] = std::vector<double>(1 << 15);
    }
    ask = [this](size_t batch) { answer(batches[batch]); };
    wait = [] {};
  }

 private:
  void answer(const Batch& batch) const {
    const double* block = batch.request.data();
    double* value = batch.reply.data();
    for (size_t b = 0; b < batch.blocks; ++b) {
      const double *targets = block + 2, *sources = targets + dim_ * static_cast<size_t>(block[0]);
      block = sources + dim_ * static_cast<size_t>(block[1]);
      for (const double* y = sources; y < block; y += dim_) {
        for (const double* x = targets; x < sources; x += dim_) {
          double square = 0;
          for (size_t axis = 0; axis < dim_; ++axis) square += (x[axis] - y[axis]) * (x[axis] - y[axis]);
          *value++ = ofSquare_(square);
        }
      }
    }
  }

  size_t dim_;
  double (*ofSquare_)(double);
  std::array<std::vector<double>, 4> storage_;
};

}  // namespace fmm::test
