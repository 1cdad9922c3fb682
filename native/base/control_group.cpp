#include "base/control_group.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <optional>
#include <sstream>
#include <vector>

#include "base/precision.hpp"

namespace fmm {
namespace {

constexpr double unlimited = infinity;

/// Version 1 has a hierarchy for each controller, by its name. Version 2 has one for all, without a name.
using Hierarchy = std::string;

bool listHas(const std::string& commaSeparated, const std::string& item) {
  return ("," + commaSeparated + ",").find("," + item + ",") != std::string::npos;
}

std::string withoutLastSlash(std::string path) {
  if (path.ends_with('/')) path.pop_back();
  return path;
}

/// mountinfo writes a space as \040.
std::string unescaped(std::string path) {
  for (size_t at = path.find('\\'); at != std::string::npos && at + 3 < path.size(); at = path.find('\\', at + 1)) {
    const int code = 64 * (path[at + 1] - '0') + 8 * (path[at + 2] - '0') + (path[at + 3] - '0');
    path.replace(at, 4, 1, static_cast<char>(code));
  }
  return path;
}

/// The path of the process's group within the hierarchy. It is empty at the top, or if it is not known.
std::string groupIn(const std::string& root, const Hierarchy& hierarchy) {
  std::ifstream membership(root + "/proc/self/cgroup");
  for (std::string line; std::getline(membership, line);) {
    std::istringstream fields(line);
    std::string number, controllers, path;
    std::getline(std::getline(std::getline(fields, number, ':'), controllers, ':'), path);
    if (path.starts_with('/') && listHas(controllers, hierarchy)) return withoutLastSlash(path);
  }
  return "";
}

/// The group `top` and all below it appear at `folder`.
struct Mount {
  std::string top, folder;
};

std::vector<Mount> mountsOf(const std::string& root, const Hierarchy& hierarchy) {
  std::vector<Mount> mounts;
  std::ifstream table(root + "/proc/self/mountinfo");
  for (std::string line; std::getline(table, line);) {
    std::istringstream fields(line);
    std::string skipped, top, folder, type, options;
    fields >> skipped >> skipped >> skipped >> top >> folder;
    while (fields >> skipped && skipped != "-") {
    }
    fields >> type >> skipped >> options;
    if (hierarchy.empty() ? type == "cgroup2" : type == "cgroup" && listHas(options, hierarchy))
      mounts.push_back({withoutLastSlash(unescaped(top)), withoutLastSlash(unescaped(folder))});
  }
  return mounts;
}

/// Adds the folder of the group and then those of its ancestors, if the mount shows that group.
void addLineage(std::vector<std::string>& folders, const std::string& root, const Mount& mount,
                const std::string& group) {
  if (!(group + "/").starts_with(mount.top + "/")) return;
  std::string below = group.substr(mount.top.size());
  // Such a group lies outside the process's namespace.
  if ((below + "/").starts_with("/../")) return;
  const std::string top = root + mount.folder;
  for (; !below.empty(); below.erase(below.rfind('/'))) folders.push_back(top + below);
  folders.push_back(top);
}

/// The folders whose limits bind this process, with its own group's first.
std::vector<std::string> foldersOf(const std::string& root, const Hierarchy& hierarchy) {
  const std::string group = groupIn(root, hierarchy);
  std::vector<std::string> folders;
  for (const Mount& mount : mountsOf(root, hierarchy)) addLineage(folders, root, mount, group);
  // A sandbox may hide /proc, or list mounts that do not fit it.
  if (folders.empty()) addLineage(folders, root, {"", withoutLastSlash("/sys/fs/cgroup/" + hierarchy)}, group);
  return folders;
}

std::optional<double> numberIn(const std::string& path, int position) {
  std::ifstream file(path);
  double value = 0;
  for (int i = 0; i <= position; ++i) file >> value;
  return file ? std::optional(value) : std::nullopt;
}

/// The number at that position in a file. A missing file, "max" and -1 all mean no limit.
double limitIn(const std::string& path, int position = 0) {
  const double value = numberIn(path, position).value_or(0);
  return value > 0 ? value : unlimited;
}

double coreQuota(double quota, double period) { return period < unlimited ? std::ceil(quota / period) : unlimited; }

}  // namespace

GroupLimits readGroupLimits(const std::string& root) {
  GroupLimits limits;
  const auto tighten = [](double& limit, double another) { limit = std::min(limit, another); };
  for (const std::string& folder : foldersOf(root, "")) {
    tighten(limits.cores, coreQuota(limitIn(folder + "/cpu.max"), limitIn(folder + "/cpu.max", 1)));
    tighten(limits.bytes, limitIn(folder + "/memory.max"));
  }
  for (const std::string& folder : foldersOf(root, "cpu")) {
    tighten(limits.cores, coreQuota(limitIn(folder + "/cpu.cfs_quota_us"), limitIn(folder + "/cpu.cfs_period_us")));
  }
  const std::vector<std::string> folders = foldersOf(root, "memory");
  for (const std::string& folder : folders) {
    // Before Linux 5.11, a group could choose not to count its children's memory.
    if (folder != folders.front() && numberIn(folder + "/memory.use_hierarchy", 0) == 0.0) continue;
    tighten(limits.bytes, limitIn(folder + "/memory.limit_in_bytes"));
  }
  return limits;
}

}  // namespace fmm
