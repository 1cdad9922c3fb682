#include "methods/skeleton/operators/products.hpp"

#include "base/simd_pack.hpp"

namespace fmm::FMM_SIMD {
namespace {

/// The columns follow each other without padding. What a vector reads of the next column ends up in unused lanes.
template <int Vectors>
FMM_INLINE void addStrip(const double* a, size_t rows, size_t columns, const double* x, double* y, size_t count) {
  // Two sets of sums, to halve the chain of dependent additions.
  using Strip = Pack<Vectors>;
  Strip even = Strip::all(0), odd = Strip::all(0);
  size_t j = 0;
  for (; j + 1 < columns; j += 2) {
    even += Strip::at(a + j * rows) * x[j];
    odd += Strip::at(a + (j + 1) * rows) * x[j + 1];
  }
  if (j < columns) even += Strip::at(a + j * rows) * x[j];
  FMM_UNROLL for (size_t v = 0; v < Vectors; ++v)
      addFirst(y + v * lanes, even.part[v] + odd.part[v], count - v * lanes);
}

/// y += A·x
FMM_INLINE void addProduct(const double* a, size_t rows, size_t columns, const double* x, double* y) {
  for (size_t first = 0; first < rows; first += size_t{4} * lanes) {
    const size_t count = rows - first, vectors = (count + lanes - 1) / lanes;
    if (vectors == 1) addStrip<1>(a + first, rows, columns, x, y + first, count);
    if (vectors == 2) addStrip<2>(a + first, rows, columns, x, y + first, count);
    if (vectors == 3) addStrip<3>(a + first, rows, columns, x, y + first, count);
    if (vectors >= 4) addStrip<4>(a + first, rows, columns, x, y + first, count);
  }
}

/// y += Aᵀ·x
FMM_INLINE void addTransposedProduct(const double* a, size_t rows, size_t columns, const double* x, double* y) {
  const size_t whole = rows / lanes * lanes;
  Vec tail{};
  for (size_t i = whole; i < rows; ++i) tail[i - whole] = x[i];
  for (size_t first = 0; first < columns; first += lanes) {
    const double* column[lanes];
    Vec sums[lanes];
    FMM_UNROLL for (int k = 0; k < lanes; ++k) {
      column[k] = a + std::min(first + k, columns - 1) * rows;
      sums[k] = load(column[k] + whole) * tail;
    }
    for (size_t i = 0; i < whole; i += lanes) {
      FMM_UNROLL for (int k = 0; k < lanes; ++k) sums[k] += load(column[k] + i) * load(x + i);
    }
    addFirst(y + first, sumEach<lanes>(sums), columns - first);
  }
}

void project(std::span<const Interpolation> all, const WorkVectors& work, double* scratch) {
  for (const Interpolation& map : all) {
    const size_t rank = map.skeleton.size(), others = map.candidates.size() - rank;
    for (int input = 0; input < work.inputs; ++input) {
      const double* from = work.outgoing[input] + map.candidates.begin;
      double* to = work.outgoing[input] + map.skeleton.begin;
      for (size_t i = 0; i < rank; ++i) to[i] = from[map.order[i]];
      for (size_t j = 0; j < others; ++j) scratch[j] = from[map.order[rank + j]];
      addProduct(map.coefficients, rank, others, scratch, to);
    }
  }
}

void interpolate(std::span<const Interpolation> all, const WorkVectors& work, double* scratch) {
  for (const Interpolation& map : all) {
    const size_t rank = map.skeleton.size(), others = map.candidates.size() - rank;
    for (int input = 0; input < work.inputs; ++input) {
      const double* from = work.incoming[input] + map.skeleton.begin;
      double* to = work.incoming[input] + map.candidates.begin;
      for (size_t j = 0; j < others; j += lanes) store(scratch + j, Vec{});
      addTransposedProduct(map.coefficients, rank, others, from, scratch);
      for (size_t i = 0; i < rank; ++i) to[map.order[i]] += from[i];
      for (size_t j = 0; j < others; ++j) to[map.order[rank + j]] += scratch[j];
    }
  }
}

void couple(std::span<const Coupling> all, const double* values, const WorkVectors& work) {
  for (const Coupling& block : all) {
    const size_t rows = block.to.size(), columns = block.from.size();
    const double* a = values + block.values;
    for (int input = 0; input < work.inputs; ++input) {
      addProduct(a, rows, columns, work.outgoing[input] + block.from.begin, work.incoming[input] + block.to.begin);
      if (block.mirror == Coupling::oneWay) continue;
      double* mirror = work.mirrors[input] + block.mirror;
      std::fill_n(mirror, columns, 0.0);
      addTransposedProduct(a, rows, columns, work.outgoing[input] + block.to.begin, mirror);
    }
  }
}

}  // namespace
}  // namespace fmm::FMM_SIMD

namespace fmm {

template <>
Products productsFor<FMM_SIMD::thisIsa>() {
  return {FMM_SIMD::project, FMM_SIMD::interpolate, FMM_SIMD::couple};
}

}  // namespace fmm
