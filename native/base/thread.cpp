#include "base/thread.hpp"

#include <algorithm>
#include <memory>
#include <system_error>
#include <thread>
#include <tuple>
#include <utility>

#ifndef _WIN32
#include <pthread.h>
#endif

namespace fmm {

#ifdef _WIN32
// A thread gets as much stack as the host's main thread.
void startThread(std::function<void()> body) { std::thread(std::move(body)).detach(); }
#else
void startThread(std::function<void()> body) {
  using Body = std::function<void()>;
  // std::thread would get 128 KiB from musl and 512 KiB from macOS. One frame of the vector code takes 80 KiB.
  constexpr size_t leastStack = size_t{2} << 20;
  auto owned = std::make_unique<Body>(std::move(body));
  const auto run = [](void* argument) noexcept -> void* {
    (*std::unique_ptr<Body>(static_cast<Body*>(argument)))();
    return nullptr;
  };

  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  size_t stack = 0;
  pthread_attr_getstacksize(&attributes, &stack);
  pthread_attr_setstacksize(&attributes, std::max(stack, leastStack));
  pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
  pthread_t thread{};
  const int failure = pthread_create(&thread, &attributes, run, owned.get());
  pthread_attr_destroy(&attributes);
  if (failure != 0) throw std::system_error(failure, std::generic_category());
  std::ignore = owned.release();
}
#endif

}  // namespace fmm
