// The weights with which a point is spread over the nodes around it along one axis: Kaiser's window.
#pragma once

#include <array>
#include <vector>

namespace fmm {

struct MeshWindow {
  static constexpr int widest = 16;

  /// It covers `width` nodes.
  explicit MeshWindow(int width);

  /// Its Fourier transform, at so many radians a node.
  double transform(double wavenumber) const;

  int width;
  double sharpness;
  /// Of a point at u, the first node is ⌈u - width/2⌉, and t = 2·(first - u) + width - 1 lies between -1 and 1. These
  /// are the weights of that node and the next ones, and their derivatives by u, by falling power of t.
  std::vector<std::array<double, widest>> values, slopes;
};

}  // namespace fmm
