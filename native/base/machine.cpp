#include "base/machine.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <limits>
#include <string>
#include <thread>
#include <vector>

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

constexpr double unlimited = std::numeric_limits<double>::infinity();

/// The folders whose limits bind this process: its own control group and that group's ancestors.
std::vector<std::string> controlGroups() {
  std::vector<std::string> folders;
#ifdef __linux__
  folders.emplace_back("/sys/fs/cgroup");
  std::ifstream membership("/proc/self/cgroup");
  for (std::string line; std::getline(membership, line);) {
    if (!line.starts_with("0::/")) continue;
    for (std::string path = line.substr(3); path.size() > 1; path.erase(path.rfind('/'))) {
      folders.push_back(folders.front() + path);
    }
  }
#endif
  return folders;
}

/// The number at that position in a file. A missing file, "max" and -1 all mean no limit.
double limitIn(const std::string& path, int position = 0) {
  std::ifstream file(path);
  double value = 0;
  for (int i = 0; i <= position; ++i) file >> value;
  return file && value > 0 ? value : unlimited;
}

double coreQuota(double quota, double period) { return period < unlimited ? std::ceil(quota / period) : unlimited; }

unsigned findCores() {
  double cores = std::max(1U, std::thread::hardware_concurrency());
#ifdef __linux__
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) cores = CPU_COUNT(&allowed);
#endif
  for (const std::string& group : controlGroups()) {
    cores = std::min({cores, coreQuota(limitIn(group + "/cpu.max"), limitIn(group + "/cpu.max", 1)),
                      coreQuota(limitIn(group + "/cpu/cpu.cfs_quota_us"), limitIn(group + "/cpu/cpu.cfs_period_us"))});
  }
  return static_cast<unsigned>(cores);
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
  for (const std::string& group : controlGroups()) {
    bytes = std::min({bytes, limitIn(group + "/memory.max"), limitIn(group + "/memory/memory.limit_in_bytes")});
  }
  return static_cast<size_t>(bytes);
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
