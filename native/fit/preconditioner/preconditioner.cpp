#include "fit/preconditioner/preconditioner.hpp"

#include "fit/preconditioner/coarsening.hpp"

namespace fmm::fit {

Preconditioner::Preconditioner(const System& system, ReadNumbers noise, Shape shape, Portion progress)
    : system_(system), job_(system.job) {
  const Birth coarseEnd = system.endOfFirst(shape.coarseSites);
  const int degree = shape.coarseSites >= system.size() ? system.monomials.degree : system.kernelDegree;
  job_.progress().confineTo(progress);
  job_.progress().expectStages(1);
  job_.progress().beginStage(system.size());

  Coarsening coarsening(system, noise, coarseEnd);
  while (!coarsening.isDone()) {
    const Array<RowRequest> requests = coarsening.beginLevel();
    Level& level = levels_.emplace_back(Job::blocksIn(requests.size(), RowBlock::mostRows));
    job_.forEachBlock(requests.size(), RowBlock::mostRows, [&](Range block) {
      const auto own = std::span(requests).subspan(block.begin, block.size());
      level[block.begin / RowBlock::mostRows].emplace(system, coarsening.noise(), shape.stencil, own);
      job_.progress().advance(std::ranges::count(own, false, &RowRequest::survives));
    });
    job_.forEach(level.size(), [&](size_t block) { coarsening.smooth(level[block]->rows); });
  }

  coarseSlots_ = system.coarseSlots(degree, coarseEnd);
  std::vector<NoisyPoint> points;
  for (const uint32_t slot : coarseSlots_) points.push_back({system.sites.tree.points[slot], coarsening.noise()[slot]});
  coarse_.emplace(job_, system.profile, std::move(points), system.monomialsOf(degree));
  if (!coarse_->factor(Cholesky::all)) system.profile.refuseAsIndefinite();
  firstConstraint_ = system.monomialsOf(degree).count();
}

double Preconditioner::varianceAt(double share) const {
  std::vector<double> sample;
  const size_t step = 1 + system_.size() / 4096;
  size_t seen = 0;
  for (const Level& level : levels_) {
    for (const auto& block : level) {
      for (const RowBlock::Row& row : block->rows) {
        if (seen++ % step == 0) sample.push_back(row.variance);
      }
    }
  }
  std::ranges::sort(sample);
  return sample[static_cast<size_t>(share * static_cast<double>(sample.size() - 1))];
}

void Preconditioner::tolerate(double error) {
  error_ = error;
  constraints_.clear();
  for (size_t k = firstConstraint_; k < system_.basis.size(); ++k) {
    Constraint next{copyOf(job_, system_.basis[k]), apply(system_.basis[k])};
    for (const Constraint& known : constraints_)
      addMultiple(job_, -dot(job_, known.image, next.polynomial), known.polynomial, next.polynomial);
    const double factor = 1 / std::sqrt(dot(job_, next.polynomial, next.image));
    scale(job_, factor, next.polynomial);
    scale(job_, factor, next.image);
    constraints_.push_back(std::move(next));
  }
}

Numbers Preconditioner::apply(ReadNumbers values) {
  Numbers weights = applyLevels(values);
  for (const auto& [polynomial, image] : constraints_)
    addMultiple(job_, -dot(job_, polynomial, weights), image, weights);
  return weights;
}

Numbers Preconditioner::applyLevels(ReadNumbers values) {
  Numbers smoothed = copyOf(job_, values), weights = zeros(job_, values.size());
  const auto forEachBlockOf = [&](Level& level, auto body) {
    job_.forEach(level.size(), [&](size_t block) { body(*level[block]); });
  };
  for (Level& level : levels_) {
    forEachBlockOf(level, [&](RowBlock& block) { block.multiply(smoothed); });
    forEachBlockOf(level, [&](const RowBlock& block) {
      for (size_t i = 0; i < block.rows.size(); ++i) {
        if (block.rows[i].gain > 0) smoothed[block.rows[i].centre] -= block.rows[i].gain * block.products[i];
      }
    });
  }

  std::vector<double> coarse(coarseSlots_.size());
  std::ranges::transform(coarseSlots_, coarse.begin(), [&](uint32_t slot) { return smoothed[slot]; });
  coarse_->solve(coarse);
  for (size_t i = 0; i < coarse.size(); ++i) weights[coarseSlots_[i]] = coarse[i];

  // The way back is the transpose of the way there, which makes M symmetric.
  for (auto level = levels_.rbegin(); level != levels_.rend(); ++level) {
    forEachBlockOf(*level, [&](RowBlock& block) {
      for (size_t i = 0; i < block.rows.size(); ++i) {
        const auto [centre, variance, gain] = block.rows[i];
        const double own = block.products[i] / (variance + error_);
        block.products[i] = gain > 0 ? gain * (own - weights[centre]) : own;
      }
      block.multiplyTransposed();
    });
    for (const auto& block : *level) {
      for (size_t column = 0; column < block->slots.size(); ++column)
        weights[block->slots[column]] += block->sums[column];
      job_.checkpoint();
    }
  }
  return weights;
}

}  // namespace fmm::fit
