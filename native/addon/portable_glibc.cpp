// What a prebuild needs besides the symbols of glibc 2.28, the oldest that Node supports, against which it is linked.
#include <chrono>

#if defined(FMM_PORTABLE) && defined(__GLIBC__)

#include <pthread.h>

// GCC's C++ runtime uses two newer ones. These hidden ones take their place for the addon only. They get their names by
// label, since glibc's headers have already declared those visible.
#pragma GCC visibility push(hidden)
namespace fmm::glibc {

extern const char singleThreaded asm("__libc_single_threaded");
const char singleThreaded = 0;

/// Waits by the calendar clock, which may be set meanwhile. No result depends on the engine's timed waits.
int waitByClock(pthread_cond_t* condition, pthread_mutex_t* mutex, clockid_t clock,
                const timespec* until) asm("pthread_cond_clockwait");
int waitByClock(pthread_cond_t* condition, pthread_mutex_t* mutex, clockid_t clock, const timespec* until) {
  using std::chrono::seconds, std::chrono::nanoseconds;
  const auto length = [](timespec time) { return seconds(time.tv_sec) + nanoseconds(time.tv_nsec); };
  timespec now{}, today{};
  clock_gettime(clock, &now);
  clock_gettime(CLOCK_REALTIME, &today);
  const nanoseconds end = length(today) + (length(*until) - length(now));
  const timespec deadline{end / seconds(1), (end % seconds(1)).count()};
  return pthread_cond_timedwait(condition, mutex, &deadline);
}

/// glibc would allocate the addon's thread-local data at a thread's first exception, which may be a bad_alloc, and end
/// the process if it can't. One use through a TLS descriptor makes it reserve that data with each thread's stack.
[[gnu::constructor]] static void reserveThreadLocalData() {
  [[maybe_unused]] static thread_local volatile char used;
  used = 1;
}

}  // namespace fmm::glibc
#pragma GCC visibility pop

#endif
