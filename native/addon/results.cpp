#include "addon/results.hpp"

#include "addon/values.hpp"
#include "base/error.hpp"
#include "base/virtual_memory.hpp"

namespace fmm::addon {

Napi::Float64Array allocateArray(Napi::Env env, Job& job, size_t length, std::span<double>& numbers) {
  job.budget()->charge(length * sizeof(double));
  const auto array = newArray(env, "Float64Array", length).As<Napi::Float64Array>();
  numbers = elementsOf<double>(array);
  preferHugePages(numbers.data(), numbers.size_bytes());
  return array;
}

std::span<double> CallerArrays::add(Job& job, const Napi::Object& named, size_t length) {
  entries_.push_back({Napi::Persistent(named.Get("values").As<Napi::Float64Array>()),
                      named.Get("name").As<Napi::String>(), Array<double>(length, job.budget())});
  return entries_.back().standIn;
}

void CallerArrays::deliver() const {
  for (const Entry& entry : entries_) {
    if (elementsOf<double>(entry.array.Value()).size() == entry.standIn.size()) continue;
    throw Error(Failure::detached,
                "Expected " + entry.name + " to last until the sum was done, but its buffer was detached or shrunk.");
  }
  for (const Entry& entry : entries_) std::ranges::copy(entry.standIn, elementsOf<double>(entry.array.Value()).begin());
}

}  // namespace fmm::addon
