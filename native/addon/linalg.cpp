#include "addon/linalg.hpp"

#include <cmath>

#include "addon/errors.hpp"
#include "addon/matrices.hpp"
#include "addon/spectral.hpp"
#include "base/machine.hpp"
#include "linalg/block_matrix.hpp"
#include "linalg/interpolative.hpp"
#include "linalg/matrix_product.hpp"
#include "linalg/pivoted_qr.hpp"

namespace fmm::addon {
namespace {

void transposeInto(MatrixView from, MatrixView to) {
  constexpr size_t band = 8;  // Whole cache lines on both sides.
  for (size_t first = 0; first < from.cols; first += band) {
    const size_t last = std::min(first + band, from.cols);
    for (size_t i = 0; i < from.rows; ++i) {
      for (size_t j = first; j < last; ++j) to(j, i) = from(i, j);
    }
  }
}

Napi::Object toMatrix(Napi::Env env, Job& job, Array<double>& columns, size_t rows, size_t cols) {
  Napi::Object matrix = newMatrix(env, job, rows, cols);
  transposeInto({columns.data(), rows, cols, rows}, transposeOf(matrix));
  return matrix;
}

Napi::Object toIndices(Napi::Env env, std::span<const uint32_t> indices) {
  Napi::Object array = newArray(env, "Uint32Array", indices.size());
  const std::span<uint32_t> elements = elementsOf<uint32_t>(array);
  std::copy_n(indices.begin(), std::min(indices.size(), elements.size()), elements.begin());
  return array;
}

/// Calls a factorisation with the arguments (matrix, request).
template <class Factorisation>
auto factorise(Job& job, const Napi::CallbackInfo& arguments, Factorisation factorisation) {
  const Napi::Value request = arguments[1];
  const Truncation truncation{numberIn(request, "absolute"), numberIn(request, "relative"), sizeIn(request, "maxRank")};
  const MatrixView given = transposeOf(arguments[0]);
  Array<double> columns(given.rows * given.cols, job.budget());
  const MatrixView matrix{columns.data(), given.cols, given.rows, given.cols};
  transposeInto(given, matrix);
  return factorisation(job, matrix, truncation);
}

Napi::Value qr(const Napi::CallbackInfo& arguments) {
  const Napi::Env env = arguments.Env();
  return guarded(env, [&] {
    Job job(1, sizeIn(arguments[1], "maxMemory"));
    PivotedQr factors = factorise(job, arguments, pivotedQr);
    auto result = Napi::Object::New(env);
    result.Set("rank", static_cast<double>(factors.rank));
    result.Set("permutation", toIndices(env, factors.order));
    result.Set("q", toMatrix(env, job, factors.q, sizeIn(arguments[0], "rows"), factors.rank));
    result.Set("r", toMatrix(env, job, factors.r, factors.rank, factors.order.size()));
    result.Set("residual", factors.residual);
    return result;
  });
}

Napi::Value interpolative(const Napi::CallbackInfo& arguments) {
  const Napi::Env env = arguments.Env();
  return guarded(env, [&] {
    Job job(1, sizeIn(arguments[1], "maxMemory"));
    const auto [rank, order, coefficients] = factorise(job, arguments, interpolativeDecomposition);
    const Napi::Object projection = newMatrix(env, job, rank, order.size());
    const MatrixView transposed = transposeOf(projection);
    for (size_t i = 0; i < rank; ++i) {
      transposed(order[i], i) = 1;
      for (size_t j = rank; j < order.size(); ++j) transposed(order[j], i) = coefficients[(j - rank) * rank + i];
    }
    auto result = Napi::Object::New(env);
    result.Set("rank", static_cast<double>(rank));
    result.Set("skeleton", toIndices(env, {order.data(), rank}));
    result.Set("projection", projection);
    return result;
  });
}

void multiply(const Napi::CallbackInfo& arguments) {
  guarded(arguments.Env(),
          [&] { multiplyMatrices(transposeOf(arguments[1]), transposeOf(arguments[0]), transposeOf(arguments[2])); });
}

Napi::Value addBlocks(const Napi::CallbackInfo& arguments) {
  return guarded(arguments.Env(), [&] {
    const auto matrix = arguments[0].As<Napi::Object>();
    const std::span<uint32_t> table = elementsOf<uint32_t>(matrix.Get("table"));
    const std::span blocks(reinterpret_cast<const MatrixBlock*>(table.data()),
                           table.size_bytes() / sizeof(MatrixBlock));
    const double* values = elementsOf<double>(matrix.Get("values")).data();
    Job job(static_cast<unsigned>(sizeIn(matrix, "threads")), 0);
    const Job::Lead lead(job, Job::Lead::atOnce);
    addBlockProduct(job, {blocks, values}, elementsOf<double>(arguments[1]).data(), elementsOf<double>(arguments[2]));
    return Napi::Boolean::New(arguments.Env(), true);
  });
}

}  // namespace

void exportLinalg(Napi::Env env, Napi::Object exports) {
  auto linalg = Napi::Object::New(env);
  linalg.Set("defaultMaxMemory", std::floor(0.8 * static_cast<double>(usableMemory())));
  linalg.Set("pivotedQr", Napi::Function::New(env, qr));
  linalg.Set("interpolativeDecomposition", Napi::Function::New(env, interpolative));
  linalg.Set("multiply", Napi::Function::New(env, multiply));
  linalg.Set("addBlockProduct", Napi::Function::New(env, addBlocks));
  exportSpectral(env, linalg);
  exports.Set("linalg", linalg);
}

}  // namespace fmm::addon
