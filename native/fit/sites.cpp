#include "fit/sites.hpp"

#include "base/error.hpp"

namespace fmm::fit {

Sites::Sites(Job& job, const Profile& profile, const Data& data)
    : tree(job, tabulated(job, data.points.size(), [&](uint32_t i) { return profile.pointOf(data.points, i); })),
      noise(job.budget()),
      members_(job.budget()),
      starts_(job.budget()) {
  mergeTwins(job);
  noise = tabulated(job, size(), [&](uint32_t slot) {
    double merged = data.smoothingAt(members(slot)[0]);
    for (const uint32_t index : members(slot).subspan(1)) merged = noiseOfMean(merged, data.smoothingAt(index));
    return merged;
  });
}

void Sites::mergeTwins(Job& job) {
  members_ = std::move(tree.indices);
  starts_.reserve(size() + 1);
  for (uint32_t slot = 0; slot <= size(); ++slot) {
    if (slot == 0 || slot == size() || tree.points[slot] != tree.points[slot - 1]) starts_.push_back(slot);
  }
  if (starts_.size() > size()) return;

  const size_t distinct = starts_.size() - 1;
  tree.nodes = Array<PointTree::Node>(job.budget());
  tree = PointTree(job, tabulated(job, distinct, [&](uint32_t run) { return tree.points[starts_[run]]; }));
  Array<uint32_t> regrouped(members_.size(), job.budget()), starts(distinct + 1, 0, job.budget());
  for (size_t slot = 0; slot < distinct; ++slot)
    starts[slot + 1] = starts[slot] + static_cast<uint32_t>(members(tree.indices[slot]).size());
  forEachIndex(job, distinct, [&](uint32_t slot) {
    const std::span run(&regrouped[starts[slot]], starts[slot + 1] - starts[slot]);
    std::ranges::copy(members(tree.indices[slot]), run.begin());
    std::ranges::sort(run);
  });
  members_ = std::move(regrouped);
  starts_ = std::move(starts);
}

Numbers Sites::meansOf(Job& job, const Data& data, ReadNumbers values) const {
  Numbers means(size(), job.budget());
  for (size_t slot = 0; slot < size(); ++slot) {
    if (slot % pointsPerTask == 0) job.checkpoint();
    const auto indices = members(slot);
    const uint32_t surest = std::ranges::min(indices, {}, [&](uint32_t index) { return data.smoothingAt(index); });
    means[slot] = values[surest];
    for (const uint32_t index : indices) {
      const double difference = values[index] - values[surest];
      if (difference == 0) continue;
      if (data.smoothingAt(index) == 0) {
        throw Error(Failure::outOfRange,
                    "points[" + std::to_string(surest) + "] and points[" + std::to_string(index) +
                        "] are the same point with different values, so no function passes through both. Remove one, "
                        "or give a smoothing above 0.");
      }
      means[slot] += difference * (noise[slot] / data.smoothingAt(index));
    }
  }
  return means;
}

Cloud Sites::cloud(Job& job, const Cloud& points) const {
  const auto dim = static_cast<size_t>(points.dim);
  Numbers numbers(size() * dim, job.budget());
  forEachIndex(job, size(),
               [&](uint32_t slot) { std::copy_n(&points.values[members(slot)[0] * dim], dim, &numbers[slot * dim]); });
  return {job, numbers, points.dim, points.name};
}

}  // namespace fmm::fit
