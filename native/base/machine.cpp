#include "base/machine.hpp"

#include <algorithm>
#include <thread>

#include "base/control_group.hpp"

#ifdef __linux__
#include <sched.h>
#endif
#ifdef _WIN32
#include <windows.h>
#else
#include <unistd.h>
#endif

namespace fmm {
namespace {

const GroupLimits& groupLimits() {
#ifdef __linux__
  static const GroupLimits limits = readGroupLimits("");
#else
  static const GroupLimits limits;
#endif
  return limits;
}

unsigned findCores() {
  double cores = std::max(1U, std::thread::hardware_concurrency());
#ifdef __linux__
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) cores = CPU_COUNT(&allowed);
#endif
  return static_cast<unsigned>(std::min(cores, groupLimits().cores));
}

size_t findMemory() {
  double bytes = 0x1p46;
#if defined(_WIN32)
  MEMORYSTATUSEX status{};
  status.dwLength = sizeof status;
  if (GlobalMemoryStatusEx(&status)) bytes = static_cast<double>(status.ullTotalPhys);
#elif defined(_SC_PHYS_PAGES)
  bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
#endif
  return static_cast<size_t>(std::min(bytes, groupLimits().bytes));
}

}  // namespace

unsigned usableCores() {
  static const unsigned cores = findCores();
  return cores;
}

size_t usableMemory() {
  static const size_t bytes = findMemory();
  return bytes;
}

}  // namespace fmm
