// Numbers, arrays and matrices, from and to JavaScript.
// JavaScript's matrices go by rows and the engine's by columns, so each is the other's transpose.
#pragma once

#include <napi.h>

#include <span>

#include "addon/values.hpp"
#include "base/error.hpp"
#include "base/job.hpp"
#include "linalg/matrix.hpp"

namespace fmm::addon {

/// The transpose of a JavaScript matrix, in the same memory.
inline MatrixView transposeOf(const Napi::Value& matrix) {
  const size_t rows = sizeIn(matrix, "rows"), cols = sizeIn(matrix, "cols");
  const std::span<double> data = elementsOf<double>(matrix.As<Napi::Object>().Get("data"));
  if (data.size() != rows * cols) throw Error(Failure::outOfRange, "The length of a matrix changed during the call.");
  return {data.data(), cols, rows, cols};
}

inline Napi::Object newMatrix(Napi::Env env, Job& job, size_t rows, size_t cols) {
  job.budget()->charge(rows * cols * sizeof(double));
  auto matrix = Napi::Object::New(env);
  const auto member = [](const char* name, Napi::Value value) {
    return Napi::PropertyDescriptor::Value(name, value, napi_default_jsproperty);
  };
  matrix.DefineProperties({member("rows", Napi::Number::New(env, static_cast<double>(rows))),
                           member("cols", Napi::Number::New(env, static_cast<double>(cols))),
                           member("data", newArray(env, "Float64Array", rows * cols))});
  return matrix;
}

}  // namespace fmm::addon
