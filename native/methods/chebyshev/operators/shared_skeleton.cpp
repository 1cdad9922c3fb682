// Sample sizes and cut-offs are estimates by judgement. Too small a one costs another attempt, since errorOf() checks
// each operator on fresh points.
#include "methods/chebyshev/operators/shared_skeleton.hpp"

#include <numeric>

#include "base/norm.hpp"
#include "methods/chebyshev/operators/tensor.hpp"

namespace fmm {
namespace {

/// One column for each y and component.
Dense entries(Job& job, const BoxPair& pair, std::span<const BoxPoint> xs, std::span<const BoxPoint> ys) {
  Dense values(job, xs.size(), pair.components * ys.size());
  for (size_t j = 0; j < ys.size(); ++j) {
    job.checkpoint();
    pair.fill(xs, ys.subspan(j, 1), values.view().column(pair.components * j));
  }
  return values;
}

/// Points of a box, half of them pushed towards the other box, where the kernel varies most.
std::vector<BoxPoint> candidates(const BoxPair& pair, size_t count, uint64_t salt) {
  std::vector<BoxPoint> points = pair.scatter(count, salt);
  for (size_t i = 0; i < count; i += 2) {
    for (int axis = 0; axis < pair.dim && pair.shape[axis] > 0; ++axis)
      points[i][axis] = (points[i][axis] + 1) * (points[i][axis] + 1) / 2 - 1;
  }
  return points;
}

struct Skeleton {
  /// The rows I: a component at a point each.
  std::vector<std::pair<BoxPoint, size_t>> rows;
  /// J.
  std::vector<BoxPoint> points;
  /// Of K(I, ·) on the sample, with J as its pivots.
  DenseQr qr;
};

std::optional<Skeleton> pickSkeleton(Job& job, const BoxPair& pair, SkeletonGoal goal) {
  const size_t n = goal.degree + 1, fullRank = Tensor::cellsIn(pair.dim, n), face = fullRank / n;
  const double nearness = 4.5 / (pair.shape[0] + pair.shape[1] / 3.0);
  const auto first = static_cast<size_t>(goal.thoroughness * (24 + nearness * static_cast<double>(face)));
  // A far higher rank than the degree suggests is the mark of a kink.
  for (size_t count = first; 2 * count < 5 * first || count < 200; count += count / 2) {
    const std::vector<BoxPoint> xs = candidates(pair, count, 1), ys = candidates(pair, count, 2);
    const Dense sample = entries(job, pair, ys, xs);
    if (!sample.isFinite()) return std::nullopt;
    // A sample shows the true rank only if it is a good deal larger.
    const size_t tooMany = count * 2 / 5;
    const DenseQr ofRows(
        job, sample,
        {.absolute = goal.pickingError * static_cast<double>(count), .maxRank = std::min(fullRank, tooMany)});
    if (ofRows.pivots.size() == tooMany) continue;

    Dense block(job, count, ofRows.pivots.size());
    for (size_t i = 0; i < block.cols; ++i)
      std::copy_n(sample.view().column(ofRows.pivots[i]), count, block.view().column(i));
    Skeleton skeleton{{}, {}, DenseQr(job, block.transposed(), {})};
    for (const uint32_t row : ofRows.pivots)
      skeleton.rows.emplace_back(xs[row / pair.components], row % pair.components);
    for (const uint32_t column : skeleton.qr.pivots) skeleton.points.push_back(ys[column]);
    return skeleton;
  }
  return std::nullopt;
}

/// The terms that a tensor of this degree holds, apart from its far corners.
std::vector<Terms::Powers> termsWithin(int dim, int degree) {
  const Terms& all = Terms::in(dim);
  std::vector<Terms::Powers> terms;
  for (const Terms::Powers term :
       std::span(all.powers).first(all.countUpTo(std::min(degree * 9 / 8 + 1, all.maxDegree)))) {
    if (std::ranges::max(term) <= degree) terms.push_back(term);
  }
  return terms;
}

/// One column for the series of each K(i, ·).
Dense expandRows(Job& job, const BoxPair& pair, const Skeleton& skeleton, size_t n,
                 std::span<const Terms::Powers> terms) {
  const std::vector<BoxPoint> nodes = BoxPair::nodes(pair.dim, n);
  std::vector<double> weights(terms.size());
  std::ranges::transform(terms, weights.begin(), LowRank::weightOf);
  Dense series(job, terms.size(), skeleton.rows.size());
  Tensor tensor(pair.dim, job.budget());
  tensor.reset(n);
  for (size_t j = 0; j < series.cols; ++j) {
    const auto& [point, component] = skeleton.rows[j];
    std::copy_n(entries(job, pair, nodes, {&point, 1}).view().column(component), nodes.size(), tensor.cells().begin());
    tensor.transform(AxisMap::interpolation(n), false);
    for (size_t i = 0; i < terms.size(); ++i) series(i, j) = weights[i] * tensor.cells()[Terms::cellOf(terms[i], n)];
  }
  return series;
}

/// Leaves out the terms that add less than `error` in all. By symmetry, each matters as much on the way in as out.
void trimTerms(LowRank& form, double error) {
  const size_t count = form.terms.size();
  std::vector<double> squares(count);
  for (size_t first = 0; first < form.out.values.size(); first += count) {
    for (size_t i = 0; i < count; ++i) squares[i] += std::pow(form.out.values[first + i] / error, 2);
  }
  std::vector<size_t> kept(count);
  std::iota(kept.begin(), kept.end(), 0);
  std::ranges::stable_sort(kept, std::greater(), [&](size_t i) { return squares[i]; });
  for (double lost = 0; !kept.empty() && (lost += squares[kept.back()]) < 0.5;) kept.pop_back();
  std::ranges::sort(kept);

  form.in = form.in.someRows(kept, count);
  form.out = form.out.someRows(kept, count);
  for (size_t i = 0; i < kept.size(); ++i) form.terms[i] = form.terms[kept[i]];
  form.terms.resize(kept.size());
}

/// One row for each point.
Dense valuesOfTerms(Job& job, std::span<const Terms::Powers> terms, std::span<const BoxPoint> points) {
  Dense values(job, points.size(), terms.size());
  for (size_t i = 0; i < points.size(); ++i) {
    // As in weightOf(), each factor but T₀ is scaled by √2.
    std::array<std::array<double, 64>, 3> t{};
    for (size_t axis = 0; axis < t.size(); ++axis) {
      t[axis] = {std::numbers::sqrt2, std::numbers::sqrt2 * points[i][axis]};
      for (size_t k = 2; k < t[axis].size(); ++k) t[axis][k] = 2 * points[i][axis] * t[axis][k - 1] - t[axis][k - 2];
      t[axis][0] = 1;
    }
    for (size_t j = 0; j < terms.size(); ++j) values(i, j) = t[0][terms[j][0]] * t[1][terms[j][1]] * t[2][terms[j][2]];
  }
  return values;
}

}  // namespace

double LowRank::weightOf(Terms::Powers powers) {
  constexpr double byZeros[] = {std::numbers::sqrt2 / 4, 0.5, std::numbers::sqrt2 / 2, 1};
  return byZeros[std::ranges::count(powers, 0)];
}

std::optional<LowRank> skeletonise(Job& job, const BoxPair& pair, SkeletonGoal goal) {
  const std::optional<Skeleton> skeleton = pickSkeleton(job, pair, goal);
  if (!skeleton) return std::nullopt;
  if (skeleton->points.empty()) return LowRank{{}, Dense(job, 0, 0), Dense(job, 0, 0)};
  const std::vector<Terms::Powers> terms = termsWithin(pair.dim, goal.degree);
  const Dense series = expandRows(job, pair, *skeleton, goal.degree + 1, terms);
  Dense between = entries(job, pair, skeleton->points, skeleton->points);
  if (!series.isFinite() || !between.isFinite()) return std::nullopt;

  // L(y) = G·Qᵀ·t(y), with orthonormal Q. Then the kernel is t(x)ᵀ·Q·core·Qᵀ·t(y), with core = Gᵀ·K(J, J)·G.
  // The components of a column are neighbours, so a change of shape stacks them or sets them side by side.
  const DenseQr basis(job, series, {});
  const Dense g = skeleton->qr.solve(basis.r.transposed());
  const size_t parts = pair.components, points = g.rows, size = g.cols;
  Dense core =
      g.transposed() * (std::move(between).reshaped(parts * points, points) * g).reshaped(points, parts * size);
  if (!core.isFinite()) return std::nullopt;

  // Interpolating on both sides magnifies errors, so the skeleton is generous. The core shows what is really needed.
  const DenseQr trimmed(job, std::move(core).reshaped(parts * size, size).transposed(),
                        {.absolute = goal.trimmingError});
  const size_t rank = trimmed.q.cols;
  LowRank form{terms, basis.q * trimmed.q,
               (basis.q * trimmed.r.transposed().reshaped(size, parts * rank)).reshaped(parts * terms.size(), rank)};
  trimTerms(form, goal.trimmingError);
  return form;
}

double errorOf(Job& job, const LowRank& form, const BoxPair& pair) {
  constexpr size_t count = 64;
  const std::vector<BoxPoint> xs = pair.scatter(count, 3), ys = pair.scatter(count, 4);
  const size_t parts = pair.components, rank = form.in.cols;
  const Dense left = (valuesOfTerms(job, form.terms, xs) * Dense(form.out).reshaped(form.terms.size(), parts * rank))
                         .reshaped(parts * count, rank);
  const Dense product = left * (valuesOfTerms(job, form.terms, ys) * form.in).transposed();
  Dense misses = entries(job, pair, xs, ys);
  for (size_t i = 0; i < product.values.size(); ++i) misses.values[i] -= product.values[i];
  return normOf(misses.values) / count;
}

}  // namespace fmm
