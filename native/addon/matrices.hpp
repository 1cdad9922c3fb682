// Numbers, arrays and matrices, from and to JavaScript.
// JavaScript's matrices go by rows and the engine's by columns, so each is the other's transpose.
#pragma once

#include <napi.h>

#include <span>

#include "base/error.hpp"
#include "base/headroom.hpp"
#include "base/job.hpp"
#include "linalg/matrix.hpp"

namespace fmm::addon {

inline double numberIn(const Napi::Value& object, const char* key) {
  return object.As<Napi::Object>().Get(key).As<Napi::Number>().DoubleValue();
}
inline size_t sizeIn(const Napi::Value& object, const char* key) { return static_cast<size_t>(numberIn(object, key)); }

template <class T>
std::span<T> elementsOf(const Napi::Value& value) {
  auto array = value.As<Napi::TypedArrayOf<T>>();
  return {array.Data(), array.ElementLength()};
}

/// The transpose of a JavaScript matrix, in the same memory.
inline MatrixView transposeOf(const Napi::Value& matrix) {
  const size_t rows = sizeIn(matrix, "rows"), cols = sizeIn(matrix, "cols");
  const std::span<double> data = elementsOf<double>(matrix.As<Napi::Object>().Get("data"));
  if (data.size() != rows * cols) throw Error(Failure::outOfRange, "The length of a matrix changed during the call.");
  return {data.data(), cols, rows, cols};
}

/// JavaScript's constructor throws when memory runs out, where napi_create_arraybuffer ends the process.
inline Napi::Object newArray(Napi::Env env, const char* kind, size_t length) {
  requireHeadroom(length * sizeof(double));
  try {
    return env.Global().Get(kind).As<Napi::Function>().New({Napi::Number::New(env, static_cast<double>(length))});
  } catch (const Napi::Error&) {
    throw std::bad_alloc();
  }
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
