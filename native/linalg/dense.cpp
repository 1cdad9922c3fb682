#include "linalg/dense.hpp"

#include <cmath>

#include "linalg/matrix_product.hpp"
#include "linalg/pivoted_qr.hpp"

namespace fmm {

bool Dense::isFinite() const {
  return std::ranges::all_of(values, [](double x) { return std::isfinite(x); });
}

Dense Dense::transposed() const {
  Dense result(*job, cols, rows);
  for (size_t j = 0; j < cols; ++j) {
    job->checkpoint();
    for (size_t i = 0; i < rows; ++i) result(j, i) = (*this)(i, j);
  }
  return result;
}

Dense Dense::someRows(std::span<const size_t> kept, size_t period) const {
  Dense result(*job, rows / period * kept.size(), cols);
  double* to = result.values.data();
  for (size_t first = 0; first < values.size(); first += period) {
    for (const size_t i : kept) *to++ = values[first + i];
  }
  return result;
}

Dense operator*(const Dense& left, const Dense& right) {
  Dense product(*left.job, left.rows, right.cols);
  constexpr size_t colsAtOnce = 64;
  for (size_t first = 0; first < product.cols && product.rows > 0; first += colsAtOnce) {
    left.job->checkpoint();
    const auto part = [&](const Dense& matrix) {
      return MatrixView{matrix.view().column(first), matrix.rows, std::min(colsAtOnce, matrix.cols - first),
                        matrix.rows};
    };
    multiplyMatrices(left.view(), part(right), part(product));
  }
  return product;
}

DenseQr::DenseQr(Job& job, const Dense& matrix, Truncation truncation) : q(job, 0, 0), r(job, 0, 0) {
  PivotedQr qr = pivotedQr(job, matrix.view(), truncation);
  q = Dense(job, std::move(qr.q), matrix.rows, qr.rank);
  r = Dense(job, qr.rank, matrix.cols);
  for (size_t j = 0; j < matrix.cols; ++j)
    std::copy_n(qr.r.data() + j * qr.rank, qr.rank, r.view().column(qr.order[j]));
  pivots.assign(qr.order.begin(), qr.order.begin() + static_cast<ptrdiff_t>(qr.rank));
}

Dense DenseQr::solve(const Dense& b) const {
  Dense x = q.transposed() * b;
  for (size_t j = 0; j < x.cols; ++j) {
    x.job->checkpoint();
    double* const column = x.view().column(j);
    for (size_t k = pivots.size(); k-- > 0;) {
      const double* const triangle = r.view().column(pivots[k]);
      const double solved = column[k] /= triangle[k];
      for (size_t i = 0; i < k; ++i) column[i] -= solved * triangle[i];
    }
  }
  return x;
}

}  // namespace fmm
