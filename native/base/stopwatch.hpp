#pragma once

#include <array>
#include <chrono>

namespace fmm {

enum class Phase { copy, tree, lists, operators, permute, near, upward, downward, check };
inline constexpr std::array phaseNames{"copy", "tree",   "lists",    "operators", "permute",
                                       "near", "upward", "downward", "check"};

/// Books the time since the last lap to a phase.
class Stopwatch {
 public:
  void restart() { last_ = Clock::now(); }
  void lap(Phase phase) {
    const Clock::time_point start = last_;
    restart();
    seconds[static_cast<size_t>(phase)] += std::chrono::duration<double>(last_ - start).count();
  }

  std::array<double, phaseNames.size()> seconds{};

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point last_ = Clock::now();
};

}  // namespace fmm
