#include "linalg/tridiagonal.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "base/error.hpp"
#include "base/interruption.hpp"
#include "base/power_of_two.hpp"
#include "base/precision.hpp"
#include "linalg/plane_rotations.hpp"

namespace fmm {
namespace {

/// A block is scaled to this power of two: its squares are finite, and there is much room below for a graded matrix.
constexpr int workingExponent = 400;
/// Sweeps without a split. Two or three are usual. The first limit ends the care for small entries, the second the
/// call.
constexpr int patientSweeps = 30, mostSweeps = 300;
constexpr size_t chainsPerBatch = 64;

/// Sets `length` to that of (x, y), and returns its direction.
PlaneRotation directionOf(double x, double y, double& length) {
  const double square = x * x + y * y;
  if (!(square < 0x1p-900)) {
    length = std::sqrt(square);
    return {x / length, y / length};
  }
  length = 0;
  if (x == 0 && y == 0) return {1, 0};
  const PlaneRotation direction = directionOf(x * 0x1p800, y * 0x1p800, length);
  length *= 0x1p-800;
  return direction;
}

void swapColumns(MatrixView matrix, size_t j, size_t k) {
  std::swap_ranges(matrix.column(j), matrix.column(j) + matrix.rows, matrix.column(k));
}

/// A part of the matrix with no negligible entry beside its diagonal, and its columns of the basis.
class Block {
 public:
  Block(std::span<double> diagonal, std::span<double> offDiagonal, MatrixView basis)
      : d_(diagonal), e_(offDiagonal), basis_(basis) {}

  void diagonalise() {
    double largest = 0;
    for (const std::span<double> entries : {d_, e_}) {
      for (const double entry : entries) largest = std::max(largest, std::abs(entry));
    }
    const int exponent = workingExponent - std::ilogb(largest);
    scale(exponent);
    // A sweep keeps the digits of a graded matrix only if it runs from the large end to the small one.
    if (std::abs(d_.front()) + std::abs(e_.front()) > std::abs(d_.back()) + std::abs(e_.back())) reverse();
    for (size_t first = 0; first < e_.size(); ++first) isolate(first);
    flush();
    scale(-exponent);
  }

 private:
  void scale(int exponent) {
    for (const std::span<double> entries : {d_, e_}) {
      std::transform(entries.begin(), entries.end(), entries.begin(), PowerOfTwo(exponent));
    }
  }

  void reverse() {
    std::reverse(d_.begin(), d_.end());
    std::reverse(e_.begin(), e_.end());
    for (size_t j = 0; j < d_.size() / 2; ++j) swapColumns(basis_, j, d_.size() - 1 - j);
  }

  /// Cuts the matrix at the next entry that is negligible beside its neighbours, or whose square is below `floor`.
  size_t splitAfter(size_t first, double floor) {
    for (size_t i = first; i < e_.size(); ++i) {
      if (e_[i] * e_[i] > unitRoundoff * unitRoundoff * std::abs(d_[i] * d_[i + 1]) + floor) continue;
      e_[i] = 0;
      return i;
    }
    return e_.size();
  }

  /// Sweeps until d[first] is an eigenvalue. Splits are final and each has a limit of sweeps, so this ends.
  void isolate(size_t first) {
    const double roundingOfBlock = std::ldexp(unitRoundoff, workingExponent);
    for (size_t last = e_.size(), sweeps = 0;; ++sweeps) {
      const double floor =
          sweeps < patientSweeps ? std::numeric_limits<double>::min() : roundingOfBlock * roundingOfBlock;
      const size_t split = splitAfter(first, floor);
      if (split == first) return;
      if (split < last) sweeps = 0;
      if (sweeps == mostSweeps) throw Error(Failure::accuracy, "The eigenvalues did not converge.");
      throwIfInterrupted();
      last = split;
      sweep(first, last);
    }
  }

  /// One QL step, shifted by the eigenvalue of the leading 2 × 2 matrix that is closer to d[first].
  void sweep(size_t first, size_t last) {
    const double cotangent = (d_[first + 1] - d_[first]) / (2 * e_[first]);
    double pivot = d_[last] - d_[first] + e_[first] / (cotangent + std::copysign(std::hypot(cotangent, 1), cotangent));
    double moved = 0;  // What the last rotation took from the diagonal entry above it.
    PlaneRotation turn{1, 1};
    for (size_t i = last; i-- > first;) {
      const double bulge = turn.sine * e_[i], coupling = turn.cosine * e_[i];
      double length = 0;
      turn = directionOf(pivot, bulge, length);
      if (i + 1 < last) e_[i + 1] = length;
      const double lower = d_[i + 1] - moved;
      const double mixed = (d_[i] - lower) * turn.sine + 2 * turn.cosine * coupling;
      moved = turn.sine * mixed;
      d_[i + 1] = lower + moved;
      pivot = turn.cosine * mixed - coupling;
      rotateBasis(i, turn);
    }
    d_[first] -= moved;
    e_[first] = pivot;
    if (basis_.rows > 1) pending_.chains.push_back({first, last});
    if (pending_.chains.size() == chainsPerBatch) flush();
  }

  /// One row is turned at once. For more it pays to collect the rotations.
  void rotateBasis(size_t j, PlaneRotation turn) {
    if (basis_.rows > 1) pending_.rotations.push_back(turn);
    if (basis_.rows != 1) return;
    const double left = basis_(0, j), right = basis_(0, j + 1);
    basis_(0, j) = turn.cosine * left - turn.sine * right;
    basis_(0, j + 1) = turn.sine * left + turn.cosine * right;
  }

  void flush() {
    if (!pending_.chains.empty()) rotateColumns(pending_, basis_);
    pending_.chains.clear();
    pending_.rotations.clear();
  }

  std::span<double> d_, e_;
  MatrixView basis_;
  RotationChains pending_;
};

void sortAscending(std::span<double> values, MatrixView basis) {
  std::vector<size_t> source(values.size());
  std::iota(source.begin(), source.end(), 0);
  std::stable_sort(source.begin(), source.end(), [&](size_t j, size_t k) { return values[j] < values[k]; });
  for (size_t start = 0; start < source.size(); ++start) {
    size_t at = start;
    for (; source[at] != start; at = std::exchange(source[at], at)) {
      std::swap(values[at], values[source[at]]);
      swapColumns(basis, at, source[at]);
    }
    source[at] = at;
  }
}

}  // namespace

void tridiagonalEigen(std::span<double> diagonal, std::span<double> offDiagonal, MatrixView basis) {
  const auto coupled = [&](size_t i) {
    return std::abs(offDiagonal[i]) >
           unitRoundoff * std::sqrt(std::abs(diagonal[i])) * std::sqrt(std::abs(diagonal[i + 1]));
  };
  for (size_t first = 0, size = 1; first < diagonal.size(); first += size) {
    for (size = 1; first + size < diagonal.size() && coupled(first + size - 1);) ++size;
    if (size == 1) continue;
    const MatrixView columns{basis.column(first), basis.rows, size, basis.stride};
    Block(diagonal.subspan(first, size), offDiagonal.subspan(first, size - 1), columns).diagonalise();
  }
  for (const double value : diagonal) {
    if (!std::isfinite(value)) throw Error(Failure::outOfRange, "An eigenvalue overflows.");
  }
  sortAscending(diagonal, basis);
  for (size_t j = 0; basis.rows > 0 && j < basis.cols; ++j) {
    if (!std::signbit(basis(0, j))) continue;
    for (size_t i = 0; i < basis.rows; ++i) basis(i, j) = 0 - basis(i, j);
  }
}

}  // namespace fmm
