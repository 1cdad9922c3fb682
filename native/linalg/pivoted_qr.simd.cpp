// Writes out the two factors, with the signs that make the diagonal of R positive.
#include "linalg/pivoted_qr.hpp"

#include <cmath>

#include "base/error.hpp"
#include "base/power_of_two.hpp"
#include "linalg/householder.hpp"

namespace fmm::FMM_SIMD {
namespace {

double signOfRow(const Householder& qr, size_t i) { return std::copysign(1.0, qr.column(i)[i]); }

/// Column j of Q is H₀·H₁ ⋯ Hⱼ·eⱼ, since the later reflectors leave eⱼ alone.
Array<double> formQ(Job& job, const Householder& qr, size_t rows) {
  constexpr int width = 4;
  const size_t rank = qr.rank(), end = qr.end();
  Array<double> q(rows * rank, job.budget()), scratch(width * end, job.budget());
  double* columns[width];
  for (int c = 0; c < width; ++c) columns[c] = scratch.data() + c * end;
  for (size_t first = 0; first < rank; first += width) {
    job.checkpoint();
    const size_t count = std::min<size_t>(width, rank - first);
    std::fill(scratch.begin(), scratch.end(), 0.0);
    for (size_t c = 0; c < count; ++c) columns[c][first + c] = signOfRow(qr, first + c);
    for (size_t j = first + count; j-- > 0;) reflect(qr.reflector(j), columns, end);
    for (size_t c = 0; c < count; ++c) std::copy_n(columns[c], rows, &q[(first + c) * rows]);
  }
  return q;
}

Array<double> formR(Job& job, const Householder& qr, size_t cols) {
  const size_t rank = qr.rank();
  const PowerOfTwo unscale(qr.exponent());
  Array<double> r(rank * cols, 0.0, job.budget());
  for (size_t j = 0; j < cols; ++j) {
    for (size_t i = 0; i < std::min(j + 1, rank); ++i) r[j * rank + i] = unscale(qr.column(j)[i]) * signOfRow(qr, i);
  }
  if (!std::ranges::all_of(r, [](double entry) { return std::isfinite(entry); })) {
    throw Error(Failure::outOfRange, "The norm of a column of the matrix overflows.");
  }
  return r;
}

}  // namespace
}  // namespace fmm::FMM_SIMD

namespace fmm {

template <>
PivotedQr pivotedQrFor<FMM_SIMD::thisIsa>(Job& job, MatrixView matrix, Truncation truncation) {
  const FMM_SIMD::Householder qr(job, matrix, truncation);
  return {qr.rank(), qr.order(), FMM_SIMD::formQ(job, qr, matrix.rows), FMM_SIMD::formR(job, qr, matrix.cols),
          std::ldexp(qr.residual(), qr.exponent())};
}

}  // namespace fmm
