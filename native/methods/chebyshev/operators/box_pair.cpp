#include "methods/chebyshev/operators/box_pair.hpp"

#include "base/norm.hpp"
#include "base/sampling.hpp"
#include "linalg/chebyshev_series.hpp"
#include "linalg/matrix_product.hpp"
#include "methods/chebyshev/operators/tensor.hpp"
#include "pairs/radial_table.hpp"

namespace fmm {

std::pair<double, double> BoxPair::distances() const {
  std::array<double, 3> least{}, greatest{};
  for (int axis = 0; axis < dim; ++axis) {
    least[axis] = std::max(shape[axis] - 1, 0);
    greatest[axis] = shape[axis] + 1.0;
  }
  return {width * normOf(least), width * normOf(greatest)};
}

void BoxPair::takeOffConstant() {
  if (!kernel.table) return;
  const RadialFunction& function = kernel.table->function;
  const auto [nearest, farthest] = distances();
  const double value = function.valueAt(distance());
  // A rise is slow to sample, above all across many pieces, so it must gain a digit.
  if (function.piecesIn(nearest, farthest).size() <= 4 &&
      10 * function.steepest(nearest, farthest) * width < std::abs(value))
    constant = value;
}

double BoxPair::noiseOfRise() const {
  if (constant == 0) return 0;
  const auto [nearest, farthest] = distances();
  return unitRoundoff * kernel.table->function.steepest(nearest, farthest) * farthest;
}

void BoxPair::fill(std::span<const BoxPoint> xs, std::span<const BoxPoint> ys, double* values) const {
  std::vector<double> squares(xs.size());
  const double unit = width * width / 4;
  for (const BoxPoint& y : ys) {
    const BoxPoint centre{2.0 * shape[0] + y[0], 2.0 * shape[1] + y[1], 2.0 * shape[2] + y[2]};
    for (size_t i = 0; i < xs.size(); ++i) {
      const double a = centre[0] + xs[i][0], b = centre[1] + xs[i][1], c = centre[2] + xs[i][2];
      squares[i] = unit * (a * a + b * b + c * c);
    }
    if (constant == 0) {
      kernel.sample(squares, values);
    } else {
      const double middle = distance();
      for (size_t i = 0; i < xs.size(); ++i) values[i] = kernel.table->function.rise(middle, std::sqrt(squares[i]));
    }
    values += components * xs.size();
  }
}

std::vector<double> BoxPair::spectrum() const {
  const size_t n = Terms::in(dim).maxDegree + 8, lines = Tensor::cellsIn(dim, 3);
  std::vector<double> values(n * components * lines), series(values.size());
  std::vector<Norm> norms(n);
  for (int axis = 0; axis < dim; ++axis) {
    std::vector<BoxPoint> xs(n), ys(lines);
    for (size_t i = 0; i < n; ++i) xs[i][axis] = chebyshevNode(i, n);
    // Across the line, x + y runs from -2 to 2, and is seldom at those ends.
    std::vector<double> weights(lines, 1);
    for (size_t line = 0; line < lines; ++line) {
      for (size_t a = 0, digits = line; a < static_cast<size_t>(dim); ++a, digits /= 3) {
        const bool along = a == static_cast<size_t>(axis);
        ys[line][a] = (static_cast<double>(digits % 3) - 1) * (along ? 1 : 2);
        weights[line] *= digits % 3 == 1 ? 0.8 : 0.1;
      }
    }
    fill(xs, ys, values.data());
    const size_t columns = components * lines;
    multiplyMatrices(AxisMap::interpolation(n).view(n, false), {values.data(), n, columns, n},
                     {series.data(), n, columns, n});
    for (size_t column = 0; column < columns; ++column) {
      const double weight = std::sqrt(weights[column / components] / dim);
      for (size_t k = 0; k < n; ++k) norms[k].add(weight * series[column * n + k]);
    }
  }
  std::vector<double> sizes(n);
  std::ranges::transform(norms, sizes.begin(), &Norm::value);
  return sizes;
}

std::array<double, 2> BoxPair::farSizes() const {
  // The outer half of the diagonal, which covers this share of a width at least with each step.
  constexpr size_t count = 9;
  const double stride = std::sqrt(dim) / (count - 1);
  std::vector<BoxPoint> xs(count);
  for (size_t i = 0; i < count; ++i) std::fill_n(xs[i].begin(), dim, 2.0 * static_cast<double>(i) / (count - 1));
  const BoxPoint centre{};
  std::vector<double> values(count * components);
  fill(xs, {&centre, 1}, values.data());
  // The outermost half of those, since a steep kernel is far larger even at the centre.
  Norm size, change;
  for (size_t i = 0; i < values.size(); ++i) {
    if (i % count <= count / 2) continue;
    size.add(values[i] / 2);
    change.add((values[i] - values[i - 1]) / stride / 2);
  }
  return {size.value(), change.value()};
}

std::vector<BoxPoint> BoxPair::scatter(size_t count, uint64_t salt) const {
  std::vector<BoxPoint> points(count);
  for (size_t i = 0; i < count; ++i) {
    for (int axis = 0; axis < dim; ++axis)
      points[i][axis] = std::cos(std::numbers::pi * fixedUniform(3 * i + axis, salt));
  }
  return points;
}

std::vector<BoxPoint> BoxPair::nodes(int dim, size_t n) {
  std::vector<double> line(n);
  for (size_t i = 0; i < n; ++i) line[i] = chebyshevNode(i, n);
  std::vector<BoxPoint> points(Tensor::cellsIn(dim, n));
  for (size_t cell = 0; cell < points.size(); ++cell) {
    for (size_t axis = 0, digits = cell; axis < static_cast<size_t>(dim); ++axis, digits /= n)
      points[cell][axis] = line[digits % n];
  }
  return points;
}

int degreeAbove(std::span<const double> spectrum, double limit) {
  size_t degree = spectrum.empty() ? 0 : spectrum.size() - 1;
  while (degree > 0 && spectrum[degree] <= limit) --degree;
  return static_cast<int>(degree);
}

}  // namespace fmm
