// What an interpolative decomposition leaves of rows that it was not fitted to.
#pragma once

#include "linalg/interpolative.hpp"

namespace fmm {

/// Turns the columns outside the skeleton into their residuals, and returns the norm of these.
double subtractInterpolant(Job& job, MatrixView matrix, const Interpolative& id);

/// The column in which one odd entry would best explain the residual of that row. An odd entry in a column of the
/// skeleton spoils all others, in proportion to its coefficients.
uint32_t oddColumn(MatrixView residuals, size_t row, const Interpolative& id);

/// The norm of each row, over the columns outside the skeleton.
std::vector<double> rowNorms(MatrixView residuals, const Interpolative& id);

}  // namespace fmm
