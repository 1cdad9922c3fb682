#include "fit/lumps.hpp"

namespace fmm::fit {
namespace {

/// A mean differs from the value at its centre by the signal's curvature, whose variance is a fourth difference of φ.
/// Over the mean's noise, that grows with about the fifth power of the size. The blur is the size at which it is 1.
double blurOf(const Profile& profile, double squaredSize, double noise) {
  const std::array squares{squaredSize / 9, 4 * squaredSize / 9};
  std::array<double, 2> values{};
  profile.sample(squares, values.data());
  const double curvature = std::max(1.5 * profile.atZero - 2 * values[0] + 0.5 * values[1], 1e-15 * profile.atZero);
  // A node that is wider than the kernel reaches is no stand-in for its sites, however noisy they are.
  const bool isBlurred = curvature < noise && values[1] > 0.5 * profile.atZero;
  return isBlurred ? squaredSize * std::pow(noise / curvature, 0.4) : 0;
}

}  // namespace

Array<Lump> lumpsOfNodes(Job& job, const Profile& profile, const Sites& sites) {
  const PointTree& tree = sites.tree;
  Array<Lump> lumps(tree.size(), job.budget());
  // Parents first, so that the reverse order has children first.
  Array<uint32_t> order(job.budget());
  order.reserve(tree.size());
  if (tree.root != PointTree::noNode) order.push_back(tree.root);
  for (size_t next = 0; next < order.size(); ++next) {
    if (next % pointsPerTask == 0) job.checkpoint();
    std::ranges::copy_if(tree.nodes[order[next]].children, std::back_inserter(order),
                         [](uint32_t child) { return child != PointTree::noNode; });
  }
  for (size_t next = order.size(); next-- > 0;) {
    if (next % pointsPerTask == 0) job.checkpoint();
    const uint32_t node = order[next];
    const auto half = [&](int which) {
      const uint32_t child = tree.nodes[node].children[which], slot = tree.slotsOfChild(node, which).begin;
      return child == PointTree::noNode ? NoisyPoint{tree.points[slot], sites.noise[slot]} : NoisyPoint(lumps[child]);
    };
    const NoisyPoint a = half(0), b = half(1);
    const double noise = noiseOfMean(a.noise, b.noise);
    // An exact value stays where it is: the mean of two would be no exact value anywhere.
    const double shareOfB = noise > 0 ? noise / b.noise : a.noise > 0 ? 1 : 0;
    lumps[node] = {{a.at + shareOfB * (b.at - a.at), noise}, blurOf(profile, tree.nodes[node].squaredSize, noise)};
    const uint32_t representative = tree.nodes[node].representative;
    if (sites.noise[representative] == 0) lumps[node].at = tree.points[representative];
  }
  return lumps;
}

Covering::Covering(const Sites& sites, std::span<const Lump> lumps, const Extent& region)
    : sites_(sites), lumps_(lumps), region_(region) {
  add(sites.tree.root, 0);
}

double Covering::rankOf(uint32_t node) const {
  const PointTree::Node& box = sites_.tree.nodes[node];
  const double gap = std::max(box.extent.squaredDistanceTo(region_), lumps_[node].blur);
  return box.squaredSize / gap / (power_ == 2 ? gap : 1);
}

void Covering::rankBy(int power) {
  power_ = power;
  for (auto& [rank, node] : whole_) rank = rankOf(node);
  std::ranges::make_heap(whole_);
}

void Covering::add(uint32_t node, uint32_t slot) {
  if (node == PointTree::noNode) return single_.push_back(slot);
  whole_.emplace_back(rankOf(node), node);
  std::ranges::push_heap(whole_);
}

bool Covering::resolve(size_t most) {
  for (rankBy(1); !isExact() && whole_.front().first > 1; halveFirst()) {
    if (size() >= most) return false;
  }
  return true;
}

void Covering::refineTo(size_t count) {
  // Near sites screen far ones, so they get half of the new lumps. The other half goes to all distances alike: the
  // error of a lump that is never halved would not show as a change.
  for (const auto& [power, end] : {std::pair{1, (size() + count) / 2}, std::pair{2, count}}) {
    for (rankBy(power); !isExact() && size() < end;) halveFirst();
  }
}

void Covering::halveFirst() {
  std::ranges::pop_heap(whole_);
  const uint32_t node = whole_.back().second;
  whole_.pop_back();
  for (int half = 0; half < 2; ++half)
    add(sites_.tree.nodes[node].children[half], sites_.tree.slotsOfChild(node, half).begin);
}

std::vector<NoisyPoint> Covering::points() const {
  std::vector<NoisyPoint> points;
  points.reserve(size());
  for (const uint32_t slot : single_) points.push_back({sites_.tree.points[slot], sites_.noise[slot]});
  for (const auto& [apparentSize, node] : whole_) points.push_back(lumps_[node]);
  return points;
}

}  // namespace fmm::fit
