#include "methods/harmonic/m2l/dense.hpp"

#include <numbers>

namespace fmm {
namespace {

/// Iₙᵐ at a step that is turned into the plane y = 0, where it is real. It stands at cosineIndex(n, m), for any sign of
/// m.
std::vector<double> irregularAt(Step step, int degree) {
  const auto [x, y, z] = step.along();
  const double square = x * x + y * y + z * z, flat = std::hypot(x, y) / square, height = std::abs(z) / square;
  std::vector<double> values(termCount(3, degree));
  for (int m = 0; m <= degree; ++m) {
    double value = legendreStep(m, m).a * std::pow(flat, m) / std::sqrt(m > 0 ? 2 * square : square), previous = 0;
    for (int n = m; n <= degree; ++n) {
      values[cosineIndex(n, m)] = value;
      values[cosineIndex(n, -m)] = m % 2 == 0 ? value : -value;
      const auto [a, b] = legendreStep(n + 1, m);
      previous = std::exchange(value, a * height * value - b * previous / square);
    }
  }
  return values;
}

void fill(Job& job, const PascalTriangle& pascal, MatrixView matrix, Step step, int part, int degree) {
  const std::vector<double> irregular = irregularAt(step, 2 * degree);
  double* entry = matrix.data;
  for (int k = 0; k <= degree; ++k) {
    job.checkpoint();
    for (int l = part; l <= k; ++l) {
      for (int n = 0; n <= degree; ++n) {
        for (int m = part; m <= n; ++m) {
          const auto term = [&](int sum) {
            return std::sqrt(pascal[n + k + sum][n + m] * pascal[n + k - sum][n - m]) *
                   irregular[cosineIndex(n + k, sum)];
          };
          // The terms l and -l make one real function. Schmidt's functions have a factor √2 unless m = 0.
          const double both = (part == 0 ? 1 : -1) * term(m + l) + (l % 2 == 0 ? 1 : -1) * term(m - l);
          *entry++ =
              (k % 2 == 0 ? both : -both) / ((m == 0 ? std::numbers::sqrt2 : 1) * (l == 0 ? std::numbers::sqrt2 : 1));
        }
      }
    }
  }
}

}  // namespace

DenseRepresentation::DenseRepresentation(Job& job, HarmonicRepresentation harmonic)
    : HarmonicRepresentation(std::move(harmonic)) {
  const HarmonicTables& highest = tables(0);
  std::vector<Step> examples(highest.m2l.size());
  forEachCousinStep(3, [&](Step step) {
    if (step.isWellSeparated()) examples[highest.headings[step].translation] = step;
  });
  for (size_t i = 0; i < 2 * examples.size(); ++i) {
    const size_t size = countOf(static_cast<int>(i % 2), highest.m2l[i / 2].degree);
    matrices_.push_back({entries_.emplace_back(size * size, job.budget()).data(), size, size, size});
  }
  const PascalTriangle pascal = pascalTriangle(4 * highest.order);
  job.forEach(matrices_.size(), [&](size_t i) {
    fill(job, pascal, matrices_[i], examples[i / 2], static_cast<int>(i % 2), highest.m2l[i / 2].degree);
  });
}

MatrixView DenseRepresentation::matrix(size_t table, int part, int degree) const {
  MatrixView block = matrices_[2 * table + part];
  block.rows = block.cols = countOf(part, degree);
  return block;
}

double DenseRepresentation::flops(int level, Step step) const {
  const int degree = tables(level).m2l[tables(level).headings[step].translation].degree;
  return 2 * (std::pow(countOf(0, degree), 2) + std::pow(countOf(1, degree), 2)) + 8.0 * termCount(3, degree);
}

std::unique_ptr<Translator> DenseRepresentation::m2lTranslator(const std::shared_ptr<Budget>& budget) const {
  return withActiveIsa([&]<Isa isa>() { return makeDenseTranslator<isa>(*this, budget); });
}

}  // namespace fmm
