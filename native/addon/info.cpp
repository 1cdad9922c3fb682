#include "addon/info.hpp"

#include "base/isa.hpp"

namespace fmm::addon {

Napi::Object describe(Napi::Env env, const Report& report, const Stopwatch& watch, unsigned threads, size_t memory) {
  auto tree = Napi::Object::New(env);
  tree.Set("boxes", report.boxes);
  tree.Set("leaves", report.leaves);
  tree.Set("depth", report.depth);
  tree.Set("leafSize", report.leafSize);

  auto work = Napi::Object::New(env);
  work.Set("pairs", report.pairs);
  work.Set("translations", report.translations);
  work.Set("translationFlops", report.translationFlops);

  auto seconds = Napi::Object::New(env);
  double total = 0;
  for (size_t phase = 0; phase < phaseNames.size(); ++phase) {
    seconds.Set(phaseNames[phase], watch.seconds[phase]);
    total += watch.seconds[phase];
  }
  seconds.Set("total", total);

  auto info = Napi::Object::New(env);
  info.Set("method", methodNames[static_cast<size_t>(report.method)]);
  info.Set("order", report.order);
  info.Set("error", report.error);
  info.Set("isa", nameOf(activeIsa()));
  info.Set("threads", threads);
  info.Set("tree", tree);
  info.Set("work", work);
  info.Set("memory", memory);
  info.Set("seconds", seconds);
  return info;
}

}  // namespace fmm::addon
