#include "fit/dense_system.hpp"

namespace fmm::fit {

DenseSystem::DenseSystem(Job& job, const Profile& profile, std::vector<NoisyPoint> points, const Monomials& monomials)
    : profile_(profile),
      points_(std::move(points)),
      references_(monomials.count()),
      // A strip reads whole vectors of rows.
      lagrange_(job, points_.size() + Cholesky::stripRows, references_),
      coupling_(job, lagrange_.rows, references_),
      cholesky_(job, points_.size() - references_) {
  if (references_ == 0) return;
  std::ranges::fill(lagrange_.values, 0.0);
  for (size_t a = 0; a < points_.size(); ++a) monomials.evaluate(points_[a].at, &lagrange_(a, 0), lagrange_.rows);
  std::vector<double> squares(coupling_.rows);
  for (size_t k = 0; k < references_; ++k) pivotOn(lagrange_.view(), k, k);
  for (size_t k = 0; k < references_; ++k) {
    for (size_t a = 0; a < points_.size(); ++a) squares[a] = (points_[a].at - points_[k].at).square();
    profile.sample(squares, &coupling_(0, k));
    coupling_(k, k) += points_[k].noise;
    for (size_t a = references_; a < points_.size(); ++a) {
      for (size_t l = 0; l < references_; ++l) coupling_(a, k) -= 0.5 * lagrange_(a, l) * coupling_(l, k);
    }
  }
}

void DenseSystem::fillStrip(double jitter, size_t first, size_t rows, double* strip) const {
  constexpr size_t height = Cholesky::stripRows;
  const size_t top = references_ + first;
  std::array<Vector, height> own{};
  for (size_t i = 0; i < height; ++i) own[i] = points_[top + std::min(i, rows - 1)].at;
  for (size_t j = 0; j < first + rows; ++j) {
    const size_t b = references_ + j;
    std::array<double, height> squares{};
    for (size_t i = 0; i < height; ++i) squares[i] = (own[i] - points_[b].at).square();
    double* const column = strip + j * height;
    profile_.sample(squares, column);
    for (size_t k = 0; k < references_; ++k) {
      const double *const lambda = lagrange_.view().column(k), *const g = coupling_.view().column(k);
      for (size_t i = 0; i < height; ++i) column[i] -= lambda[top + i] * g[b] + g[top + i] * lambda[b];
    }
    if (j < first) continue;
    double terms = std::abs(profile_.atZero);
    for (size_t k = 0; k < references_; ++k) terms += 2 * std::abs(lagrange_(b, k) * coupling_(b, k));
    column[j - first] += points_[b].noise + jitter * terms;
  }
}

bool DenseSystem::factor(Cholesky::Threads threads, std::span<const double> jitters) {
  return std::ranges::any_of(jitters, [&](double jitter) {
    return cholesky_.factor([&](size_t first, size_t rows, double* strip) { fillStrip(jitter, first, rows, strip); },
                            threads);
  });
}

void DenseSystem::solve(std::span<double> values) const {
  std::vector<double> reduced(cholesky_.paddedSize());
  for (size_t a = references_; a < values.size(); ++a) {
    for (size_t k = 0; k < references_; ++k) values[a] -= lagrange_(a, k) * values[k];
    reduced[a - references_] = values[a];
  }
  cholesky_.solve(reduced);
  std::fill_n(values.begin(), references_, 0.0);
  for (size_t a = references_; a < values.size(); ++a) {
    values[a] = reduced[a - references_];
    for (size_t k = 0; k < references_; ++k) values[k] -= lagrange_(a, k) * values[a];
  }
}

}  // namespace fmm::fit
