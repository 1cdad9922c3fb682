#include "linalg/pivoted_qr.hpp"

namespace fmm {

PivotedQr pivotedQr(Job& job, MatrixView matrix, Truncation truncation) {
  return withActiveIsa([&]<Isa isa>() { return pivotedQrFor<isa>(job, matrix, truncation); });
}

}  // namespace fmm
