#include "addon/spectral.hpp"

#include <cmath>
#include <functional>

#include "addon/errors.hpp"
#include "addon/matrices.hpp"
#include "linalg/lanczos.hpp"
#include "linalg/quadrature.hpp"
#include "linalg/tridiagonal.hpp"

namespace fmm::addon {
namespace {

std::vector<double> copyOf(const Napi::Value& array) {
  const std::span<double> elements = elementsOf<double>(array);
  return {elements.begin(), elements.end()};
}

/// A Float64Array of `number(item)` for each item.
template <class Items, class Number = std::identity>
Napi::Object toNumbers(Napi::Env env, const Items& items, Number number = {}) {
  Napi::Object array = newArray(env, "Float64Array", items.size());
  const std::span<double> elements = elementsOf<double>(array);
  for (size_t i = 0; i < std::min(items.size(), elements.size()); ++i) elements[i] = std::invoke(number, items[i]);
  return array;
}

Napi::Value eigen(const Napi::CallbackInfo& arguments) {
  return guarded(arguments.Env(), [&] {
    const MatrixView basis = transposeOf(arguments[2]);
    tridiagonalEigen(elementsOf<double>(arguments[0]), elementsOf<double>(arguments[1]), basis);
    return Napi::Boolean::New(arguments.Env(), true);
  });
}

Recurrence recurrenceOf(const std::string& type, const Napi::Object& weight, size_t n) {
  if (type == "hermite") return hermiteRecurrence(n);
  if (type == "laguerre") return laguerreRecurrence(n, numberIn(weight, "alpha"));
  return {copyOf(weight.Get("diagonal")), copyOf(weight.Get("offDiagonal")), 1};
}

Quadrature ruleOf(const Napi::Object& weight, size_t n) {
  const std::string type = weight.Get("type").As<Napi::String>();
  const auto mass = weight.Get("mass").IsUndefined() ? std::nullopt : std::optional(numberIn(weight, "mass"));
  if (type == "jacobi") {
    return jacobiQuadrature(n, numberIn(weight, "alpha"), numberIn(weight, "beta"), numberIn(weight, "low"),
                            numberIn(weight, "high"), mass);
  }
  Recurrence recurrence = recurrenceOf(type, weight, n);
  recurrence.mass = mass.value_or(recurrence.mass);
  return gaussQuadrature(recurrence);
}

Napi::Value quadrature(const Napi::CallbackInfo& arguments) {
  const Napi::Env env = arguments.Env();
  return guarded(env, [&] {
    const size_t n = arguments[1].As<Napi::Number>().Uint32Value();
    const Quadrature rule = ruleOf(arguments[0].As<Napi::Object>(), n);
    auto result = Napi::Object::New(env);
    result.Set("nodes", toNumbers(env, rule.nodes));
    result.Set("weights", toNumbers(env, rule.weights));
    return result;
  });
}

Napi::Value reduceCharges(const Napi::CallbackInfo& arguments) {
  const Napi::Env env = arguments.Env();
  return guarded(env, [&] {
    Job job(1, 0);
    const std::span<double> positions = elementsOf<double>(arguments[0]), charges = elementsOf<double>(arguments[1]);
    Array<PointCharge> given(std::min(positions.size(), charges.size()), job.budget());
    for (size_t i = 0; i < given.size(); ++i) {
      given[i] = {positions[i], charges[i]};
      // Shared memory can change after its check, and a NaN would derail the sort.
      if (!std::isfinite(given[i].position)) throw Error(Failure::notFinite, "A position changed during the call.");
    }
    const Array<PointCharge> few = virtualCharges(job, std::move(given), arguments[2].As<Napi::Number>().Uint32Value());
    auto result = Napi::Object::New(env);
    result.Set("positions", toNumbers(env, few, &PointCharge::position));
    result.Set("charges", toNumbers(env, few, &PointCharge::charge));
    return result;
  });
}

}  // namespace

void exportSpectral(Napi::Env env, Napi::Object linalg) {
  linalg.Set("tridiagonalEigen", Napi::Function::New(env, eigen));
  linalg.Set("gaussQuadrature", Napi::Function::New(env, quadrature));
  linalg.Set("virtualCharges", Napi::Function::New(env, reduceCharges));
}

}  // namespace fmm::addon
