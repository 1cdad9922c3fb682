#include "pairs/kernel_matrix.hpp"

#include <sstream>

#include "base/error.hpp"

namespace fmm {
namespace {

/// Pieces are small enough to be a task, and to fit a script's arrays.
constexpr size_t longestSide = 1024, largestPiece = 16384;

std::vector<EntryBlock> cutIntoPieces(std::span<const EntryBlock> blocks) {
  std::vector<EntryBlock> pieces;
  for (const EntryBlock& block : blocks) {
    for (size_t i = 0; i < block.targets.size(); i += longestSide) {
      const auto targets = block.targets.subspan(i, std::min(longestSide, block.targets.size() - i));
      const size_t width = std::min(longestSide, largestPiece / targets.size());
      for (size_t j = 0; j < block.sources.size(); j += width) {
        const auto sources = block.sources.subspan(j, std::min(width, block.sources.size() - j));
        pieces.push_back({targets, sources, &block.at(i, j), block.targetStep, block.sourceStep});
      }
    }
  }
  return pieces;
}

}  // namespace

CallerPoints::CallerPoints(Job& job, const PointSet& set, const Normalisation& normalise)
    : set_(set), dim_(set.coordinates.planes()), values_(set.slots() * dim_, job.budget()) {
  job.forEachBlock(set.slots(), pointsPerTask, [&](Range block) {
    for (size_t i = block.begin * dim_; i < block.end * dim_; ++i) {
      values_[i] = set.coordinates[i % dim_][i / dim_] / normalise.factor + normalise.origin[i % dim_];
    }
  });
}

std::string CallerPoints::describe(const char* name, size_t slot) const {
  std::ostringstream text;
  text.precision(15);
  text << "point " << set_.indexOf[slot] << " of " << name << " (";
  for (size_t axis = 0; axis < dim_; ++axis) text << (axis > 0 ? ", " : "") << (*this)[slot][axis];
  return text.str() + ")";
}

KernelMatrix::KernelMatrix(Job& job, const Kernel& kernel, const Points& points, const Normalisation& normalise,
                           Script* script)
    : job_(job), sources_(job, points.sources, normalise), script_(script) {
  if (!points.targetsAreSources()) separateTargets_.emplace(job, points.targets(), normalise);
  if (kernel.isScripted()) {
    script_->open();
  } else {
    formula_ = kernel.description->entries->formula(job, kernel, targets(), sources_);
  }
}

void KernelMatrix::fill(std::span<const EntryBlock> blocks) const {
  const std::vector<EntryBlock> pieces = cutIntoPieces(blocks);
  if (!formula_) return fillByScript(pieces);
  job_.forEachBlock(pieces.size(), 8, [&](Range some) {
    for (const EntryBlock& piece : std::span(pieces).subspan(some.begin, some.size())) formula_(piece);
  });
  // One thread, so that the same fault is reported every time.
  for (const EntryBlock& piece : pieces) settleNonFinite(piece);
}

void KernelMatrix::fillByScript(std::span<const EntryBlock> pieces) const {
  std::span<const EntryBlock> asked;
  for (size_t turn = 0; !pieces.empty() || !asked.empty(); turn = 1 - turn) {
    const auto next = pack(pieces, script_->batches[turn]);
    if (!asked.empty()) script_->wait();
    if (!next.empty()) script_->ask(turn);
    unpack(std::exchange(asked, next), script_->batches[1 - turn]);
    job_.checkpoint();
  }
}

/// Takes as many of the leading pieces as fit, and returns them.
std::span<const EntryBlock> KernelMatrix::pack(std::span<const EntryBlock>& pieces, Script::Batch& batch) const {
  auto next = batch.request.begin();
  size_t count = 0;
  for (size_t entries = 0; count < pieces.size(); ++count) {
    const EntryBlock& piece = pieces[count];
    const auto numbers = static_cast<ptrdiff_t>(2 + sources_[0].size() * (piece.targets.size() + piece.sources.size()));
    if ((entries += piece.size()) > batch.reply.size() || numbers > batch.request.end() - next) break;
    *next++ = static_cast<double>(piece.targets.size());
    *next++ = static_cast<double>(piece.sources.size());
    for (const uint32_t slot : piece.targets) {
      for (const double x : targets()[slot]) *next++ = x;
    }
    for (const uint32_t slot : piece.sources) {
      for (const double y : sources_[slot]) *next++ = y;
    }
  }
  batch.blocks = count;
  return std::exchange(pieces, pieces.subspan(count)).first(count);
}

void KernelMatrix::unpack(std::span<const EntryBlock> pieces, const Script::Batch& batch) const {
  const double* value = batch.reply.data();
  for (const EntryBlock& piece : pieces) {
    bool finite = true;
    for (size_t j = 0; j < piece.sources.size(); ++j) {
      for (size_t i = 0; i < piece.targets.size(); ++i) finite &= std::isfinite(piece.at(i, j) = *value++);
    }
    if (!finite) settleNonFinite(piece);
  }
}

std::string KernelMatrix::describePair(uint32_t target, uint32_t source) const {
  return "x = " + targets().describe(separateTargets_ ? "targets" : "sources", target) +
         " and y = " + sources_.describe("sources", source);
}

void KernelMatrix::requireCompressible(const EntryBlock& block) const {
  constexpr double largest = 1e280;
  for (size_t j = 0; j < block.sources.size(); ++j) {
    for (size_t i = 0; i < block.targets.size(); ++i) {
      if (std::abs(block.at(i, j)) <= largest) continue;
      std::ostringstream message;
      message << "The kernel is too large to compress: it is " << block.at(i, j) << " between "
              << describePair(block.targets[i], block.sources[j]) << ". Scale it to below " << largest
              << ", or use method 'direct'.";
      throw Error(Failure::accuracy, message.str());
    }
  }
}

void KernelMatrix::settleNonFinite(const EntryBlock& block) const {
  for (size_t j = 0; j < block.sources.size(); ++j) {
    for (size_t i = 0; i < block.targets.size(); ++i) {
      const double value = block.at(i, j);
      if (std::isfinite(value)) continue;
      const uint32_t target = block.targets[i], source = block.sources[j];
      if (!std::ranges::equal(targets()[target], sources_[source])) {
        throw Error(Failure::kernel, "Expected the kernel to be finite between " + describePair(target, source) +
                                         ", but received " + nameOfNonFinite(value) + ".");
      }
      block.at(i, j) = 0;
    }
  }
}

}  // namespace fmm
