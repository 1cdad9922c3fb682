#pragma once

#include <array>
#include <functional>
#include <span>

namespace fmm {

/// The line to a function that only another language can call.
struct Script {
  struct Batch {
    /// For each block: its numbers of targets and of sources, then the coordinates of both.
    std::span<double> request;
    /// Block by block, and within a block source by source.
    std::span<double> reply;
    size_t blocks = 0;
  };

  /// Two, so that the engine can unpack one while the script fills the other.
  std::array<Batch, 2> batches;
  /// Only a job's leader calls these, and by turns: `ask` starts on that batch, and `wait` returns with its reply.
  std::function<void(size_t batch)> ask;
  std::function<void()> wait;
};

}  // namespace fmm
