// Numbers and arrays, from JavaScript and to it.
#pragma once

#include <napi.h>

#include <span>
#include <string>

#include "base/headroom.hpp"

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

inline bool flagIn(const Napi::Object& object, const char* key) { return object.Get(key).As<Napi::Boolean>().Value(); }
inline std::string textIn(const Napi::Object& object, const char* key) { return object.Get(key).As<Napi::String>(); }

/// None for `undefined`.
inline std::span<const double> numbersOf(const Napi::Value& value) {
  if (value.IsUndefined()) return {};
  return elementsOf<double>(value);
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

}  // namespace fmm::addon
