#include "methods/skeleton/operators/residuals.hpp"

#include "base/norm.hpp"

namespace fmm {

double subtractInterpolant(Job& job, MatrixView matrix, const Interpolative& id) {
  Norm norm;
  for (size_t j = id.rank; j < matrix.cols; ++j) {
    job.checkpoint();
    double* residual = matrix.column(id.order[j]);
    for (size_t i = 0; i < id.rank; ++i) {
      const double *column = matrix.column(id.order[i]), coefficient = id.coefficients[(j - id.rank) * id.rank + i];
      for (size_t row = 0; row < matrix.rows; ++row) residual[row] -= coefficient * column[row];
    }
    norm.add(normOf({residual, matrix.rows}));
  }
  return norm.value();
}

uint32_t oddColumn(MatrixView residuals, size_t row, const Interpolative& id) {
  std::vector<double> explained(residuals.cols), squares(id.rank);
  for (size_t j = id.rank; j < residuals.cols; ++j) {
    const double residual = residuals(row, id.order[j]);
    explained[j] = std::abs(residual);
    for (size_t i = 0; i < id.rank; ++i) {
      const double coefficient = id.coefficients[(j - id.rank) * id.rank + i];
      explained[i] += coefficient * residual;
      squares[i] += coefficient * coefficient;
    }
  }
  for (size_t i = 0; i < id.rank; ++i)
    explained[i] = squares[i] > 0 ? std::abs(explained[i]) / std::sqrt(squares[i]) : 0;
  return id.order[std::ranges::max_element(explained) - explained.begin()];
}

std::vector<double> rowNorms(MatrixView residuals, const Interpolative& id) {
  std::vector<double> norms(residuals.rows), row(residuals.cols - id.rank);
  for (size_t i = 0; i < residuals.rows; ++i) {
    for (size_t j = 0; j < row.size(); ++j) row[j] = residuals(i, id.order[id.rank + j]);
    norms[i] = normOf(row);
  }
  return norms;
}

}  // namespace fmm
