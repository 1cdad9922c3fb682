// Businger and Golub's pivoting, with the norms downdated as Drmač and Bujanović advise.
//
// A large matrix is updated lazily. A column's norm only falls, so one whose old norm is below the best current one
// cannot be the pivot, and may wait. It then meets a whole panel of reflectors while it is in the cache.
#include "linalg/householder.hpp"

#include <cmath>

#include "base/error.hpp"
#include "base/precision.hpp"

namespace fmm::FMM_SIMD {
namespace {

constexpr size_t cachedNumbers = size_t{1} << 16;
/// A square that has fallen to this fraction has lost too many digits to downdating.
constexpr double downdatingLimit = 0x1p-20;
/// Below this, it is time for a new unit.
constexpr double smallestSquare = 0x1p-400;
/// Anything smaller counts as zero, which keeps pivots clear of the subnormal numbers.
constexpr double smallestNorm = 0x1p-960;

double unitFor(double largest) { return largest > 0 ? std::ldexp(1.0, std::min(-std::ilogb(largest), 1000)) : 1; }

struct Rotation {
  void apply(double* pair) const {
    const double upper = pair[0], lower = pair[1];
    pair[0] = cosine * upper + sine * lower;
    pair[1] = cosine * lower - sine * upper;
  }
  double cosine, sine;
};

}  // namespace

Householder::Householder(Job& job, MatrixView matrix, Truncation truncation)
    : job_(job),
      end_(vectorStart(matrix.rows + lanes - 1)),
      maxRank_(std::min({truncation.maxRank, matrix.rows, matrix.cols})),
      panel_(end_ * matrix.cols <= cachedNumbers ? 1 : std::clamp<size_t>(cachedNumbers / end_, 4, 32)),
      values_(end_ * matrix.cols, job.budget()),
      columns_(matrix.cols, job.budget()) {
  copyIn(matrix);
  const double largest = largestLeft();
  keepInRange(largest);
  measure(std::ldexp(largest, -exponent_));
  const double norm = std::sqrt(squareLeft()) / unit_;
  if (!std::isfinite(norm)) throw Error(Failure::notFinite, "A matrix to be factored holds NaN or an infinity.");
  limit_ = std::max({smallestNorm, std::ldexp(truncation.absolute, -exponent_), truncation.relative * norm});
  advance();
}

std::vector<uint32_t> Householder::order() const {
  std::vector<uint32_t> order(columns_.size());
  for (size_t j = 0; j < order.size(); ++j) order[j] = columns_[j].index;
  return order;
}

void Householder::copyIn(MatrixView matrix) {
  for (size_t j = 0; j < matrix.cols; ++j) {
    double* to = values_.data() + j * end_;
    columns_[j] = {to, 0, 0, 0, 0, static_cast<uint32_t>(j)};
    if (matrix.rows == 0) continue;
    store(to + end_ - lanes, Vec{});
    std::copy_n(matrix.column(j), matrix.rows, to);
  }
}

/// Scales up freely, but down only as far as norms need, since that could flush small columns to zero.
void Householder::keepInRange(double largest) {
  if (largest == 0 || (largest > 0x1p-100 && largest < 0x1p900)) return;
  exponent_ = largest > 1 ? 124 : std::max(std::ilogb(largest), -1000);
  const double factor = std::ldexp(1.0, -exponent_);
  for (size_t i = 0; i < values_.size(); i += lanes) store(&values_[i], load(&values_[i]) * factor);
}

double Householder::largestLeft() const {
  Vec largest{};
  for (size_t j = rank_; j < columns_.size(); ++j) raiseToLargest(largest, columns_[j].values, rank_, end_);
  return largestLane(largest);
}

/// Chooses the unit, and sums the squares afresh. No column may be behind.
void Householder::measure(double largest) {
  unit_ = unitFor(largest);
  for (size_t j = rank_; j < columns_.size(); ++j) {
    Column& column = columns_[j];
    column.square = column.summedSquare = sumOfSquares(column.values, rank_, end_, unit_);
    column.reflected = rank_;
  }
}

/// (unit_·‖R₂₂‖)², or more if columns are behind.
double Householder::squareLeft() const {
  double sum = 0;
  for (size_t j = rank_; j < columns_.size(); ++j) sum += columns_[j].square;
  return sum;
}

/// The columns of the group must have met equally many reflectors.
template <int Count>
FMM_INLINE void Householder::reflectUpTo(Column* group, size_t count) {
  double* values[Count];
  FMM_UNROLL for (int c = 0; c < Count; ++c) values[c] = group[c].values;
  for (size_t row = group->reflected; row < count; ++row) {
    reflect(reflector(row), values, end_);
    FMM_UNROLL for (int c = 0; c < Count; ++c) {
      Column& column = group[c];
      const double entry = values[c][row] * unit_;
      column.square -= entry * entry;
      if (column.square < downdatingLimit * column.summedSquare) [[unlikely]] {
        column.square = column.summedSquare = sumOfSquares(values[c], row + 1, end_, unit_);
      }
    }
  }
  FMM_UNROLL for (int c = 0; c < Count; ++c) group[c].reflected = count;
}

void Householder::catchUp() {
  size_t j = rank_;
  for (; j + 4 <= columns_.size(); j += 4) {
    Column* group = &columns_[j];
    if (panel_ > 1) {
      job_.checkpoint();
      const size_t level = std::max({group[0].reflected, group[1].reflected, group[2].reflected, group[3].reflected});
      for (int c = 0; c < 4; ++c) reflectUpTo<1>(group + c, level);
    }
    reflectUpTo<4>(group, rank_);
  }
  for (; j < columns_.size(); ++j) reflectUpTo<1>(&columns_[j], rank_);
}

size_t Householder::choosePivot() {
  size_t pivot = rank_;
  double best = -1;
  for (size_t j = rank_; j < columns_.size(); ++j) {
    pivot = columns_[j].square > best ? j : pivot;
    best = std::max(best, columns_[j].square);
  }
  if (columns_[pivot].reflected == rank_) return pivot;
  reflectUpTo<1>(&columns_[pivot], rank_);
  for (size_t j = rank_; j < columns_.size(); ++j) {
    if (columns_[j].square <= columns_[pivot].square) continue;
    reflectUpTo<1>(&columns_[j], rank_);
    if (columns_[j].square > columns_[pivot].square) pivot = j;
  }
  return pivot;
}

/// Moves the pivot into R₁₁, and turns it into the reflector that clears it below the diagonal.
void Householder::eliminate(size_t pivot) {
  std::swap(columns_[rank_], columns_[pivot]);
  const size_t row = rank_++, start = vectorStart(row);
  double* values = columns_[row].values;
  const double entry = values[row] * unit_;
  const double diagonal = -std::copysign(std::sqrt(sumOfSquares(values, row, end_, unit_)), entry);
  const double scale = diagonal == 0 ? 0 : 1 / (entry - diagonal);
  columns_[row].weight = diagonal == 0 ? 0 : (diagonal - entry) / diagonal;
  const Vec head = load(values + start);
  store(values + start, aroundRow(row, head, broadcast(diagonal / unit_), head * unit_ * scale));
  for (size_t i = start + lanes; i < end_; i += lanes) store(values + i, load(values + i) * unit_ * scale);
}

void Householder::advance() {
  const size_t firstRank = rank_;
  while (rank_ < maxRank_) {
    job_.checkpoint();
    const size_t pivot = choosePivot();
    if (columns_[pivot].square < smallestSquare) {
      catchUp();
      measure(largestLeft());
      if (squareLeft() == 0) break;
      if (std::isnan(squareLeft())) throw Error(Failure::outOfRange, "The factors of the matrix overflow.");
      continue;
    }
    const double allowed = limit_ * unit_ * (limit_ * unit_);
    if (columns_[pivot].square <= allowed && squareLeft() <= allowed) break;
    eliminate(pivot);
    if (panel_ == 1 || rank_ % panel_ == 0) catchUp();
  }
  if (panel_ > 1) catchUp();
  if (squareLeft() < smallestSquare) measure(largestLeft());
  residual_ = std::sqrt(squareLeft()) / unit_;
  if (panel_ > 1) retreat(firstRank);
}

/// Columns that were behind overstated R₂₂. This gives back the rows of R that were not needed after all.
void Householder::retreat(size_t leastRank) {
  while (rank_ > leastRank) {
    double square = residual_ / limit_ * (residual_ / limit_);
    for (size_t j = rank_ - 1; j < columns_.size(); ++j) {
      const double entry = columns_[j].values[rank_ - 1] / limit_;
      square += entry * entry;
    }
    if (square > 1) return;
    residual_ = std::sqrt(square) * limit_;
    clearReflector(--rank_);
  }
}

void Householder::clearReflector(size_t j) { std::fill(columns_[j].values + j + 1, columns_[j].values + end_, 0.0); }

void Householder::factor() {
  measure(largestLeft());
  advance();
}

void Householder::exchange(size_t inside, size_t outside) {
  // Moving the column to the end of R₁₁ leaves one entry below the diagonal in each that it passes.
  for (size_t j = inside; j < rank_; ++j) clearReflector(j);
  std::rotate(columns_.data() + inside, columns_.data() + inside + 1, columns_.data() + rank_);
  --rank_;
  std::vector<Rotation> rotations;
  for (size_t j = inside; j < columns_.size(); ++j) {
    double* pair = columns_[j].values + inside;
    for (const Rotation& rotation : rotations) rotation.apply(pair++);
    if (j >= rank_) continue;
    const double length = std::hypot(pair[0], pair[1]);
    rotations.push_back(length > 0 ? Rotation{pair[0] / length, pair[1] / length} : Rotation{1, 0});
    pair[0] = length;
    pair[1] = 0;
  }
  // The unit suits the new pivot. The squares of the others may overflow, but factor() sums them again.
  Vec largest{};
  raiseToLargest(largest, columns_[outside].values, rank_, end_);
  measure(largestLane(largest));
  eliminate(outside);
  catchUp();
}

}  // namespace fmm::FMM_SIMD
