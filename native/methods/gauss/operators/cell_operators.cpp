#include "methods/gauss/operators/cell_operators.hpp"

namespace fmm {

CellOperators cellOperators() {
  return withActiveIsa([]<Isa isa>() { return cellOperatorsFor<isa>(); });
}

}  // namespace fmm
