// With A = L·Lᵀ, every term of the variance is a product of L⁻¹k and the columns of L⁻¹P.
#include "fit/local_kriging.hpp"

#include "base/task_checkpoint.hpp"

namespace fmm::fit {

TrendPrecision::TrendPrecision(size_t terms, const std::function<double(size_t, size_t)>& entry) : terms_(terms) {
  for (size_t i = 0; i < terms; ++i) {
    for (size_t j = 0; j <= i; ++j) {
      double rest = entry(i, j);
      for (size_t k = 0; k < j; ++k) rest -= factor_[i][k] * factor_[j][k];
      factor_[i][j] = j < i ? rest / factor_[j][j] : std::sqrt(rest);
    }
  }
}

double TrendPrecision::varianceOf(std::array<double, Monomials::most> u) const {
  double sum = 0;
  for (size_t i = 0; i < terms_; ++i) {
    for (size_t k = 0; k < i; ++k) u[i] -= factor_[i][k] * u[k];
    u[i] /= factor_[i][i];
    sum += u[i] * u[i];
  }
  return std::isnan(sum) ? infinity : sum;
}

std::vector<Variance> krigeLocally(Job& job, const Profile& profile, const std::vector<NoisyPoint>& points,
                                   const Monomials& monomials, const TrendPrecision* trend,
                                   std::span<const Vector> targets) {
  constexpr size_t height = Cholesky::stripRows;
  DenseSystem system(job, profile, points, {monomials.dim, -1, {}, 1});
  if (!system.factor(Cholesky::one)) profile.refuseAsIndefinite();
  const size_t count = points.size(), terms = monomials.count();

  std::vector<double> whitened(system.cholesky().paddedSize() * height), strip(whitened.size());
  for (size_t j = 0; j < count; ++j) monomials.evaluate(points[j].at, &whitened[j * height]);
  system.cholesky().solveLower(whitened.data());
  const TrendPrecision own(terms, [&](size_t a, size_t b) {
    double sum = 0;
    for (size_t j = 0; j < count; ++j) sum += whitened[j * height + a] * whitened[j * height + b];
    return sum;
  });

  std::vector<Variance> variances;
  std::vector<double> squares(count * height);
  for (size_t first = 0; first < targets.size(); first += height) {
    const size_t rows = std::min(height, targets.size() - first);
    for (size_t j = 0; j < count; ++j) {
      for (size_t i = 0; i < rows; ++i) squares[j * height + i] = (targets[first + i] - points[j].at).square();
    }
    profile.sample(squares, strip.data());
    system.cholesky().solveLower(strip.data());

    double explained[height]{}, overlaps[Monomials::most][height]{};
    for (size_t j = 0; j < count; ++j) {
      const double* const column = &strip[j * height];
      for (size_t i = 0; i < height; ++i) explained[i] += column[i] * column[i];
      for (size_t k = 0; k < terms; ++k) {
        for (size_t i = 0; i < height; ++i) overlaps[k][i] += column[i] * whitened[j * height + k];
      }
    }
    for (size_t i = 0; i < rows; ++i) {
      std::array<double, Monomials::most> u{};
      monomials.evaluate(targets[first + i], u.data());
      for (size_t k = 0; k < terms; ++k) u[k] -= overlaps[k][i];
      variances.push_back({std::max(0.0, profile.atZero - explained[i]), (trend ? *trend : own).varianceOf(u)});
    }
    checkpointInTask();
  }
  return variances;
}

}  // namespace fmm::fit
