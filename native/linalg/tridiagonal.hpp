// Eigenvalues and eigenvectors of a symmetric tridiagonal matrix, by the implicit QL method with Wilkinson's shift.
#pragma once

#include <span>

#include "linalg/matrix.hpp"

namespace fmm {

/// Finds T = V·Λ·Vᵀ with V orthogonal, for finite entries of any magnitude. The n eigenvalues replace `diagonal`, in
/// ascending order, and the n − 1 entries of `offDiagonal` are lost.
///
/// `basis` has n columns and becomes basis·V. So the identity gives the eigenvectors as columns, its first row gives
/// their first components, and no rows give the eigenvalues alone. Signs are such that the first row is not negative.
///
/// Takes O(n² (1 + basis.rows)) operations on the calling thread, and O(n) memory. Throws Failure::outOfRange if an
/// eigenvalue overflows.
void tridiagonalEigen(std::span<double> diagonal, std::span<double> offDiagonal, MatrixView basis = {});

}  // namespace fmm
