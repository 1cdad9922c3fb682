#pragma once

#include <functional>

namespace fmm {

/// Runs `body` on a new, detached thread with enough stack for the engine. Throws if the system refuses.
void startThread(std::function<void()> body);

}  // namespace fmm
