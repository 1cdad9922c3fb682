#pragma once

namespace fmm {

/// Job::checkpoint() of the job whose task this thread is running, if any. It is for loops deep in a task, whose length
/// depends on the kernel or the order, and which need nothing else of the job.
void checkpointInTask();

}  // namespace fmm
