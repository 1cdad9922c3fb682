// Lets a prebuild load on glibc 2.28, the oldest that Node supports, though it is linked against a newer one. Each name
// here is hidden, and takes the place of glibc's for the addon and its static C++ runtime only.
#ifdef FMM_PORTABLE_GLIBC

#include <dlfcn.h>
#include <link.h>
#include <pthread.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <chrono>
#include <span>

#if defined(__x86_64__)
#define FMM_FIRST_GLIBC "GLIBC_2.2.5"
#define FMM_JUMP(name) "jmp " name "@PLT"
#else
#define FMM_FIRST_GLIBC "GLIBC_2.17"
#define FMM_JUMP(name) "b " name
#endif

/// glibc gave these functions a new version when it moved them between its files or dropped their SVID error handling.
/// It still has the first one.
#define FMM_FIRST_VERSION(name)                                                                     \
  asm(".pushsection .text." #name ", \"ax\"\n .p2align 4\n .globl " #name "\n .hidden " #name       \
      "\n"                                                                                          \
      ".type " #name ", %function\n .symver first_" #name ", " #name "@" FMM_FIRST_GLIBC "\n" #name \
      ": " FMM_JUMP("first_" #name) "\n .popsection")

FMM_FIRST_VERSION(exp);
FMM_FIRST_VERSION(exp2);
FMM_FIRST_VERSION(hypot);
FMM_FIRST_VERSION(log);
FMM_FIRST_VERSION(log2);
FMM_FIRST_VERSION(pow);
FMM_FIRST_VERSION(dladdr);
FMM_FIRST_VERSION(dlopen);
FMM_FIRST_VERSION(__pthread_key_create);
FMM_FIRST_VERSION(pthread_attr_getstacksize);
FMM_FIRST_VERSION(pthread_attr_setstacksize);
FMM_FIRST_VERSION(pthread_create);
FMM_FIRST_VERSION(pthread_detach);
FMM_FIRST_VERSION(pthread_getspecific);
FMM_FIRST_VERSION(pthread_join);
FMM_FIRST_VERSION(pthread_key_create);
FMM_FIRST_VERSION(pthread_key_delete);
FMM_FIRST_VERSION(pthread_once);
FMM_FIRST_VERSION(pthread_setspecific);

// The C++ runtime calls these, and glibc 2.28 lacks them. They get their names by label, since glibc's headers have
// already declared those visible.
#pragma GCC visibility push(hidden)
namespace fmm::glibc {

extern const char singleThreaded asm("__libc_single_threaded");
const char singleThreaded = 0;

int statusOf(int file, void* status) asm("fstat64");
int statusOf(int file, void* status) { return static_cast<int>(syscall(SYS_fstat, file, status)); }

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

#ifdef DLFO_EH_SEGMENT_TYPE
/// Finds the unwinding tables for the code at an address. The unwinder reads no other field.
int findObject(void* address, dl_find_object* found) asm("_dl_find_object");
int findObject(void* address, dl_find_object* found) {
  *found = {};
  found->dlfo_map_start = address;
  const auto visit = [](dl_phdr_info* object, size_t /*size*/, void* data) -> int {
    auto& result = *static_cast<dl_find_object*>(data);
    const uintptr_t offset = reinterpret_cast<uintptr_t>(result.dlfo_map_start) - object->dlpi_addr;
    bool holdsAddress = false;
    result.dlfo_eh_frame = nullptr;
    for (const auto& segment : std::span(object->dlpi_phdr, object->dlpi_phnum)) {
      if (segment.p_type == PT_LOAD && offset - segment.p_vaddr < segment.p_memsz) holdsAddress = true;
      if (segment.p_type == DLFO_EH_SEGMENT_TYPE)
        result.dlfo_eh_frame = reinterpret_cast<void*>(object->dlpi_addr + segment.p_vaddr);
    }
    return holdsAddress;
  };
  return dl_iterate_phdr(visit, found) ? 0 : -1;
}
#endif

/// glibc would allocate the addon's thread-local data at a thread's first exception, which may be a bad_alloc, and end
/// the process if it can't. One use through a TLS descriptor makes it reserve that data with each thread's stack.
[[gnu::constructor]] static void reserveThreadLocalData() {
  [[maybe_unused]] static thread_local volatile char used;
  used = 1;
}

}  // namespace fmm::glibc
#pragma GCC visibility pop

#endif
