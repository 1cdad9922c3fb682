// 100 is the size of the sample for which the tolerance is promised. The other counts, and the thresholds of isLocal(),
// are chosen by judgement, to keep the audit cheap beside the sum.
#include "accuracy/sites.hpp"

#include "base/norm.hpp"
#include "base/precision.hpp"
#include "base/sampling.hpp"

namespace fmm {
namespace {

/// A target with this many times the root mean square of a sample of 100 holds a quarter of its squared norm: 5²/100.
constexpr double loud = 5;

/// The box on `level` that holds the slot, or its leaf if that comes first.
BoxIndex boxOf(const Tree& tree, uint32_t slot, size_t level) {
  BoxIndex box = 0;
  while (tree.boxes[box].level < level && !tree.boxes[box].isLeaf()) box = tree.childWith(box, &Box::targets, slot);
  return box;
}

/// A target, after the square of its distance from the centre of a box, in the box's widths.
using Exposure = std::pair<double, uint32_t>;

/// Among some of the box's targets, the farthest from its centre.
Exposure mostExposedIn(const Tree& tree, const PointSet& targets, BoxIndex box) {
  constexpr size_t candidates = 128;
  const Range range = tree.boxes[box].targets;
  const size_t tries = std::min<size_t>(candidates, range.size());
  Exposure farthest{-1, 0};
  for (size_t k = 0; k < tries; ++k) {
    const auto slot = range.begin + static_cast<uint32_t>(k * (range.size() - 1) / std::max<size_t>(tries - 1, 1));
    const double square = squareOfOffset(tree.cubes[box], targets.coordinates.view(), slot, tree.dim);
    if (square > farthest.first) farthest = {square, slot};
  }
  return farthest;
}

uint32_t cornerOf(const Tree& tree, const PointSet& targets, BoxIndex box) {
  return mostExposedIn(tree, targets, box).second;
}

std::vector<uint32_t> exposedSlots(const Tree& tree, const PointSet& targets, size_t count) {
  std::vector<uint32_t> slots = typicalSlots(targets, count, 1);
  for (size_t i = 0; i < slots.size(); ++i) {
    // By turns, the leaf and the two boxes above it.
    const size_t leafLevel = tree.boxes[boxOf(tree, slots[i], tree.levels.size())].level;
    slots[i] = cornerOf(tree, targets, boxOf(tree, slots[i], leafLevel - std::min(i % 3, leafLevel)));
  }
  return slots;
}

double largestAt(std::span<const Reading> readings, ReadPlanes fields, uint32_t slot) {
  double size = 0;
  for (const Reading& reading : readings) size = std::max(size, std::abs(reading.at(fields, slot)));
  return size;
}

/// From each sample, the target with the largest field, if that is at least half of the sample's norm.
std::vector<uint32_t> leadersOf(const AuditSites& sites, std::span<const Reading> readings, ReadPlanes fields) {
  std::vector<uint32_t> leaders;
  const auto sizeAt = [&](uint32_t slot) { return largestAt(readings, fields, slot); };
  for (const auto& hundred : sites.hundreds) {
    const uint32_t leader = std::ranges::max(hundred, {}, sizeAt);
    // A sample without any field may just have lost it to a cut-off.
    const double norm = sizeOver(readings, fields, hundred) * std::sqrt(hundred.size());
    if (2 * sizeAt(leader) >= norm) leaders.push_back(leader);
  }
  return leaders;
}

}  // namespace

std::vector<uint32_t> typicalSlots(const PointSet& targets, size_t count, uint64_t salt) {
  std::vector<uint32_t> slots(std::min(count, targets.callerCount()));
  for (size_t i = 0; i < slots.size(); ++i)
    slots[i] = targets.slotOf[sampleIndex(i, slots.size(), targets.callerCount(), salt)];
  return slots;
}

double sizeOver(std::span<const Reading> readings, ReadPlanes fields, std::span<const uint32_t> slots) {
  Norm size;
  for (const uint32_t slot : slots) {
    for (const Reading& reading : readings) size.add(reading.at(fields, slot));
  }
  return size.value() / std::sqrt(static_cast<double>(slots.size()));
}

AuditSites::AuditSites(std::vector<uint32_t> typical, size_t slots)
    : probes(std::move(typical)), typicalProbes(probes.size()), slots(slots) {}

AuditSites::AuditSites(std::vector<uint32_t> typical, const PointSet& targets)
    : AuditSites(std::move(typical), targets.slots()) {
  for (uint64_t salt = 2; salt < 6; ++salt) hundreds.push_back(typicalSlots(targets, 100, salt));
}

AuditSites::AuditSites(const Tree& tree, const PointSet& targets, size_t count)
    : AuditSites(typicalSlots(targets, count / 2, 0), targets) {
  for (const uint32_t slot : exposedSlots(tree, targets, count / 2)) probes.push_back(slot);
  exposedProbes = probes.size() - typicalProbes;
}

void AuditSites::addSharpest(const Tree& tree, const PointSet& targets, size_t count) {
  std::vector<Exposure> corners;
  for (const uint32_t slot : typicalSlots(targets, std::min(32 * count, slots / 64), 9))
    corners.push_back(mostExposedIn(tree, targets, boxOf(tree, slot, tree.levels.size())));
  std::ranges::sort(corners, std::greater());
  corners.erase(std::unique(corners.begin(), corners.end()), corners.end());
  sharpProbes = std::min(count, corners.size());
  for (const Exposure& corner : std::span(corners).first(sharpProbes)) probes.push_back(corner.second);
}

double AuditSites::faintestSize(std::span<const Reading> readings, ReadPlanes fields) const {
  double faintest = hundreds.empty() ? 0 : infinity;
  for (const auto& hundred : hundreds) faintest = std::min(faintest, sizeOver(readings, fields, hundred));
  return faintest;
}

bool AuditSites::isLocal(const Readout& readout, ReadPlanes fields) const {
  return std::ranges::any_of(readout, [&](const std::vector<Reading>& readings) {
    const auto isSteep = [&](const std::vector<uint32_t>& hundred) {
      const double faint = sizeOver(readings, fields, hundred) / 10;
      const auto isFaint = [&](uint32_t slot) { return largestAt(readings, fields, slot) <= faint; };
      return 2 * std::ranges::count_if(hundred, isFaint) > std::ssize(hundred);
    };
    return !readings.empty() && 2 * std::ranges::count_if(hundreds, isSteep) >= std::ssize(hundreds);
  });
}

void AuditSites::sampleFaintTargets(const PointSet& targets) {
  if (targets.callerCount() <= 100) return;
  hundreds.clear();
  for (size_t i = 0; i < faintSamples; ++i) hundreds.push_back(typicalSlots(targets, faintSampleSize, 10 + i));
}

void AuditSites::addOutposts(const Tree& tree, const PointSet& targets, size_t count) {
  for (int axis = 0; axis < tree.dim; ++axis) {
    const double* const x = targets.coordinates[axis];
    const auto [lowest, highest] = std::minmax_element(x, x + slots);
    probes.insert(probes.end(), {static_cast<uint32_t>(lowest - x), static_cast<uint32_t>(highest - x)});
  }
  // Boxes stand level by level. Where a level has too many, those with the fewest targets are the likeliest to be
  // missed.
  std::vector<BoxIndex> boxes;
  for (int level = std::min(2, tree.depth()); level <= tree.depth() && count > 0; ++level) {
    boxes.clear();
    for (BoxIndex box = tree.levels[level].begin; box < tree.levels[level].end; ++box) {
      if (!tree.boxes[box].targets.empty()) boxes.push_back(box);
    }
    std::ranges::stable_sort(boxes, {}, [&](BoxIndex box) { return tree.boxes[box].targets.size(); });
    for (size_t i = 0; i < boxes.size() && count > 0; ++i, --count) probes.push_back(cornerOf(tree, targets, boxes[i]));
  }
}

void AuditSites::dropRepeats() {
  const auto added = probes.begin() + static_cast<ptrdiff_t>(typicalProbes + exposedProbes + sharpProbes);
  std::sort(added, probes.end());
  probes.erase(std::unique(added, probes.end()), probes.end());
}

void AuditSites::addLoudest(Job& job, const Readout& readout, ReadPlanes fields) {
  constexpr std::array<size_t, 12> ranks{0, 1, 2, 3, 4, 5, 6, 7, 10, 15, 22, 33};
  for (const std::vector<Reading>& readings : readout) {
    if (readings.empty()) continue;
    std::vector<std::pair<double, uint32_t>> loudest;
    double threshold = loud * faintestSize(readings, fields);
    for (uint32_t slot = 0; slot < slots; ++slot) {
      if (slot % (1 << 16) == 0) job.checkpoint();
      const double size = largestAt(readings, fields, slot);
      if (size <= threshold) continue;
      const std::pair entry{size, slot};
      loudest.insert(std::ranges::upper_bound(loudest, entry, std::greater()), entry);
      if (loudest.size() > ranks.back() + 1) loudest.pop_back();
      if (loudest.size() > ranks.back()) threshold = loudest.back().first;
    }
    for (const size_t rank : ranks) {
      if (rank < loudest.size()) probes.push_back(loudest[rank].second);
    }
    for (const uint32_t leader : leadersOf(*this, readings, fields)) probes.push_back(leader);
  }
}

}  // namespace fmm
