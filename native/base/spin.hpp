#pragma once

#include <chrono>
#include <thread>

#include "base/thread.hpp"

namespace fmm {

/// Polls for about as long as it takes to put a thread to sleep and wake it. Returns whether `ready` came true.
template <class Condition>
bool spinBriefly(Condition ready) {
  const auto start = std::chrono::steady_clock::now();
  while (!ready()) {
    const auto waited = std::chrono::steady_clock::now() - start;
    if (waited > std::chrono::microseconds(200)) return false;
    // The thread that is waited for may need this very core.
    if (waited > std::chrono::microseconds(30)) std::this_thread::yield();
  }
  return true;
}

/// Waits for another thread to end a task that it is already running.
template <class Condition>
void spinUntil(Condition ready) {
  while (!spinBriefly(ready)) nap();
}

}  // namespace fmm
