// The search for one skeleton. Each round decomposes the kernel between the candidates and the proxies so far, and
// checks the result on fresh proxies. If it fails there, they join the others, and twice as many are drawn.
#pragma once

#include <optional>

#include "linalg/interpolative.hpp"
#include "methods/skeleton/operators/proxies.hpp"

namespace fmm {

class BoxCompression {
 public:
  /// `allowed` bounds the Frobenius norm of the error over all distant points and all points of the box. Both of its
  /// bounds must hold.
  BoxCompression(Job& job, const Skeletons& own, Range candidates, Proxies proxies, size_t proxyCount,
                 Truncation allowed);

  /// The entries that the next round needs.
  EntryBlock missingEntries();
  /// Plays a round, once those entries are there.
  void advance();

  bool isDone() const { return result_.has_value(); }
  Range candidates() const { return candidates_; }
  const Interpolative& result() const { return *result_; }
  /// Of the points of the skeleton.
  std::span<const double> weights() const { return weights_; }
  /// Whether every candidate was kept because no fit held on fresh proxies.
  bool gaveUp() const { return gaveUp_; }
  /// The last entry that a fit missed by far.
  std::optional<Entry> suspect() const { return suspect_; }

 private:
  /// The entries of some draws, each times the weights of its proxy and its candidate.
  MatrixView weighted(size_t firstDraw, size_t lastDraw, Array<double>& storage) const;
  void levelColumns(MatrixView matrix);
  void noteSuspect(MatrixView residuals, const Interpolative& id);
  void accept(Interpolative decomposition);

  Job& job_;
  const Skeletons& own_;
  Range candidates_;
  Proxies proxies_;
  Truncation allowed_;
  /// For each candidate: its weight, raised if its column is weak.
  std::vector<double> scales_;
  /// Proxy by proxy.
  Array<double> entries_;
  std::optional<Interpolative> result_;
  std::vector<double> weights_;
  bool gaveUp_ = false;
  std::optional<Entry> suspect_;
};

}  // namespace fmm
