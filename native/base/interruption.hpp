// Lets the host end a call that blocks one of its threads. Only that thread may ask the host, so it asks as it works.
#pragma once

namespace fmm {

/// While it lives, the work on this thread stops at a checkpoint once `isEnding(host)` holds.
class Interruption {
 public:
  using Question = bool (*)(void* host) noexcept;

  Interruption(Question isEnding, void* host);
  ~Interruption();
  Interruption(const Interruption&) = delete;
  Interruption& operator=(const Interruption&) = delete;

  /// False on a thread that has none. The host is asked only every few times.
  static bool isDue() noexcept;

 private:
  Question isEnding_;
  void* host_;
  Interruption* outer_;
  unsigned checksLeft_;
};

/// The checkpoint of a long loop that belongs to no job. Throws Failure::aborted.
void throwIfInterrupted();

}  // namespace fmm
