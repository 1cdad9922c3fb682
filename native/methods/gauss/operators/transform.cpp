#include "methods/gauss/operators/transform.hpp"

#include "methods/gauss/operators/hermite.hpp"

namespace fmm {
namespace {

/// Few enough that a batch stays in the caches, and enough for the threads to share.
size_t nodesPerBatch(ExpansionShape shape) { return std::clamp<size_t>((1 << 17) / shape.size(), 64, 4096); }

}  // namespace

GaussTransform::GaussTransform(Job& job, int dim, Array<Cell> cells, double sigma, int range, int terms)
    : cells_(std::move(cells)),
      shape_{dim, terms},
      range_(range),
      sweeps_(job, dim, cells_, range, nodesPerBatch(shape_)),
      matrices_(matrixAt(range + 1), 0.0, job.budget()) {
  const Extended width = Extended{cells_[0].cube.width} / sigma;
  job.forEach(range + 1, [&](size_t task) {
    const auto step = static_cast<int64_t>(task);
    const std::vector<double> matrix = hermiteToTaylor(step * width, width / 2, terms);
    for (size_t i = 0; i < matrix.size(); ++i) {
      const size_t m = i % terms, n = i / terms, at = n * ExpansionShape::padded(terms) + m;
      matrices_[matrixAt(-step) + at] = (m + n) % 2 ? -matrix[i] : matrix[i];
      matrices_[matrixAt(step) + at] = matrix[i];
    }
  });
}

void GaussTransform::add(Job& job, const PairArrays& arrays, Quantities quantities, Stopwatch& watch) const {
  const CellOperators operators = cellOperators();
  Array<double> memory(sweeps_.slots * shape_.stride(), job.budget());
  const auto expansionOf = [&](const Sweeps::Node& node) { return &memory[node.slot * shape_.stride()]; };

  const auto run = [&](size_t input, int stage, const Sweeps::Node& node, std::vector<Shift>& shifts) {
    if (stage == 0) {
      return operators.form(shape_, cells_[node.cell].cube, arrays.sources, arrays.strengths[input], node.points,
                            expansionOf(node));
    }
    const auto inputs = std::span(sweeps_.stages[stage - 1]).subspan(node.inputs.begin, node.inputs.size());
    const int axis = shape_.dim - stage;
    if (axis < 0) {
      return operators.evaluate(shape_, cells_[node.cell].cube, arrays.targets, node.points, expansionOf(inputs[0]),
                                quantities.highest > 0, arrays.fields.from(input * quantities.fields()));
    }
    shifts.clear();
    for (const Sweeps::Node& from : inputs)
      shifts.push_back({expansionOf(from), &matrices_[matrixAt(node.key[axis] - from.key[axis])]});
    operators.translate(shape_, shifts, expansionOf(node));
  };

  for (int input = 0; input < arrays.inputs; ++input) {
    job.progress().beginStage(sweeps_.order.size());
    for (const Sweeps::Step& step : sweeps_.steps) {
      const size_t count = step.end - step.begin;
      job.forEachBlock(count, std::clamp<size_t>(count / 128, 1, 16), [&](Range block) {
        std::vector<Shift> shifts;
        for (const uint32_t index : std::span(sweeps_.order).subspan(step.begin + block.begin, block.size())) {
          job.throwIfCancelled();
          run(input, step.stage, sweeps_.stages[step.stage][index], shifts);
        }
        job.progress().advance(block.size());
      });
      watch.lap(step.stage == 0 ? Phase::upward : Phase::downward);
    }
  }
}

}  // namespace fmm
