// The limits that Linux's control groups, of either version, put on this process.
#pragma once

#include <string>

#include "base/precision.hpp"

namespace fmm {

/// The tightest among the process's own groups and their ancestors. Infinity means none.
struct GroupLimits {
  /// The quota of processor time, rounded up.
  double cores = infinity;
  double bytes = infinity;
};

/// `root` stands in front of every path that is read, such as /proc/self/cgroup. It is empty for the real ones.
GroupLimits readGroupLimits(const std::string& root);

}  // namespace fmm
