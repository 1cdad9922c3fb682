// Steps between boxes of one level, and tables with an entry for each.
#pragma once

#include <algorithm>
#include <array>
#include <compare>
#include <cstdint>
#include <cstdlib>
#include <map>

namespace fmm {

/// The children of neighbours are at most this far apart along each axis.
inline constexpr int longestCousinStep = 3;

/// From one box to another of its level, in box widths: the transfer vector. Axes beyond the dimension hold 0.
struct Step {
  Step() = default;
  constexpr Step(int32_t x, int32_t y, int32_t z) : Step(x, y, z, x + side * (y + side * z)) {}

  constexpr std::array<int32_t, 3> along() const { return {x, y, z}; }
  constexpr int32_t operator[](size_t axis) const { return along()[axis]; }
  constexpr Step operator+(Step b) const { return {x + b.x, y + b.y, z + b.z, place + b.place}; }
  constexpr Step operator-(Step b) const { return {x - b.x, y - b.y, z - b.z, place - b.place}; }
  constexpr auto operator<=>(const Step&) const = default;  // NOLINT(modernize-use-nullptr): its 0 is no pointer.

  constexpr double squaredLength() const { return 1.0 * x * x + 1.0 * y * y + 1.0 * z * z; }
  /// Whether the boxes do not touch, so that expansions can serve between them.
  constexpr bool isWellSeparated() const {
    return std::max({static_cast<uint32_t>(x + 1), static_cast<uint32_t>(y + 1), static_cast<uint32_t>(z + 1)}) > 2;
  }
  /// Its lengths along the axes, longest first. Steps of one shape differ by a symmetry of the cube.
  Step shape() const {
    const int32_t a = std::abs(x), b = std::abs(y), c = std::abs(z);
    const int32_t longest = std::max({a, b, c}), shortest = std::min({a, b, c});
    return {longest, a ^ b ^ c ^ longest ^ shortest, shortest};
  }

  static constexpr uint32_t side = 2 * longestCousinStep + 1;

  int32_t x, y, z;
  /// From the middle of a ByStep to this step. It adds as steps do, so the hot loops never have to compute it.
  uint32_t place;

 private:
  constexpr Step(int32_t x, int32_t y, int32_t z, uint32_t place) : x(x), y(y), z(z), place(place) {}
};

/// From a parent's first child to the one in this octant.
inline const Step& stepToOctant(int octant) {
  static constexpr Step steps[] = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {1, 1, 0},
                                   {0, 0, 1}, {1, 0, 1}, {0, 1, 1}, {1, 1, 1}};
  return steps[octant];
}

/// From a parent's centre to a child's, in halves of the child's width: ±1 along each axis.
inline Step diagonalOfOctant(int octant, int dim) {
  return stepToOctant(octant) - stepToOctant(((1 << dim) - 1) ^ octant);
}

/// Calls `visit(step)` for each step between cousins.
template <class Visit>
constexpr void forEachCousinStep(int dim, Visit visit) {
  const auto most = [&](int axis) { return axis < dim ? longestCousinStep : 0; };
  for (int z = -most(2); z <= most(2); ++z) {
    for (int y = -most(1); y <= most(1); ++y) {
      for (int x = -most(0); x <= most(0); ++x) visit(Step{x, y, z});
    }
  }
}

/// One value for each step between cousins.
template <class T>
struct ByStep {
  static constexpr uint32_t size = Step::side * Step::side * Step::side;

  constexpr T& operator[](const Step& step) { return values[size / 2 + step.place]; }
  constexpr const T& operator[](const Step& step) const { return at(step.place); }
  constexpr const T& at(uint32_t place) const { return values[size / 2 + place]; }

  std::array<T, size> values{};
};

/// One value for each shape of step, however long. Those that were never set are T{}.
template <class T>
class ByShape {
 public:
  T& operator[](Step shape) { return shape.x < side ? short_[placeOf(shape)] : long_[shape]; }
  T at(Step shape) const {
    if (shape.x < side) return short_[placeOf(shape)];
    const auto found = long_.find(shape);
    return found == long_.end() ? T{} : found->second;
  }

  /// Calls `visit(shape, value)` for each that was set.
  template <class Visit>
  void forEach(Visit visit) const {
    for (int place = 0; place < side * side * side; ++place) {
      if (short_[place] != T{}) visit(Step{place / side / side, place / side % side, place % side}, short_[place]);
    }
    for (const auto& [shape, value] : long_) visit(shape, value);
  }

 private:
  /// Nearly all steps are shorter than this, and are found without a search.
  static constexpr int side = 6;
  static int placeOf(Step shape) { return (shape.x * side + shape.y) * side + shape.z; }

  std::array<T, side * side * side> short_{};
  std::map<Step, T> long_;
};

}  // namespace fmm
