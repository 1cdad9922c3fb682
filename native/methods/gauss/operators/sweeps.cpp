#include "methods/gauss/operators/sweeps.hpp"

#include <numeric>

namespace fmm {
namespace {

using Node = Sweeps::Node;
using Key = Sweeps::Key;

constexpr uint32_t pointsPerNode = 4096, noSlot = ~uint32_t{0};

/// Numbers the cells along each axis. A gap wider than the range shrinks to just over it, so any depth fits.
Array<Node> placeCells(Job& job, int dim, std::span<const Cell> cells, int range) {
  Array<Node> nodes(job.budget());
  for (uint32_t cell = 0; cell < cells.size(); ++cell) nodes.push_back({{}, {}, {}, cell, noSlot});
  Array<std::pair<ExactCoordinate, uint32_t>> centres(cells.size(), job.budget());
  const auto from = [](const auto& a, const auto& b) {
    return (b.first.high - a.first.high) + (b.first.low - a.first.low);
  };
  for (int axis = 0; axis < dim; ++axis) {
    for (uint32_t i = 0; i < cells.size(); ++i) centres[i] = {cells[i].cube.centre[axis], i};
    std::ranges::sort(centres, [&](const auto& a, const auto& b) {
      job.throwIfCancelled();
      return std::pair(a.first.high, a.first.low) < std::pair(b.first.high, b.first.low);
    });
    int64_t place = 0;
    for (size_t i = 1; i < centres.size(); ++i) {
      place += std::llround(std::min(from(centres[i - 1], centres[i]) / cells[0].cube.width, range + 1.0));
      nodes[centres[i].second].key[axis] = place;
    }
  }
  return nodes;
}

/// In this order, each line along the axis is one run.
Key lineFirst(const Key& key, int axis) { return {key[axis == 0 ? 1 : 0], key[axis == 2 ? 1 : 2], key[axis]}; }

void sortIntoLines(Job& job, Array<Node>& nodes, int axis) {
  job.checkpoint();
  const auto comesFirst = [&](const Node& a, const Node& b) {
    job.throwIfCancelled();
    return lineFirst(a.key, axis) < lineFirst(b.key, axis);
  };
  if (!std::ranges::is_sorted(nodes, comesFirst)) std::ranges::sort(nodes, comesFirst);
}

Key moved(Key key, int axis, int64_t step) {
  key[axis] += step;
  return key;
}

/// All places within `range` of a node along the axis.
Array<Node> widened(Job& job, Array<Node> nodes, int axis, int range) {
  sortIntoLines(job, nodes, axis);
  Array<Node> places(job.budget());
  for (const Node& node : nodes) {
    for (int step = -range; step <= range; ++step) {
      const Key key = moved(node.key, axis, step);
      if (places.empty() || lineFirst(places.back().key, axis) < lineFirst(key, axis))
        places.push_back({key, {}, {}, 0, noSlot});
    }
  }
  return places;
}

/// Gives each node the inputs within range along the axis, and drops those that have none.
void connect(Job& job, Array<Node>& inputs, Array<Node>& nodes, int axis, int range) {
  sortIntoLines(job, inputs, axis);
  sortIntoLines(job, nodes, axis);
  Range window{0, 0};
  for (Node& node : nodes) {
    const auto advance = [&](uint32_t& index, int step) {
      const Key limit = lineFirst(moved(node.key, axis, step), axis);
      while (index < inputs.size() && lineFirst(inputs[index].key, axis) < limit) ++index;
    };
    advance(window.begin, -range);
    advance(window.end, range + 1);
    node.inputs = window;
  }
  std::erase_if(nodes, [](const Node& node) { return node.inputs.empty(); });
}

/// Nodes for the points of one side, each with its cell's node as input.
Array<Node> piecesOf(Job& job, std::span<const Cell> cells, const Array<Node>& nodes, Range Cell::*side) {
  Array<Node> pieces(job.budget());
  for (uint32_t i = 0; i < nodes.size(); ++i) {
    const Range all = cells[nodes[i].cell].*side;
    for (uint32_t first = all.begin; first < all.end; first += pointsPerNode) {
      const Range points{first, std::min(first + pointsPerNode, all.end)};
      pieces.push_back({nodes[i].key, {i, i + 1}, points, nodes[i].cell, noSlot});
    }
  }
  return pieces;
}

}  // namespace

Sweeps::Sweeps(Job& job, int dim, std::span<const Cell> cells, int range, size_t nodesPerBatch)
    : steps(job.budget()), order(job.budget()) {
  Array<Node> targets = placeCells(job, dim, cells, range);
  stages.push_back(piecesOf(job, cells, targets, &Cell::sources));
  std::erase_if(targets, [&](const Node& node) { return cells[node.cell].targets.empty(); });
  // One step from the sources and one from the targets: two from either side would fill the space around lone cells.
  if (dim > 1) stages.push_back(widened(job, stages[0], dim - 1, range));
  if (dim > 2) stages.push_back(widened(job, targets, 0, range));
  stages.push_back(std::move(targets));
  for (int stage = 1; stage <= dim; ++stage) connect(job, stages[stage - 1], stages[stage], dim - stage, range);
  // Slab by slab across the axis of the last translation, so that only a few slabs are held at a time.
  sortIntoLines(job, stages[dim], 2);
  stages.push_back(piecesOf(job, cells, stages[dim], &Cell::targets));
  schedule(job, nodesPerBatch);
}

void Sweeps::schedule(Job& job, size_t nodesPerBatch) {
  const int last = static_cast<int>(stages.size()) - 1;
  const auto forEachInput = [&](int stage, uint32_t index, auto visit) {
    const Range inputs = stages[stage][index].inputs;
    for (uint32_t input = inputs.begin; input < inputs.end; ++input) visit(input);
  };

  std::vector<Array<uint32_t>> readers, due(stages.size(), Array<uint32_t>(job.budget()));
  for (int stage = 0; stage <= last; ++stage) readers.emplace_back(stages[stage].size(), stage == last, job.budget());
  for (int stage = last; stage > 0; --stage) {
    for (uint32_t index = 0; index < stages[stage].size(); ++index) {
      if (readers[stage][index] == 0) continue;
      forEachInput(stage, index, [&](uint32_t input) { ++readers[stage - 1][input]; });
      if (stage < last) translations += stages[stage][index].inputs.size();
    }
  }

  Array<uint32_t> freeSlots(job.budget());
  for (size_t first = 0; first < stages[last].size(); first += nodesPerBatch) {
    job.checkpoint();
    due[last].resize(std::min(nodesPerBatch, stages[last].size() - first));
    std::iota(due[last].begin(), due[last].end(), first);
    for (int stage = last; stage > 0; --stage) {
      due[stage - 1].clear();
      for (const uint32_t index : due[stage]) {
        forEachInput(stage, index, [&](uint32_t input) {
          // Any slot marks it as due. It gets its own below.
          uint32_t& slot = stages[stage - 1][input].slot;
          if (slot != noSlot) return;
          slot = 0;
          due[stage - 1].push_back(input);
        });
      }
    }
    for (int stage = 0; stage <= last; ++stage) {
      steps.push_back({stage, order.size(), order.size() + due[stage].size()});
      order.insert(order.end(), due[stage].begin(), due[stage].end());
      for (size_t i = 0; stage < last && i < due[stage].size(); ++i) {
        if (freeSlots.empty()) freeSlots.push_back(slots++);
        stages[stage][due[stage][i]].slot = freeSlots.back();
        freeSlots.pop_back();
      }
      for (size_t i = 0; stage > 0 && i < due[stage].size(); ++i) {
        forEachInput(stage, due[stage][i], [&](uint32_t input) {
          if (--readers[stage - 1][input] == 0) freeSlots.push_back(stages[stage - 1][input].slot);
        });
      }
    }
  }
}

}  // namespace fmm
