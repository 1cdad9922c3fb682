#include "base/thread.hpp"

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <memory>
#include <system_error>
#include <thread>
#include <tuple>
#include <utility>

#ifdef _WIN32
#include <process.h>
#include <windows.h>
#else
#include <pthread.h>
#endif

namespace fmm {
namespace {

using Body = std::function<void()>;

/// One frame of the vector code takes 80 KiB. std::thread would get 128 KiB from musl, 512 KiB from macOS, and from
/// Windows whatever the host's executable asks for.
constexpr size_t leastStack = size_t{2} << 20;
constexpr std::chrono::microseconds napLength{20};

void runAndDelete(void* body) noexcept { (*std::unique_ptr<Body>(static_cast<Body*>(body)))(); }

/// Returns an error number, or 0 if the thread now owns the body.
int launch(Body* body) {
#ifdef _WIN32
  const auto run = [](void* argument) -> unsigned {
    runAndDelete(argument);
    return 0;
  };
  const uintptr_t thread = _beginthreadex(nullptr, leastStack, run, body, STACK_SIZE_PARAM_IS_A_RESERVATION, nullptr);
  if (thread == 0) return EAGAIN;
  CloseHandle(reinterpret_cast<HANDLE>(thread));
  return 0;
#else
  const auto run = [](void* argument) -> void* {
    runAndDelete(argument);
    return nullptr;
  };
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  size_t stack = 0;
  pthread_attr_getstacksize(&attributes, &stack);
  pthread_attr_setstacksize(&attributes, std::max(stack, leastStack));
  pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
  pthread_t thread{};
  const int failure = pthread_create(&thread, &attributes, run, body);
  pthread_attr_destroy(&attributes);
  return failure;
#endif
}

}  // namespace

void startThread(Body body) {
  auto owned = std::make_unique<Body>(std::move(body));
  if (const int failure = launch(owned.get())) throw std::system_error(failure, std::generic_category());
  std::ignore = owned.release();
}

void nap() noexcept {
#ifdef _WIN32
  // A plain sleep lasts until the next tick of the clock, up to 16 ms, which is longer than most loops.
  if (HANDLE timer =
          CreateWaitableTimerExW(nullptr, nullptr, CREATE_WAITABLE_TIMER_HIGH_RESOLUTION, TIMER_ALL_ACCESS)) {
    LARGE_INTEGER fromNow{};
    fromNow.QuadPart = -10 * napLength.count();  // In units of 100 ns.
    if (SetWaitableTimer(timer, &fromNow, 0, nullptr, nullptr, FALSE)) WaitForSingleObject(timer, INFINITE);
    CloseHandle(timer);
    return;
  }
#endif
  std::this_thread::sleep_for(napLength);
}

}  // namespace fmm
