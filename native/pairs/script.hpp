#pragma once

#include <array>
#include <exception>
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

  /// An apply seldom needs the script, so its batches get their room from the first, empty request.
  void open() {
    if (!batches[0].reply.empty()) return;
    ask(0);
    wait();
    if (failure) std::rethrow_exception(failure);
  }

  /// Two, so that the engine can unpack one while the script fills the other.
  std::array<Batch, 2> batches;
  /// Only a job's leader calls these, and by turns: `ask` starts on that batch, and `wait` returns with its reply.
  std::function<void(size_t batch)> ask;
  std::function<void()> wait;
  /// Set if there was no room.
  std::exception_ptr failure;
};

}  // namespace fmm
