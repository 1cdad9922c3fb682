// The coefficients are T = R₁₁⁻¹·R₁₂. Pivoting alone usually keeps them small, but can let them grow like 2^rank.
// Exchanging the two columns of a coefficient multiplies |det R₁₁| by at least its magnitude (Gu and Eisenstat), so a
// few exchanges bring all of them down to 2.
#include "linalg/interpolative.hpp"

#include <cmath>

#include "base/error.hpp"
#include "linalg/householder.hpp"

namespace fmm::FMM_SIMD {
namespace {

constexpr double coefficientBound = 2;

/// Back substitution, with one column of R₁₂ in each lane. Returns whether all coefficients are within the bound.
bool solveCoefficients(Job& job, const Householder& qr, size_t cols, Array<double>& coefficients) {
  const size_t rank = qr.rank();
  coefficients.resize(rank * (cols - rank));
  if (coefficients.empty()) return true;
  Array<double> scratch(rank * lanes, job.budget());
  double* rows = scratch.data();
  Vec excesses{};
  for (size_t first = rank; first < cols; first += lanes) {
    job.checkpoint();
    for (size_t lane = 0; lane < lanes; ++lane) {
      const double* column = qr.column(std::min(first + lane, cols - 1));
      for (size_t i = 0; i < rank; ++i) rows[i * lanes + lane] = column[i];
    }
    for (size_t k = rank; k-- > 0;) {
      const double* column = qr.column(k);
      const Vec solved = load(rows + k * lanes) / column[k];
      store(rows + k * lanes, solved);
      excesses = abs(solved) <= coefficientBound ? excesses : broadcast(1);
      for (size_t i = k; i-- > 0;) store(rows + i * lanes, load(rows + i * lanes) - solved * column[i]);
    }
    for (size_t lane = 0; lane < lanes && first + lane < cols; ++lane) {
      double* to = &coefficients[(first + lane - rank) * rank];
      for (size_t i = 0; i < rank; ++i) to[i] = rows[i * lanes + lane];
    }
  }
  return largestLane(excesses) == 0;
}

/// The largest one. An overflow spoils all that is solved after it, so it ranks below the finite ones that led to it.
size_t worstCoefficient(const Array<double>& coefficients) {
  size_t worst = 0;
  double largest = 0;
  for (size_t at = 0; at < coefficients.size(); ++at) {
    const double size = std::isfinite(coefficients[at]) ? std::abs(coefficients[at]) : 2 * coefficientBound;
    if (size < largest) continue;
    largest = size;
    worst = at;
  }
  return worst;
}

Interpolative decompose(Job& job, MatrixView matrix, Truncation truncation) {
  Householder qr(job, matrix, truncation);
  Array<double> coefficients(job.budget());
  size_t exchanges = 0;
  for (;;) {
    const size_t rank = qr.rank(), exchangesBefore = exchanges;
    while (!solveCoefficients(job, qr, matrix.cols, coefficients)) {
      // Far more than exact arithmetic needs: rounding must not be able to keep this loop going.
      if (++exchanges > 64 * (rank + 1)) throw Error(Failure::accuracy, "No stable set of columns could be found.");
      const size_t worst = worstCoefficient(coefficients);
      qr.exchange(worst % rank, rank + worst / rank);
    }
    if (exchanges > exchangesBefore) qr.factor();
    if (qr.rank() == rank) return {rank, qr.order(), std::move(coefficients)};
  }
}

}  // namespace
}  // namespace fmm::FMM_SIMD

namespace fmm {

template <>
Interpolative interpolativeDecompositionFor<FMM_SIMD::thisIsa>(Job& job, MatrixView matrix, Truncation truncation) {
  return FMM_SIMD::decompose(job, matrix, truncation);
}

}  // namespace fmm
