#pragma once

#include "fit/model.hpp"
#include "fit/sites.hpp"

namespace fmm::fit {

struct Model {
  Data data;
  ReadNumbers weights;
  Trend trend;
  Accuracy accuracy;
};

/// Where to put it. What is empty is not wanted.
struct Prediction {
  std::span<double> values, gradient, deviation;
};

/// The deviation needs a kernel that is positive definite.
void predict(Job& job, Script& script, const Model& model, const Cloud& targets, const Prediction& prediction);

}  // namespace fmm::fit
