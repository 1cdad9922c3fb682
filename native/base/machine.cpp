#include "base/machine.hpp"

#include <algorithm>
#include <bit>
#include <cstdlib>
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

GroupLimits findContainerLimits() {
  GroupLimits limits;
#if defined(__linux__)
  limits = readGroupLimits("");
#elif defined(_WIN32)
  JOBOBJECT_EXTENDED_LIMIT_INFORMATION job{};
  if (QueryInformationJobObject(nullptr, JobObjectExtendedLimitInformation, &job, sizeof job, nullptr)) {
    const auto tighten = [&](DWORD flag, size_t bytes) {
      if (job.BasicLimitInformation.LimitFlags & flag) limits.bytes = std::min<double>(limits.bytes, bytes);
    };
    tighten(JOB_OBJECT_LIMIT_JOB_MEMORY, job.JobMemoryLimit);
    tighten(JOB_OBJECT_LIMIT_PROCESS_MEMORY, job.ProcessMemoryLimit);
  }
#endif
  return limits;
}

const GroupLimits& containerLimits() {
  static const GroupLimits limits = findContainerLimits();
  return limits;
}

/// macOS has no affinity masks. Its count includes the slower cores, which simply take fewer of a loop's tasks.
double allowedCores() {
#if defined(__linux__)
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
#elif defined(_WIN32)
  // The mask covers one processor group, of up to 64. It is 0 if the process already spans several.
  DWORD_PTR allowed = 0, all = 0;
  if (GetProcessAffinityMask(GetCurrentProcess(), &allowed, &all) && allowed != 0) return std::popcount(allowed);
#endif
  return std::max(1U, std::thread::hardware_concurrency());
}

double installedMemory() {
#ifdef _WIN32
  MEMORYSTATUSEX status{};
  status.dwLength = sizeof status;
  const double bytes = GlobalMemoryStatusEx(&status) ? static_cast<double>(status.ullTotalPhys) : 0;
#else
  const double bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
#endif
  return bytes > 0 ? bytes : 0x1p46;
}

}  // namespace

unsigned usableCores() {
  static const auto cores = static_cast<unsigned>(std::min(allowedCores(), containerLimits().cores));
  return cores;
}

size_t usableMemory() {
  static const auto bytes = static_cast<size_t>(std::min(installedMemory(), containerLimits().bytes));
  return bytes;
}

std::string environmentVariable(const char* name) {
#ifdef _WIN32
  // getenv would read a copy that the C runtime made when it was loaded.
  std::string value(GetEnvironmentVariableA(name, nullptr, 0), '\0');
  value.resize(GetEnvironmentVariableA(name, value.data(), static_cast<DWORD>(value.size())));
  return value;
#else
  const char* value = std::getenv(name);
  return value ? value : "";
#endif
}

}  // namespace fmm
