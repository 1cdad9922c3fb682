// The skeletons of Martinsson and Rokhlin (SIAM J. Sci. Comput. 29, 2007). A box's outgoing skeleton is a few of its
// sources whose charges can stand in for all, as seen from afar. Its incoming skeleton is a few of its targets from
// whose potentials the others follow. A parent picks its skeleton among those of its children.
#pragma once

#include "geometry/lists.hpp"
#include "linalg/interpolative.hpp"
#include "methods/skeleton/operators/clues.hpp"
#include "methods/skeleton/operators/products.hpp"
#include "pairs/kernel_matrix.hpp"

namespace fmm {

/// Interpolations that do not depend on each other, with their numbers.
struct Stage {
  explicit Stage(Job& job) : maps(job.budget()) {}

  Array<Interpolation> maps;
  std::vector<Array<uint32_t>> orders;
  std::vector<Array<double>> coefficients;
};

/// The outgoing or the incoming skeletons of all boxes, as ranges of one of the work vectors of products.hpp.
struct Skeletons {
  Skeletons(Job& job, const Tree& tree, const PointSet& set, Side side);

  /// What the box's skeleton is picked from.
  Range candidates(const Tree& tree, BoxIndex box) const;

  /// A box's decomposition of its candidates, if it has any, and the weights of its skeleton, if they are needed.
  struct Choice {
    BoxIndex box;
    const Interpolative* id;
    std::span<const double> weights;
  };
  /// Adds rich or regular skeletons to the last stage.
  void record(Job& job, const Tree& tree, std::span<const Choice> choices, bool rich);

  const PointSet& set;
  Side side;
  /// For each place in the vector: its slot, and the root of the number of points that it stands for.
  Array<uint32_t> slots;
  Array<double> weights;
  /// What a leaf shows to its neighbours: its points, or its rich skeleton. And what a box shows to those further away.
  Array<Range> near, far;
  /// From the leaves up.
  std::vector<Stage> stages;
};

struct CompressionGoal {
  /// The error allowed in a row of the matrix, in the 2-norm.
  double rowError;
  /// The error allowed in a box's far field, relative to that. It serves charges that leave most of a row unused.
  double blockError;
  /// The rank to expect, and how many times the usual number of proxies to draw for it.
  double rank, thoroughness;
  /// Also compress the interactions of neighbouring leaves (§5 of the paper).
  bool rich;
};

/// Fills both sets of skeletons, which for a symmetric kernel are one and the same.
/// Throws Incompressible as soon as the ranks show that the kernel is not smooth between distant points.
void findSkeletons(Job& job, const Tree& tree, const Lists& lists, const KernelMatrix& matrix, CompressionGoal goal,
                   Skeletons& outgoing, Skeletons& incoming, Clues& clues);

}  // namespace fmm
