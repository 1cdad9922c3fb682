#pragma once

#include <functional>

namespace fmm {

/// Runs `body` on a new, detached thread with enough stack for the engine. Throws if the system refuses.
void startThread(std::function<void()> body);

/// Sleeps for about as short a time as the system can.
void nap() noexcept;

}  // namespace fmm
