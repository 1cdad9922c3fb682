// The solver's operations on long vectors. They are threaded, and give the same bits for any number of threads.
#pragma once

#include <cmath>
#include <numeric>

#include "base/job.hpp"

namespace fmm::fit {

using Numbers = Array<double>;
using ReadNumbers = std::span<const double>;

template <class Body>
void forEachIndex(Job& job, size_t count, Body body) {
  job.forEachBlock(count, pointsPerTask, [&](Range block) {
    for (uint32_t i = block.begin; i < block.end; ++i) body(i);
  });
}

template <class Entry>
auto tabulated(Job& job, size_t count, Entry entry) {
  Array<decltype(entry(uint32_t{}))> entries(count, job.budget());
  forEachIndex(job, count, [&](uint32_t i) { entries[i] = entry(i); });
  return entries;
}

inline Numbers zeros(Job& job, size_t count) {
  return tabulated(job, count, [](uint32_t) { return 0.0; });
}
inline Numbers copyOf(Job& job, ReadNumbers x) {
  return tabulated(job, x.size(), [&](uint32_t i) { return x[i]; });
}

template <class Term>
double sumOf(Job& job, size_t count, Term term) {
  std::vector<double> sums(Job::blocksIn(count, pointsPerTask));
  job.forEachBlock(count, pointsPerTask, [&](Range block) {
    double sum = 0;
    for (uint32_t i = block.begin; i < block.end; ++i) sum += term(i);
    sums[block.begin / pointsPerTask] = sum;
  });
  return std::accumulate(sums.begin(), sums.end(), 0.0);
}

inline double dot(Job& job, ReadNumbers x, ReadNumbers y) {
  return sumOf(job, x.size(), [&](uint32_t i) { return x[i] * y[i]; });
}

/// y ← y + factor·x.
inline void addMultiple(Job& job, double factor, ReadNumbers x, std::span<double> y) {
  forEachIndex(job, x.size(), [&](uint32_t i) { y[i] += factor * x[i]; });
}

inline void scale(Job& job, double factor, std::span<double> x) {
  forEachIndex(job, x.size(), [&](uint32_t i) { x[i] *= factor; });
}

}  // namespace fmm::fit
