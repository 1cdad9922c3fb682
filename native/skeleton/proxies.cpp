#include "skeleton/proxies.hpp"

#include <limits>

#include "base/sampling.hpp"

namespace fmm {

Proxies::Proxies(const Tree& tree, const Lists& lists, const Skeletons& others, BoxIndex box, bool rich)
    : tree_(tree), others_(others), salt_(box) {
  Lists::Uneven uneven;
  std::vector<Lists::Cousin> cousins;
  std::vector<BoxIndex> separated;
  for (BoxIndex b = box; b != 0; b = tree.boxes[b].parent) {
    lists.findUneven(b, uneven, others.side);
    lists.findCousins(tree.boxes[b].parent, cousins, others.side);
    separated = uneven.x;
    for (const Lists::Cousin cousin : cousins) {
      if (wellSeparated[offsetOfOctant(tree.boxes[b].octant) - cousin.place]) separated.push_back(cousin.box);
    }
    if (b == box && rich) {
      for (const BoxIndex u : uneven.u) addClose(tree.cubes[box], tree.boxes[u].*others.side, true);
      for (const BoxIndex w : uneven.w) addShell({&w, 1});
    }
    if (b == box && !rich) {
      // Their own candidates stand for these boxes exactly, and include their extreme points.
      for (const BoxIndex v : separated) addClose(tree.cubes[box], others.candidates(tree, v), false);
    } else {
      addShell(separated);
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
    const double score = std::max(1e-30, rich ? 1 / squaredGap : 1 / (squaredGap * squaredGap));
    close_.push_back({slot, others_.weights[place], score, fixedUniform(place, salt_) / score});
  }
}

void Proxies::addShell(std::span<const BoxIndex> boxes) {
  const auto first = static_cast<uint32_t>(shellBoxes_.size());
  size_t points = 0;
  for (const BoxIndex box : boxes) points += (tree_.boxes[shellBoxes_.emplace_back(box)].*others_.side).size();
  if (points > 0) shells_.push_back({{first, static_cast<uint32_t>(shellBoxes_.size())}, points});
}

/// Every box has the same chance, and so has each of its children and theirs, however few points they hold.
void Proxies::drawFromShell(size_t index, size_t samples) {
  constexpr int descents = 3;
  const Shell& shell = shells_[index];
  const uint64_t salt = (salt_ * 31 + index) * 31 + draws();
  const double shift = fixedUniform(samples, salt);
  for (size_t i = 0; i < samples; ++i) {
    double odds = 1, position = (static_cast<double>(i) + shift) / static_cast<double>(samples);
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
    // Irregular within the last box, or equal steps could fall in with an oscillation of the kernel.
    const Range points = box->*others_.side;
    slots_.push_back(points.begin + static_cast<uint32_t>(fixedUniform(i, salt) * points.size()));
    // A stray point counts as much as any other proxy, since a hundred targets can include it.
    origins_.push_back({close_.size() + index, std::max(odds * points.size(), static_cast<double>(shell.points))});
  }
}

void Proxies::draw(size_t count) {
  const size_t taken = draws_.back().closeTaken, closeCount = std::min(count / 2, close_.size() - taken);
  const auto first = close_.begin() + static_cast<ptrdiff_t>(taken), last = first + static_cast<ptrdiff_t>(closeCount);
  std::nth_element(first, last, close_.end(), [](const Close& a, const Close& b) { return a.priority < b.priority; });
  for (size_t i = taken; i < taken + closeCount; ++i) {
    slots_.push_back(close_[i].slot);
    origins_.push_back({i, 0});
  }

  // Each shell is about twice as far away as the last, so that fewer functions span the kernel there.
  const auto shareOf = [](size_t shell) { return 1 / static_cast<double>((shell + 2) * (shell + 2)); };
  double totalShare = 0;
  for (size_t s = 0; s < shells_.size(); ++s) totalShare += shareOf(s);
  for (size_t s = 0; s < shells_.size(); ++s) {
    const double share = static_cast<double>(count - closeCount) * shareOf(s) / totalShare;
    // Both sides of the box are seen at every distance, and in the nearer shells each direction.
    const size_t fewest = s < 5 ? 3 * others_.set.coordinates.planes() : draws() == 0 ? 2 : 1;
    const size_t wanted =
        std::max(static_cast<size_t>(std::ceil(share)), std::min<size_t>(fewest, shells_[s].boxes.size()));
    drawFromShell(s, std::min(wanted, 4 * shells_[s].points));
  }
  draws_.push_back({slots_.size(), taken + closeCount,
                    last == close_.end() ? std::numeric_limits<double>::infinity() : last->priority});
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
