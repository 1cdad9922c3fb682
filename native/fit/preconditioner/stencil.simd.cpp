// The steps are those of a DenseSystem, with ZᵀAZ = L·D·Lᵀ. The last row of L⁻¹ is then the stencil, and the last
// pivot its variance.
#include "fit/preconditioner/stencil.hpp"

#include "base/simd.hpp"

namespace fmm::FMM_SIMD {
namespace {

/// The best stencil for noisy values lets a little of every smooth signal through, and over many sites that adds up.
/// One that is made for this share of the noise does not. Of the powers of 10, it took the fewest iterations.
constexpr double noiseShare = 0.1;

class StencilLanes {
 public:
  StencilLanes(const fit::StencilProblem& problem, std::span<fit::Stencil> stencils, double* workspace)
      : problem_(problem),
        stencils_(stencils),
        width_(problem.width),
        references_(problem.references),
        entries_(reinterpret_cast<UnalignedVec*>(workspace)),
        reduced_(entries_ + startOf(width_)),
        terms_(reduced_ + startOf(width_)),
        scratch_(terms_ + width_),
        lagrange_(scratch_ + width_),
        coupling_(lagrange_ + width_ * references_) {}

  bool solve() {
    sampleKernel();
    couple();
    // Each lane has its own jitter, so that a stencil does not depend on which others share its vector.
    Vec jitter = broadcast(fit::jitters[0]);
    for (size_t attempt = 1;; ++attempt) {
      reduce(jitter);
      const Mask sound = factor();
      if (!anyNan(reinterpret_cast<Vec>(~sound))) break;
      if (attempt == fit::jitters.size()) return false;
      jitter = select(sound, jitter, broadcast(fit::jitters[attempt]));
    }
    substitute();
    return true;
  }

 private:
  /// Lower triangles are packed row by row.
  static size_t startOf(size_t row) { return row * (row + 1) / 2; }
  /// Lanes to spare repeat the last stencil.
  fit::Stencil& stencilIn(size_t lane) const { return stencils_[std::min(lane, stencils_.size() - 1)]; }

  void sampleKernel() {
    Vec coordinates[fit::Stencil::widest][3];
    for (size_t lane = 0; lane < lanes; ++lane) {
      const fit::Stencil& stencil = stencilIn(lane);
      for (size_t a = 0; a < width_; ++a) {
        for (size_t axis = 0; axis < 3; ++axis) coordinates[a][axis][lane] = problem_.points[stencil.slots[a]][axis];
        scratch_[a][lane] = problem_.noise[stencil.slots[a]];
        for (size_t k = 0; k < references_; ++k) lagrange_[a * references_ + k][lane] = stencil.lagrange[k][a];
      }
    }
    for (size_t a = 0; a < width_; ++a) {
      for (size_t b = 0; b <= a; ++b) {
        const Vec *const p = coordinates[a], *const q = coordinates[b];
        const Vec x = p[0] - q[0], y = p[1] - q[1], z = p[2] - q[2];
        reduced_[startOf(a) + b] = x * x + y * y + z * z;
      }
    }
    problem_.profile.sample({reinterpret_cast<double*>(reduced_), startOf(width_) * lanes},
                            reinterpret_cast<double*>(entries_));
    for (size_t a = 0; a < width_; ++a) entries_[startOf(a) + a] += noiseShare * scratch_[a];
  }

  void couple() {
    for (size_t a = references_; a < width_; ++a) {
      const UnalignedVec* const lambda = lagrange_ + a * references_;
      Vec terms = broadcast(std::abs(problem_.profile.atZero));
      for (size_t k = 0; k < references_; ++k) {
        Vec g = entries_[startOf(a) + k];
        for (size_t l = 0; l < references_; ++l)
          g -= 0.5 * lambda[l] * entries_[startOf(std::max(k, l)) + std::min(k, l)];
        coupling_[a * references_ + k] = g;
        terms += 2 * abs(lambda[k] * g);
      }
      terms_[a] = terms;
    }
  }

  void reduce(Vec jitter) {
    for (size_t a = references_; a < width_; ++a) {
      for (size_t b = references_; b <= a; ++b) {
        Vec entry = entries_[startOf(a) + b];
        for (size_t k = 0; k < references_; ++k) {
          entry -= lagrange_[a * references_ + k] * coupling_[b * references_ + k] +
                   coupling_[a * references_ + k] * lagrange_[b * references_ + k];
        }
        reduced_[startOf(a) + b] = entry;
      }
      reduced_[startOf(a) + a] += jitter * terms_[a];
    }
  }

  /// Column by column, and four rows at a time to hide the latency. Tells in which lanes all pivots are positive.
  Mask factor() {
    constexpr size_t together = 4;
    Mask sound = Vec{} == Vec{};
    for (size_t j = references_; j < width_; ++j) {
      UnalignedVec* const pivotRow = reduced_ + startOf(j);
      Vec pivot = pivotRow[j];
      for (size_t k = references_; k < j; ++k) {
        scratch_[k] = pivotRow[k] * reduced_[startOf(k) + k];
        pivot -= scratch_[k] * pivotRow[k];
      }
      pivotRow[j] = pivot;
      sound &= pivot > Vec{};
      const Vec reciprocal = 1 / pivot;
      for (size_t i = j + 1; i < width_; i += together) {
        UnalignedVec* rows[together];
        Vec sums[together];
        FMM_UNROLL for (size_t r = 0; r < together; ++r) {
          rows[r] = reduced_ + startOf(std::min(i + r, width_ - 1));
          sums[r] = rows[r][j];
        }
        for (size_t k = references_; k < j; ++k) {
          FMM_UNROLL for (size_t r = 0; r < together; ++r) sums[r] -= rows[r][k] * scratch_[k];
        }
        FMM_UNROLL for (size_t r = 0; r < together; ++r) rows[r][j] = sums[r] * reciprocal;
      }
    }
    return sound;
  }

  void substitute() {
    UnalignedVec* const x = scratch_;
    for (size_t a = 0; a < width_; ++a) x[a] = broadcast(a + 1 == width_ ? 1.0 : 0.0);
    for (size_t a = width_; a-- > references_;) {
      for (size_t b = references_; b < a; ++b) x[b] -= reduced_[startOf(a) + b] * x[a];
      for (size_t k = 0; k < references_; ++k) x[k] -= lagrange_[a * references_ + k] * x[a];
    }
    for (size_t lane = 0; lane < stencils_.size(); ++lane) {
      fit::Stencil& stencil = stencils_[lane];
      stencil.variance = reduced_[startOf(width_) - 1][lane];
      for (size_t a = 0; a < width_; ++a) {
        stencil.coefficients[a] = x[a][lane];
        stencil.variance += (1 - noiseShare) * problem_.noise[stencil.slots[a]] * x[a][lane] * x[a][lane];
      }
    }
  }

  const fit::StencilProblem& problem_;
  std::span<fit::Stencil> stencils_;
  size_t width_, references_;
  /// A and ZᵀAZ, the size of the terms in each diagonal entry, one more vector, and Λ and G point by point.
  UnalignedVec *entries_, *reduced_, *terms_, *scratch_, *lagrange_, *coupling_;
};

}  // namespace
}  // namespace fmm::FMM_SIMD

namespace fmm::fit {

template <>
bool solveStencilsFor<FMM_SIMD::thisIsa>(const StencilProblem& problem, std::span<Stencil> stencils,
                                         double* workspace) {
  for (size_t first = 0; first < stencils.size(); first += FMM_SIMD::lanes) {
    const size_t count = std::min<size_t>(FMM_SIMD::lanes, stencils.size() - first);
    if (!FMM_SIMD::StencilLanes(problem, stencils.subspan(first, count), workspace).solve()) return false;
  }
  return true;
}

}  // namespace fmm::fit
