#include "base/memory.hpp"

#include "base/error.hpp"

namespace fmm {

void Budget::require(size_t bytes) const {
  if (used_ + bytes > limit_) refuse(used_ + bytes);
}

void Budget::charge(size_t bytes) {
  const size_t total = used_ += bytes;
  if (total > limit_) {
    used_ -= bytes;
    refuse(total);
  }
  size_t peak = peak_;
  while (peak < total && !peak_.compare_exchange_weak(peak, total)) {
  }
}

void Budget::refuse(size_t needed) const {
  throw Error(Failure::memoryLimit, "The job needs at least " + std::to_string(needed) + " bytes, but maxMemory is " +
                                        std::to_string(limit_) + ".");
}

}  // namespace fmm
