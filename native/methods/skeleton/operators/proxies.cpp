#include "methods/skeleton/operators/proxies.hpp"

#include "base/sampling.hpp"

namespace fmm {
namespace {

/// Only this many shells are near enough for a proxy's exact place to matter.
constexpr size_t nearShells = 5;
constexpr int descents = 3;
/// A box with at most that many points is taken whole, up to a limit.
constexpr size_t sparse = 12, mostStrays = 64;

}  // namespace

Proxies::Proxies(Job& job, const Tree& tree, const Lists& lists, const Skeletons& others, BoxIndex box, bool rich)
    : tree_(tree),
      others_(others),
      salt_(box),
      close_(job.budget()),
      shellBoxes_(job.budget()),
      slots_(job.budget()),
      origins_(job.budget()) {
  UWXLists found;
  std::vector<Lists::Cousin> cousins;
  std::vector<BoxIndex> separated;
  size_t remoteness = 0;
  for (BoxIndex b = box; b != 0; b = tree.boxes[b].parent) {
    lists.findUWX(b, found, others.side);
    lists.findCousins(tree.boxes[b].parent, cousins, others.side);
    separated = found.x;
    for (const Lists::Cousin cousin : cousins) {
      if ((stepToOctant(tree.boxes[b].octant) - cousin.place).isWellSeparated()) separated.push_back(cousin.box);
    }
    if (b == box && rich) {
      for (const BoxIndex u : found.u) {
        const bool stray = (tree.boxes[u].*others.side).size() <= sparse && strays_ + sparse <= mostStrays;
        stray ? addStrays(tree.boxes[u], 0) : addClose(tree.cubes[box], tree.boxes[u].*others.side, true);
      }
      for (const BoxIndex w : found.w) addShell({&w, 1}, 0);
    }
    if (b == box && !rich) {
      // Their own candidates stand for these boxes exactly, and include their extreme points.
      for (const BoxIndex v : separated) addClose(tree.cubes[box], others.candidates(tree, v), false);
    } else {
      addShell(separated, remoteness);
      remoteness += separated.empty() ? 0 : 1;
    }
  }
}

void Proxies::addClose(const Cube& cube, Range places, bool rich) {
  const size_t dim = others_.set.coordinates.planes();
  for (uint32_t place = places.begin; place < places.end; ++place) {
    const uint32_t slot = others_.slots[place];
    double squaredGap = rich ? 1e-3 : 0;
    for (size_t axis = 0; axis < dim; ++axis) {
      const double offset = cube.centre[axis].offsetOf(others_.set.coordinates[axis][slot]) / cube.width;
      const double gap = std::max(0.0, std::abs(offset) - 0.5);
      squaredGap += gap * gap;
    }
    // The chance goes with the room around a point, so that a dense cluster does not take every draw.
    double room = 1 / static_cast<double>(places.size());
    const bool isEnd = place == places.begin || place + 1 == places.end, isPlainPoint = place < others_.set.slots();
    if (isPlainPoint && dim == 1) {
      const double* x = others_.set.coordinates[0] + slot;
      room = isEnd ? 1 : std::max(room / 4, std::abs(x[1] - x[-1]) / 2 / cube.width);
    }
    const double score = std::max(1e-30, room * (rich ? 1 / squaredGap : 1 / (squaredGap * squaredGap)));
    close_.push_back({slot, others_.weights[place], score, fixedUniform(place, salt_) / score});
  }
}

void Proxies::limit(size_t count) {
  if (close_.size() <= count) return;
  const auto last = close_.begin() + static_cast<ptrdiff_t>(count);
  std::nth_element(close_.begin(), last, close_.end(), comesFirst);
  close_ = Array<Close>(close_.begin(), last, close_.get_allocator());
}

void Proxies::addShell(std::span<const BoxIndex> boxes, size_t remoteness) {
  const auto first = static_cast<uint32_t>(shellBoxes_.size());
  size_t points = 0;
  for (const BoxIndex box : boxes) points += (tree_.boxes[shellBoxes_.emplace_back(box)].*others_.side).size();
  if (remoteness < nearShells) {
    for (const BoxIndex box : boxes) addStrays(tree_.boxes[box], tree_.dim == 1 ? descents : 0);
  }
  if (points > 0) shells_.push_back({{first, static_cast<uint32_t>(shellBoxes_.size())}, points, remoteness});
}

/// Where points are few and far between, none tells about the next, and a sample would miss some.
void Proxies::addStrays(const Box& box, int descentsLeft) {
  const Range points = box.*others_.side;
  if (points.size() > sparse) {
    for (BoxIndex c = box.children.begin; descentsLeft > 0 && c < box.children.end; ++c)
      addStrays(tree_.boxes[c], descentsLeft - 1);
    return;
  }
  for (uint32_t slot = points.begin; slot < points.end && strays_ < mostStrays; ++slot, ++strays_) {
    close_.push_back({slot, others_.weights[slot], 1e300, 0});
  }
}

/// Every box has the same chance, and so has each of its children and theirs, however few points they hold.
void Proxies::drawFromShell(size_t index, size_t samples) {
  const Shell& shell = shells_[index];
  const uint64_t salt = (salt_ * 31 + index) * 31 + draws();
  for (size_t i = 0; i < samples; ++i) {
    double odds = 1, position = (static_cast<double>(i) + fixedUniform(i, salt)) / static_cast<double>(samples);
    const auto pick = [&](size_t choices) {
      position *= static_cast<double>(choices);
      odds *= static_cast<double>(choices);
      const size_t choice = std::min(static_cast<size_t>(position), choices - 1);
      position -= static_cast<double>(choice);
      return choice;
    };
    const Box* box = &tree_.boxes[shellBoxes_[shell.boxes.begin + pick(shell.boxes.size())]];
    for (int descent = 0; descent < descents && !box->isLeaf(); ++descent) {
      std::array<const Box*, 8> occupied{};
      size_t count = 0;
      for (const Box& child : std::span(tree_.boxes).subspan(box->children.begin, box->children.size())) {
        if (!(child.*others_.side).empty()) occupied[count++] = &child;
      }
      box = occupied[pick(count)];
    }
    const Range points = box->*others_.side;
    slots_.push_back(points.begin + std::min(static_cast<uint32_t>(position * points.size()), points.size() - 1));
    // A stray point counts as much as any other proxy, since a hundred targets can include it.
    origins_.push_back({close_.size() + index, std::max(odds * points.size(), static_cast<double>(shell.points))});
  }
}

/// A periodic kernel is singular between the two ends of the domain. The first check looks at the very ends, and if
/// it fails, the next draws close in on them geometrically.
void Proxies::drawNearEnds(size_t index, size_t samples) {
  const Shell& shell = shells_[index];
  for (const BoxIndex box : std::span(shellBoxes_).subspan(shell.boxes.begin, shell.boxes.size())) {
    const Range points = tree_.boxes[box].*others_.side;
    if (points.begin > 0 && points.end < others_.set.slots()) continue;
    for (size_t i = 0; i < samples; ++i) {
      const double along =
          draws() == 1 ? 0 : (static_cast<double>(i) + fixedUniform(draws(), salt_)) / static_cast<double>(samples);
      const uint32_t depth = std::min(static_cast<uint32_t>(std::pow(points.size(), along)), points.size()) - 1;
      slots_.push_back(points.begin == 0 ? depth : points.end - 1 - depth);
      origins_.push_back({close_.size() + index, static_cast<double>(shell.points)});
    }
  }
}

void Proxies::draw(size_t count) {
  const size_t taken = draws_.back().closeTaken,
               closeCount = std::min(count / 2 + (draws() == 0 ? strays_ : 0), close_.size() - taken);
  const auto first = close_.begin() + static_cast<ptrdiff_t>(taken), last = first + static_cast<ptrdiff_t>(closeCount);
  std::nth_element(first, last, close_.end(), comesFirst);
  for (size_t i = taken; i < taken + closeCount; ++i) {
    slots_.push_back(close_[i].slot);
    origins_.push_back({i, 0});
  }

  // Each shell is about twice as far away as the last, so that fewer functions span the kernel there.
  const auto shareOf = [](size_t remoteness) { return 1 / static_cast<double>((remoteness + 2) * (remoteness + 2)); };
  double totalShare = 0;
  for (size_t r = 0; !shells_.empty() && r <= shells_.back().remoteness; ++r) totalShare += shareOf(r);
  for (size_t s = 0; s < shells_.size(); ++s) {
    const double share =
        static_cast<double>(count - std::min(count / 2, closeCount)) * shareOf(shells_[s].remoteness) / totalShare;
    // Both sides of the box are seen at every distance, and in the nearer shells each direction.
    const size_t fewest = shells_[s].remoteness < nearShells ? 3 * others_.set.coordinates.planes()
                          : draws() == 0                     ? 2
                                                             : 1;
    const size_t wanted =
        std::max(static_cast<size_t>(std::ceil(share)), std::min<size_t>(fewest, shells_[s].boxes.size()));
    drawFromShell(s, std::min(wanted, 4 * shells_[s].points));
    if (draws() > 0) drawNearEnds(s, draws() == 1 ? 1 : count / 4);
  }
  draws_.push_back({slots_.size(), taken + closeCount, last == close_.end() ? infinity : last->priority});
}

void Proxies::weigh(size_t first, size_t last, std::vector<double>& weights) const {
  const auto origins = std::span(origins_).subspan(startOf(first), startOf(last) - startOf(first));
  std::vector<double> samples(shells_.size());
  for (const Origin origin : origins) {
    if (origin.index >= close_.size()) ++samples[origin.index - close_.size()];
  }
  weights.clear();
  for (const Origin origin : origins) {
    if (origin.index >= close_.size()) {
      weights.push_back(std::sqrt(origin.points / samples[origin.index - close_.size()]));
      continue;
    }
    const Close& point = close_[origin.index];
    const double before = draws_[first].threshold * point.score,
                 after = std::min(1.0, draws_[last].threshold * point.score);
    weights.push_back(point.weight * (after > before ? std::sqrt((1 - before) / (after - before)) : 1));
  }
}

}  // namespace fmm
