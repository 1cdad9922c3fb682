// Each operator is a small matrix product, with a tile of sums in registers. An expansion is read as a matrix whose
// columns belong to the last axis, and whose rows to the others. In 1-D it is a single column.
#include "methods/gauss/operators/cell_operators.hpp"

#include "base/simd_pack.hpp"
#include "passes/representation.hpp"

namespace fmm::FMM_SIMD {
namespace {

constexpr ptrdiff_t mostTerms = maxOrder + 1;
constexpr int tileHeight = registers / 4;

struct AsMatrix {
  explicit AsMatrix(ExpansionShape shape)
      : terms(shape.terms), rows(shape.dim == 3 ? terms * terms : terms), columns(shape.dim == 1 ? 1 : terms) {}
  ptrdiff_t terms, rows, columns;
};

/// Zero in the lanes from `end` on.
FMM_INLINE Vec before(size_t first, size_t end, Vec value) {
  return laneNumbers() + static_cast<double>(first) < static_cast<double>(end) ? value : 0;
}

/// Coordinates within the cell, from -1 to 1.
FMM_INLINE Vec placeIn(const Cube& cell, ReadPlanes points, int axis, size_t first, size_t end) {
  return before(first, end, cell.centre[axis].offsetOf(load(points[axis] + first)) * (2 / cell.width));
}

/// Given table[v], for v < width, sets table[n·width + v] to that times Tₙ(x[v]).
FMM_INLINE void tabulate(const Vec* x, ptrdiff_t width, ptrdiff_t terms, Vec* table) {
  for (ptrdiff_t v = 0; v < width && terms > 1; ++v) table[width + v] = table[v] * x[v];
  for (Vec* row = table + 2 * width; row < table + terms * width; row += width) {
    for (ptrdiff_t v = 0; v < width; ++v) row[v] = (x[v] + x[v]) * row[v - width] - row[v - 2 * width];
  }
}

/// Adds the dot products of `lanes` rows with `Columns` columns, each `width` vectors long.
template <int Columns>
void addDotProducts(const Vec* left, const Vec* right, ptrdiff_t width, double* to, ptrdiff_t stride, size_t rows) {
  Vec sums[Columns][lanes];
  FMM_UNROLL for (int i = 0; i < Columns * lanes; ++i) sums[i / lanes][i % lanes] = Vec{};
  for (ptrdiff_t v = 0; v < width; ++v) {
    FMM_UNROLL for (int r = 0; r < lanes; ++r) {
      FMM_UNROLL for (int c = 0; c < Columns; ++c) sums[c][r] += left[v * lanes + r] * right[c * width + v];
    }
  }
  FMM_UNROLL for (int c = 0; c < Columns; ++c) addFirst(to + c * stride, sumEach<lanes>(sums[c]), rows);
}

void form(ExpansionShape shape, const Cube& cell, ReadPlanes sources, const double* charges, Range points,
          double* moments) {
  constexpr ptrdiff_t widest = 16, tableSize = 3 * mostTerms;
  const auto [terms, rows, columns] = AsMatrix(shape);
  std::fill_n(moments, shape.size(), 0.0);
  Vec tables[3][tableSize], x[widest], left[widest * lanes];
  for (size_t first = points.begin; first < points.end;) {
    const ptrdiff_t width = std::min({widest, tableSize / terms, ptrdiff_t(points.end - first + lanes - 1) / lanes});
    Vec* const right = tables[std::max(shape.dim - 1, 1)];
    for (ptrdiff_t v = 0; v < width; ++v) {
      tables[0][v] = tables[1][v] = broadcast(1);
      right[v] = before(first + v * lanes, points.end, load(charges + first + v * lanes));
    }
    for (int axis = 0; axis < shape.dim; ++axis) {
      for (ptrdiff_t v = 0; v < width; ++v) x[v] = placeIn(cell, sources, axis, first + v * lanes, points.end);
      tabulate(x, width, terms, tables[axis]);
    }
    for (ptrdiff_t row = 0, i = 0, j = 0; row < rows; row += lanes) {
      for (ptrdiff_t r = 0; r < lanes; ++r) {
        const Vec *a = tables[0] + i * width, *b = tables[1] + j * width;
        for (ptrdiff_t v = 0; v < width; ++v) left[v * lanes + r] = shape.dim == 3 ? a[v] * b[v] : a[v];
        if (row + r + 1 < rows && ++i == terms) i = 0, ++j;
      }
      for (ptrdiff_t c = 0; c < columns; c += 3) {
        const auto add = columns - c > 2 ? addDotProducts<3> : columns - c > 1 ? addDotProducts<2> : addDotProducts<1>;
        add(left, right + c * width, width, moments + c * rows + row, rows, rows - row);
      }
    }
    first += width * lanes;
  }
}

/// The terms from `first` on that `Parts` vectors hold, for `Height` lines of coefficients at a time.
template <int Parts, int Height>
void translateTerms(std::span<const Shift> shifts, ptrdiff_t terms, ptrdiff_t lines, ptrdiff_t first, double* result) {
  const size_t stride = ExpansionShape::padded(terms);
  for (ptrdiff_t line = 0; line < lines; line += Height) {
    Pack<Parts> sums[Height];
    FMM_UNROLL for (int h = 0; h < Height; ++h) sums[h] = Pack<Parts>::all(0);
    for (const Shift shift : shifts) {
      const double *column = shift.matrix + first, *from = shift.expansion + line;
      for (ptrdiff_t n = 0; n < terms; ++n, column += stride, from += lines) {
        __builtin_prefetch(from + 16);
        const auto entries = Pack<Parts>::at(column);
        FMM_UNROLL for (int h = 0; h < Height; ++h) sums[h] += entries * from[h];
      }
    }
    FMM_UNROLL for (int h = 0; h < Height; ++h) {
      if (line + h >= lines) continue;
      FMM_UNROLL for (ptrdiff_t p = 0; p < Parts; ++p)
          storeFirst(result + (line + h) * terms + first + p * lanes, sums[h].part[p], terms - first - p * lanes);
    }
  }
}

void translate(ExpansionShape shape, std::span<const Shift> shifts, double* result) {
  const ptrdiff_t terms = shape.terms, lines = static_cast<ptrdiff_t>(shape.size()) / terms;
  for (ptrdiff_t first = 0; first < terms;) {
    const ptrdiff_t left = (terms - first + lanes - 1) / lanes, parts = lines == 1  ? 1
                                                                        : left == 3 ? 3
                                                                        : left > 1  ? 2
                                                                                    : 1;
    const auto add = lines == 1   ? translateTerms<1, 1>
                     : parts == 1 ? translateTerms<1, 8>
                     : parts == 2 ? translateTerms<2, tileHeight>
                                  : translateTerms<3, tileHeight>;
    add(shifts, terms, lines, first, result);
    first += parts * lanes;
  }
}

using Points = Pack<2>;

/// Tₙ and its derivative, along one axis.
struct Polynomials {
  void fill(const Points& x, ptrdiff_t terms, double slope) {
    const Points twice = x + x;
    values[0] = Points::all(1);
    values[1] = x;
    for (ptrdiff_t n = 2; n < terms; ++n) values[n] = twice * values[n - 1] - values[n - 2];
    if (slope == 0) return;
    slopes[0] = Points::all(0);
    slopes[1] = Points::all(slope);
    for (ptrdiff_t n = 2; n < terms; ++n)
      slopes[n] = twice * slopes[n - 1] - slopes[n - 2] + values[n - 1] * (2 * slope);
  }

  Points values[mostTerms], slopes[mostTerms];
};

/// The series' value, and with three `Sums` its derivatives along the two axes of the rows.
template <int Sums>
void sumSeries(const AsMatrix matrix, const double* series, const Polynomials& x, const Polynomials& y,
               const Points* last, Points* results) {
  Points sums[Sums];
  FMM_UNROLL for (int s = 0; s < Sums; ++s) sums[s] = Points::all(0);
  for (ptrdiff_t row = 0, i = 0, j = 0; row < matrix.rows; row += tileHeight) {
    Points tile[tileHeight];
    FMM_UNROLL for (int r = 0; r < tileHeight; ++r) tile[r] = Points::all(0);
    for (ptrdiff_t c = 0; c < matrix.columns; ++c) {
      const Points factor = last[c];
      FMM_UNROLL for (int r = 0; r < tileHeight; ++r) tile[r] += factor * series[c * matrix.rows + row + r];
    }
    FMM_UNROLL for (int r = 0; r < tileHeight; ++r) {
      if (row + r >= matrix.rows) continue;
      const Points line = tile[r] * y.values[j];
      sums[0] += line * x.values[i];
      if constexpr (Sums == 3) {
        sums[1] += line * x.slopes[i];
        sums[2] += tile[r] * y.slopes[j] * x.values[i];
      }
      if (++i == matrix.terms) i = 0, ++j;
    }
  }
  FMM_UNROLL for (int s = 0; s < Sums; ++s) results[s] = sums[s];
}

void evaluate(ExpansionShape shape, const Cube& cell, ReadPlanes targets, Range points, const double* series,
              bool gradient, WritePlanes fields) {
  const AsMatrix matrix(shape);
  const int dim = shape.dim;
  // An axis that is not there has the one polynomial 1.
  Polynomials axes[3];
  for (int axis = dim; axis < 3; ++axis) axes[axis].fill(Points::all(0), 1, 1);
  const Polynomials &middle = axes[dim == 3 ? 1 : 2], &last = axes[dim == 3 ? 2 : 1];
  for (size_t first = points.begin; first < points.end; first += Points::size) {
    for (int axis = 0; axis < dim; ++axis) {
      Points x;
      FMM_UNROLL for (size_t p = 0; p < Points::parts; ++p) {
        x.part[p] = placeIn(cell, targets, axis, first + p * lanes, points.end);
      }
      axes[axis].fill(x, matrix.terms, gradient ? 2 / cell.width : 0);
    }
    Points results[4];
    (gradient ? sumSeries<3> : sumSeries<1>)(matrix, series, axes[0], middle, last.values, results);
    if (gradient && dim > 1) sumSeries<1>(matrix, series, axes[0], middle, last.slopes, results + dim);
    for (int field = 0; field <= (gradient ? dim : 0); ++field) {
      for (size_t p = 0, at = first; p < Points::parts && at < points.end; ++p, at += lanes)
        addFirst(fields[field] + at, results[field].part[p], points.end - at);
    }
  }
}

}  // namespace
}  // namespace fmm::FMM_SIMD

namespace fmm {

template <>
CellOperators cellOperatorsFor<FMM_SIMD::thisIsa>() {
  return {FMM_SIMD::form, FMM_SIMD::translate, FMM_SIMD::evaluate};
}

}  // namespace fmm
