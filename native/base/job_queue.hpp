// Gives each background job a thread to lead it. Jobs of about the same size wait in line, which bounds the memory in
// use. Jobs of different sizes run side by side and take turns at the cores, so a small one never waits for a huge one.
#pragma once

#include <functional>

#include "base/job.hpp"

namespace fmm {

/// Runs `work` on a thread of the engine. `work` must not throw, and `job` must live until it returns.
/// `points` is a rough measure of its size.
void runInBackground(Job& job, double points, std::function<void()> work);

/// Cancels a background job. One that is still in line starts at once, so that it can end.
void cancelInBackground(Job& job);

}  // namespace fmm
