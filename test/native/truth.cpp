#include "truth.hpp"

#include <cmath>

namespace fmm::test {
namespace {

using Real = long double;

/// ∂^axes of r^power·Πd[factors], by the product rule. A power of 0 with no factors stands for log r.
Real derivative(const Real* d, Real r, int power, std::vector<int> factors, std::vector<int> axes) {
  if (axes.empty()) {
    Real value = power == 0 ? std::log(r) : std::pow(r, power);
    for (const int factor : factors) value *= d[factor];
    return value;
  }
  const int axis = axes.back();
  axes.pop_back();
  Real sum = 0;
  for (size_t i = 0; i < factors.size(); ++i) {
    std::vector<int> others = factors;
    others.erase(others.begin() + static_cast<ptrdiff_t>(i));
    if (factors[i] == axis) sum += derivative(d, r, power, others, axes);
  }
  factors.push_back(axis);
  return sum + (power == 0 ? 1 : power) * derivative(d, r, power - 2, factors, axes);
}

std::vector<std::vector<int>> axesOfFields(Quantities q) {
  std::vector<std::vector<int>> all;
  if (q.lowest == 0) all.emplace_back();
  for (int a = 0; a < q.dim && q.highest >= 1; ++a) all.push_back({a});
  for (int a = 0; a < q.dim && q.highest >= 2; ++a) {
    for (int b = a; b < q.dim; ++b) all.push_back({a, b});
  }
  return all;
}

}  // namespace

Scene::Scene(Quantities quantities, const Cube& sourceBox, size_t sourceCount, const Cube& targetBox,
             size_t targetCount)
    : quantities(quantities),
      sources(job.budget(), quantities.dim, sourceCount),
      strengths(job.budget(), quantities.strengths(), sourceCount),
      targets(job.budget(), quantities.dim, targetCount),
      fields(job.budget(), quantities.fields(), targetCount) {
  std::mt19937_64 random(sourceCount);
  const auto fill = [&](double* plane, size_t count, double centre, double width) {
    for (size_t i = 0; i < count; ++i)
      plane[i] = centre + width * (static_cast<double>(random() >> 11) * 0x1p-53 - 0.5);
  };
  for (int axis = 0; axis < quantities.dim; ++axis) {
    fill(sources[axis], sourceCount, sourceBox.centre[axis].high, sourceBox.width);
    fill(targets[axis], targetCount, targetBox.centre[axis].high, targetBox.width);
  }
  for (size_t s = 0; s < strengths.planes(); ++s) fill(strengths[s], sourceCount, 0, s == 0 ? 2 : sourceBox.width);
  for (size_t f = 0; f < fields.planes(); ++f) fill(fields[f], targetCount, 0, 0);
}

double Scene::takeError() {
  const int dim = quantities.dim, power = dim == 3 ? -1 : 0;
  const auto axesByField = axesOfFields(quantities);
  double worst = 0;
  for (size_t f = 0; f < axesByField.size(); ++f) {
    for (size_t i = 0; i < targets.points(); ++i) {
      Real sum = 0, magnitude = 0;
      for (size_t j = 0; j < sources.points(); ++j) {
        Real d[3]{};
        for (int axis = 0; axis < dim; ++axis) d[axis] = Real{targets[axis][i]} - sources[axis][j];
        const Real r = std::sqrt(d[0] * d[0] + d[1] * d[1] + d[2] * d[2]);
        for (int s = 0; r > 0 && s < quantities.strengths(); ++s) {
          std::vector<int> axes = axesByField[f];
          if (s > 0) axes.push_back(s - 1);
          sum += (s > 0 ? -1 : 1) * strengths[s][j] * derivative(d, r, power, {}, axes);
          // The size that such a derivative has in a typical direction.
          const auto order = static_cast<int>(axes.size());
          magnitude += std::abs(strengths[s][j]) * std::tgamma(order + 1) * std::pow(r, power - order);
        }
      }
      const auto error = static_cast<double>(std::abs(std::exchange(fields[f][i], 0) - sum) / magnitude);
      worst = std::isnan(error) ? HUGE_VAL : std::max(worst, error);
    }
  }
  return worst;
}

std::vector<Quantities> allQuantities(int dim) {
  std::vector<Quantities> all;
  for (int highest = 0; highest <= 2; ++highest)
    all.insert(all.end(), {{dim, 0, highest, false}, {dim, 0, highest, true}});
  if (dim < 3) all.push_back({dim, 1, 1, false});
  return all;
}

}  // namespace fmm::test
