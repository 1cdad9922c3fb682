#include "base/control_group.hpp"

#include <cmath>
#include <filesystem>
#include <fstream>
#include <map>
#include <random>

#include "harness.hpp"

namespace fmm::test {
namespace {

using Files = std::map<std::string, std::string>;

void expectLimits(const Files& files, double cores, double bytes) {
  namespace fs = std::filesystem;
  const std::string root = (fs::temp_directory_path() / ("groups-" + std::to_string(std::random_device()()))).string();
  for (const auto& [path, text] : files) {
    fs::create_directories(fs::path(root + path).parent_path());
    std::ofstream(root + path, std::ios::binary) << text << '\n';
  }
  const GroupLimits limits = readGroupLimits(root);
  fs::remove_all(root);
  expect(limits.cores == cores, "the cores are " + std::to_string(limits.cores));
  expect(limits.bytes == bytes, "the bytes are " + std::to_string(limits.bytes));
}

Files with(Files files, const Files& changes) {
  for (const auto& [path, text] : changes) files[path] = text;
  return files;
}

Files firstVersion() {
  return {
      {"/proc/self/cgroup", "5:cpuset:/other\n4:memory:/jobs/a:b\n3:cpu,cpuacct:/batch/one\n1:name=systemd:/\n0::/"},
      {"/proc/self/mountinfo",
       "32 23 0:29 / /sys/fs/cgroup rw - tmpfs tmpfs rw,mode=755\n"
       "33 32 0:30 / /sys/fs/cgroup/cpuset rw - cgroup cgroup rw,cpuset\n"
       "34 32 0:31 / /sys/fs/cgroup/cpu,cpuacct rw shared:9 master:2 - cgroup cgroup rw,cpu,cpuacct\n"
       "35 32 0:32 / /mnt/my\\040memory rw - cgroup none rw,memory"},
      {"/sys/fs/cgroup/cpuset/cpu.cfs_quota_us", "1000"},
      {"/sys/fs/cgroup/cpuset/cpu.cfs_period_us", "100000"},
      {"/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "-1"},
      {"/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000"},
      {"/sys/fs/cgroup/cpu,cpuacct/batch/one/cpu.cfs_quota_us", "250000"},
      {"/sys/fs/cgroup/cpu,cpuacct/batch/one/cpu.cfs_period_us", "100000"},
      {"/mnt/my memory/memory.limit_in_bytes", "9223372036854771712"},
      {"/mnt/my memory/jobs/a:b/memory.limit_in_bytes", "5000000000"},
      {"/mnt/my memory/jobs/sibling/memory.limit_in_bytes", "1000"}};
}

Files secondVersion() {
  return {{"/proc/self/cgroup", "0::/pods/one"},
          {"/proc/self/mountinfo", "30 23 0:26 / /groups rw shared:4 - cgroup2 cgroup2 rw,nsdelegate"},
          {"/groups/pods/cpu.max", "max 100000"},
          {"/groups/pods/memory.max", "max"},
          {"/groups/pods/one/cpu.max", "350000 100000"},
          {"/groups/pods/one/memory.max", "7000"}};
}

const Test firstOwn("control groups: version 1 is read at the process's own path",
                    [] { expectLimits(firstVersion(), 3, 5e9); });

const Test firstAncestors("control groups: an ancestor in version 1 binds, if it counts its children", [] {
  const Files files = with(firstVersion(), {{"/sys/fs/cgroup/cpu,cpuacct/batch/cpu.cfs_quota_us", "20000"},
                                            {"/sys/fs/cgroup/cpu,cpuacct/batch/cpu.cfs_period_us", "10000"},
                                            {"/mnt/my memory/jobs/memory.limit_in_bytes", "4000"}});
  expectLimits(files, 2, 4000);
  expectLimits(with(files, {{"/mnt/my memory/jobs/memory.use_hierarchy", "0"},
                            {"/mnt/my memory/jobs/a:b/memory.use_hierarchy", "0"}}),
               2, 5e9);
});

const Test container("control groups: a container's mount starts at its own group", [] {
  expectLimits({{"/proc/self/cgroup", "4:memory:/docker/abc/inner"},
                {"/proc/self/mountinfo",
                 "35 32 0:32 /docker/ab /elsewhere ro - cgroup cgroup rw,memory\n"
                 "36 32 0:32 /docker/abc /mine ro - cgroup cgroup rw,memory"},
                {"/elsewhere/memory.limit_in_bytes", "10"},
                {"/mine/memory.limit_in_bytes", "9000"},
                {"/mine/inner/memory.limit_in_bytes", "8000"},
                {"/mine/docker/abc/memory.limit_in_bytes", "20"}},
               INFINITY, 8000);
});

const Test second("control groups: version 2 is read with its ancestors", [] {
  expectLimits(secondVersion(), 4, 7000);
  expectLimits(with(secondVersion(), {{"/groups/pods/cpu.max", "50000 100000"}, {"/groups/memory.max", "6000"}}), 1,
               6000);
});

const Test mixed("control groups: the two versions can each have a controller", [] {
  expectLimits(with(secondVersion(), {{"/proc/self/cgroup", "4:memory:/old\n0::/pods/one"},
                                      {"/proc/self/mountinfo",
                                       "30 23 0:26 / /groups rw - cgroup2 cgroup2 rw\n"
                                       "31 23 0:27 / /memory rw - cgroup cgroup rw,memory"},
                                      {"/groups/pods/one/memory.max", "max"},
                                      {"/memory/old/memory.limit_in_bytes", "3000"}}),
               4, 3000);
});

const Test hidden("control groups: without /proc the usual folders are read", [] {
  expectLimits({{"/sys/fs/cgroup/cpu.max", "200000 100000"}, {"/sys/fs/cgroup/memory/memory.limit_in_bytes", "500"}}, 2,
               500);
});

const Test none("control groups: missing, garbled and foreign ones set no limit", [] {
  expectLimits({}, INFINITY, INFINITY);
  expectLimits({{"/proc/self/cgroup", "\n::\n0::x"}, {"/proc/self/mountinfo", "\n-\n1 2 3 \\ \\0 - cgroup2"}}, INFINITY,
               INFINITY);
  expectLimits(with(secondVersion(), {{"/proc/self/cgroup", "0::/../outside"}, {"/groups/memory.max", "10"}}), INFINITY,
               INFINITY);
});

}  // namespace
}  // namespace fmm::test
