// Per-point data as a structure of arrays: one plane of numbers for each coordinate, strength or field component.
#pragma once

#include <algorithm>
#include <cstdint>

#include "base/memory.hpp"

namespace fmm {

/// The indices begin <= i < end.
struct Range {
  uint32_t begin, end;
  uint32_t size() const { return end - begin; }
  bool empty() const { return begin == end; }
};

template <class T>
struct PlaneView {
  T* data;
  size_t stride;

  T* operator[](size_t plane) const { return data + plane * stride; }
  /// The planes from this one on.
  PlaneView from(size_t plane) const { return {(*this)[plane], stride}; }
  /// The same planes from this point on.
  PlaneView skip(size_t points) const { return {data + points, stride}; }
  operator PlaneView<const T>() const { return {data, stride}; }
};
using ReadPlanes = PlaneView<const double>;
using WritePlanes = PlaneView<double>;

class Planes {
 public:
  /// Vector loads may run this far past a plane's last point.
  static constexpr size_t overrun = 32;

  Planes(const std::shared_ptr<Budget>& budget, size_t planes, size_t points)
      : points_(points),
        // An odd number of cache lines, so that the planes fall into different cache sets.
        stride_(((points + overrun + 7) / 8 | 1) * 8),
        values_(planes * stride_, budget) {
    for (size_t plane = 0; plane < planes; ++plane) std::fill((*this)[plane] + points, (*this)[plane] + stride_, 0.0);
  }

  size_t points() const { return points_; }
  size_t planes() const { return values_.size() / stride_; }
  double* operator[](size_t plane) { return values_.data() + plane * stride_; }
  const double* operator[](size_t plane) const { return values_.data() + plane * stride_; }
  WritePlanes view() { return {values_.data(), stride_}; }
  ReadPlanes view() const { return {values_.data(), stride_}; }

  void fillWithZeros() { std::ranges::fill(values_, 0.0); }

 private:
  size_t points_, stride_;
  Array<double> values_;
};

}  // namespace fmm
