#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>

namespace fmm {

/// A part of a job's progress.
struct Portion {
  double at(double fraction) const { return from + (to - from) * fraction; }
  Portion part(double begin, double end) const { return {at(begin), at(end)}; }
  /// One of `count` equal parts.
  Portion share(size_t index, size_t count) const {
    const auto parts = static_cast<double>(count);
    return part(static_cast<double>(index) / parts, static_cast<double>(index + 1) / parts);
  }

  double from = 0, to = 1;
};

/// The fraction done of a job that is a row of stages. It rises, and stays below 1 even if stages are added on the way.
/// Any thread may advance it. The rest is for the job's leader.
class Progress {
 public:
  void expectStages(size_t count) { stagesLeft_ += count; }

  /// For a job that knows its own course better than its stages do: those from now on fill only this part of the whole.
  void confineTo(Portion part) {
    part_ = part;
    start_ = span_ = 0;
    stagesLeft_ = 0;
  }

  /// A stage that was not expected takes a tenth of what remains.
  void beginStage(uint64_t steps) {
    start_ += span_;
    span_ = (1 - start_) / (stagesLeft_ > 0 ? static_cast<double>(stagesLeft_--) + 0.1 : 10);
    steps_ = std::max<uint64_t>(steps, 1);
    done_ = 0;
  }

  void advance(uint64_t steps) { done_.fetch_add(steps, std::memory_order_relaxed); }

  double fraction() const {
    const double ofPart = start_ + span_ * std::min(1.0, static_cast<double>(done_) / static_cast<double>(steps_));
    return std::min(0.999, part_.at(ofPart));
  }

 private:
  Portion part_;
  double start_ = 0, span_ = 0;
  size_t stagesLeft_ = 0;
  uint64_t steps_ = 1;
  std::atomic<uint64_t> done_ = 0;
};

}  // namespace fmm
