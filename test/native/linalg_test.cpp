#include <cmath>
#include <numeric>
#include <random>

#include "base/error.hpp"
#include "harness.hpp"
#include "linalg/block_matrix.hpp"
#include "linalg/interpolative.hpp"
#include "linalg/matrix_product.hpp"
#include "linalg/pivoted_qr.hpp"

namespace fmm::test {
namespace {

/// A matrix at an odd address, with NaN in the gaps between its columns.
struct Sample {
  Sample(size_t rows, size_t cols, const std::function<double(double, double)>& entry)
      : storage(1 + (rows + 3) * cols, NAN), view{storage.data() + 1, rows, cols, rows + 3} {
    for (size_t j = 0; j < cols; ++j) {
      for (size_t i = 0; i < rows; ++i) {
        view(i, j) = entry(static_cast<double>(i), static_cast<double>(j));
        norm = std::hypot(norm, view(i, j));
      }
    }
  }

  double allowed(Truncation truncation) const { return std::max(truncation.absolute, truncation.relative * norm); }
  double rounding() const { return 1e-14 * norm; }

  std::vector<double> storage;
  MatrixView view;
  double norm = 0;
};

double noise(double /*i*/, double /*j*/) {
  static std::mt19937_64 engine(1);
  return static_cast<double>(engine() >> 11) * 0x1p-52 - 1;
}

Sample cauchy(size_t rows, size_t cols, double scale = 1) {
  return {rows, cols, [=](double i, double j) { return scale / (1.01 + i / rows - j / cols); }};
}

/// Pivoting leaves it in order, and its coefficients then grow like (1 + cosine)^size.
Sample kahan(size_t size, double cosine) {
  return {size, size, [=](double i, double j) {
            return std::pow(1 - cosine * cosine, i / 2) * std::pow(1 - 1e-7, j) * (i == j ? 1 : i < j ? -cosine : 0);
          }};
}

void expectPermutation(const std::vector<uint32_t>& order, size_t count) {
  std::vector<uint32_t> identity(count);
  std::iota(identity.begin(), identity.end(), 0);
  expect(std::ranges::is_permutation(order, identity), "the order is a permutation");
}

struct Outcome {
  size_t rank;
  double error;
};

Outcome checkQr(const Sample& sample, Truncation truncation) {
  Job job(1, 0);
  const MatrixView a = sample.view;
  auto [rank, order, qValues, rValues, residual] = pivotedQr(job, a, truncation);
  const MatrixView q{qValues.data(), a.rows, rank, a.rows}, r{rValues.data(), rank, a.cols, rank};
  expectPermutation(order, a.cols);
  for (size_t k = 0; k < rank; ++k) {
    expect(r(k, k) > 0 && (k == 0 || r(k, k) <= r(k - 1, k - 1) * (1 + 1e-6)), "the diagonal is positive and falls");
    for (size_t l = 0; l <= k; ++l) {
      const double product = std::inner_product(q.column(k), q.column(k) + a.rows, q.column(l), 0.0);
      expectAtMost(std::abs(product - (k == l)), 1e-14, "the loss of orthogonality");
      expect(l == k || r(k, l) == 0, "R is triangular");
    }
  }
  double error = 0, lastRow = 0;
  for (size_t j = 0; j < a.cols; ++j) {
    if (rank > 0) lastRow = std::hypot(lastRow, r(rank - 1, j));
    for (size_t i = 0; i < a.rows; ++i) {
      double difference = a(i, order[j]);
      for (size_t k = 0; k < rank; ++k) difference -= q(i, k) * r(k, j);
      error = std::hypot(error, difference);
    }
  }
  expectAtMost(std::abs(error - residual), 1e-6 * error + sample.rounding(), "the error of the stated residual");
  if (rank < truncation.maxRank) expectAtMost(residual, sample.allowed(truncation), "the residual");
  if (rank > 0) expectAtMost(sample.allowed(truncation), std::hypot(residual, lastRow), "what a lower rank may leave");
  return {rank, error};
}

Outcome checkInterpolative(const Sample& sample, Truncation truncation) {
  Job job(1, 0);
  const MatrixView a = sample.view;
  const auto [rank, order, coefficients] = interpolativeDecomposition(job, a, truncation);
  expectPermutation(order, a.cols);
  expect(rank <= truncation.maxRank && coefficients.size() == rank * (a.cols - rank), "the sizes fit");
  for (const double coefficient : coefficients) expectAtMost(std::abs(coefficient), 2, "a coefficient");
  double error = 0;
  for (size_t j = rank; j < a.cols; ++j) {
    for (size_t i = 0; i < a.rows; ++i) {
      double difference = a(i, order[j]);
      for (size_t k = 0; k < rank; ++k) difference -= a(i, order[k]) * coefficients[(j - rank) * rank + k];
      error = std::hypot(error, difference);
    }
  }
  if (rank < truncation.maxRank) expectAtMost(error, sample.allowed(truncation) + sample.rounding(), "the error");
  return {rank, error};
}

size_t checkBoth(const Sample& sample, Truncation truncation) {
  return std::max(checkQr(sample, truncation).rank, checkInterpolative(sample, truncation).rank);
}

template <class Body>
void expectFailure(Failure failure, Body body) {
  try {
    body();
  } catch (const Error& error) {
    return expect(error.failure == failure, error.what());
  }
  expect(false, "it fails");
}

const Test shapes("factorisations hold for every small shape", [] {
  for (size_t rows = 0; rows <= 19; ++rows) {
    for (size_t cols = 0; cols <= 19; ++cols) {
      expect(checkBoth({rows, cols, noise}, {}) == std::min(rows, cols), "noise has full rank");
      expect(checkBoth({rows, cols, noise}, {.maxRank = 3}) == std::min<size_t>({rows, cols, 3}), "the rank is capped");
      expect(checkBoth({rows, cols, [](double, double) { return 0.0; }}, {}) == 0, "zero has rank 0");
      checkBoth(cauchy(rows, cols), {.relative = 1e-6});
    }
  }
});

const Test deficient("factorisations find an exact rank, and survive being pushed past it", [] {
  for (const size_t size : {30, 300}) {
    const Sample waves(size + 7, size, [](double i, double j) { return std::sin(i + 2 * j) + std::cos(3 * i - j); });
    expect(checkBoth(waves, {.relative = 1e-12}) == 4, "two waves have rank 4");
    expectAtMost(checkInterpolative(waves, {.maxRank = 20}).error, waves.rounding(), "the error");
    const Sample ones(size, size, [](double, double) { return 1.0; });
    expect(checkBoth(ones, {.relative = 1e-13}) == 1, "ones have rank 1");
    checkInterpolative(ones, {});
  }
});

const Test scales("factorisations do not depend on the scale", [] {
  const size_t rank = checkBoth(cauchy(60, 24), {.absolute = 1e-8});
  for (const double scale : {1e-305, 1e-200, 1e-40, 1e200, 1e304}) {
    expect(checkBoth(cauchy(60, 24, scale), {.absolute = 1e-8 * scale}) == rank, "the rank is the same");
    checkBoth(cauchy(60, 24, scale), {.relative = 1e-10});
  }
});

const Test graded("factorisations resolve graded rows and columns", [] {
  for (const size_t length : {41, 2001}) {
    const Sample columns(length, 41, [](double i, double j) { return noise(i, j) * std::pow(10, 10 * j - 200); });
    const Sample rows(41, length, [](double i, double j) { return noise(i, j) * std::pow(10, 200 - 10 * i); });
    for (const Sample* sample : {&columns, &rows}) {
      expect(checkBoth(*sample, {}) == 41, "every scale is seen");
      expect(checkBoth(*sample, {.absolute = 1e-154}) == 36, "an absolute limit cuts between two scales");
      expect(checkBoth(*sample, {.relative = 1e-15}) == 2, "and so does a relative one");
    }
  }
});

const Test lazy("factorisations too large for the cache stop at the first rank that will do", [] {
  const Sample slow(310, 290, [](double i, double j) { return noise(i, j) * std::pow(0.9, i); });
  for (const double relative : {0.5, 1e-2, 1e-5, 1e-9}) {
    checkBoth(slow, {.relative = relative});
    checkBoth(cauchy(401, 333), {.relative = relative});
  }
  checkBoth({301, 260, noise}, {.relative = 0.7});
});

const Test exchanges("exchanges bound the coefficients of Kahan's matrix", [] {
  for (const size_t size : {12, 90, 300}) {
    for (const double cosine : {0.1, 0.285, 0.6}) {
      const Sample sample = kahan(size, cosine);
      for (const double relative : {0.3, 0.1, 1e-2, 1e-6}) checkInterpolative(sample, {.relative = relative});
      checkInterpolative(sample, {.maxRank = size / 2});
    }
  }
  const Sample sample = kahan(90, 0.285);
  expect(checkQr(sample, {.maxRank = 89}).error > 1e-2, "pivoting alone misses the small singular value");
  expectAtMost(checkInterpolative(sample, {.maxRank = 89}).error, 1e-10, "the error after exchanges");
});

const Test overflow("exchanges recover from coefficients that overflow", [] {
  Sample sample = kahan(400, 0.6);
  for (double& entry : sample.storage) entry *= 1e260;
  sample.norm *= 1e260;
  expectAtMost(checkInterpolative(sample, {.maxRank = 399}).error, sample.rounding(), "the error");
});

const Test failures("factorisations refuse what is not finite, and can be cancelled", [] {
  Job job(1, 0);
  for (const double bad : {NAN, INFINITY}) {
    const Sample sample(9, 5, [=](double i, double j) { return i == 8 && j == 2 ? bad : 1; });
    expectFailure(Failure::notFinite, [&] { interpolativeDecomposition(job, sample.view, {}); });
  }
  const Sample huge(9, 5, [](double, double) { return 1e308; });
  expectFailure(Failure::outOfRange, [&] { pivotedQr(job, huge.view, {}); });
  expect(interpolativeDecomposition(job, huge.view, {.relative = 1e-9}).rank == 1, "coefficients do not overflow");
  job.cancel();
  expectFailure(Failure::aborted, [&] { interpolativeDecomposition(job, cauchy(9, 5).view, {}); });
});

const Test products("matrix products hold for every small shape, and stay inside the matrix", [] {
  for (size_t rows = 0; rows <= 35; ++rows) {
    for (const size_t inner : {0, 1, 6}) {
      for (const size_t cols : {0, 1, 4, 7}) {
        const Sample left(rows, inner, noise), right(inner, cols, noise), product(rows, cols, noise);
        multiplyMatrices(left.view, right.view, product.view);
        for (size_t j = 0; j < cols; ++j) {
          expect(std::isnan(product.view(rows, j)), "the gap is untouched");
          for (size_t i = 0; i < rows; ++i) {
            double difference = product.view(i, j);
            for (size_t k = 0; k < inner; ++k) difference -= left.view(i, k) * right.view(k, j);
            expectAtMost(std::abs(difference), 1e-14, "the error");
          }
        }
      }
    }
  }
});

const Test blockProducts("block products agree with the entries of their blocks", [] {
  const MatrixBlock blocks[] = {
      {0, 0, 301, 19, MatrixBlock::dense}, {0, 19, 301, 3, 0}, {301, 0, 230, 22, 5}, {531, 0, 2, 22, 1}};
  std::vector<double> x(22), values, y(533), exact(533);
  for (double& value : x) value = noise(0, 0);
  for (const MatrixBlock& block : blocks) {
    for (size_t count = block.storage(); count > 0; --count) values.push_back(noise(0, 0));
    const double* own = values.data() + values.size() - block.storage();
    for (size_t i = 0; i < block.rows; ++i) {
      for (size_t j = 0; j < block.cols; ++j) {
        double entry = block.rank == MatrixBlock::dense ? own[i * block.cols + j] : 0;
        for (size_t k = 0; block.rank != MatrixBlock::dense && k < block.rank; ++k) {
          entry += own[k * block.rows + i] * own[size_t{block.rank} * block.rows + k * block.cols + j];
        }
        exact[block.row + i] += entry * x[block.col + j];
      }
    }
  }
  Job job(2, 0);
  const Job::Lead lead(job, Job::Lead::atOnce);
  addBlockProduct(job, {blocks, values.data()}, x.data(), y);
  for (size_t i = 0; i < y.size(); ++i) expectAtMost(std::abs(y[i] - exact[i]), 1e-13, "the error");
});

}  // namespace
}  // namespace fmm::test
