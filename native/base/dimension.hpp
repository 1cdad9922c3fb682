#pragma once

#include <type_traits>

namespace fmm {

/// Calls `function(dim)` with the dimension as a compile-time constant.
template <class Function>
decltype(auto) withDimension(int dim, Function function) {
  if (dim == 1) return function(std::integral_constant<int, 1>{});
  if (dim == 2) return function(std::integral_constant<int, 2>{});
  return function(std::integral_constant<int, 3>{});
}

}  // namespace fmm
