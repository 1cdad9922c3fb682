#pragma once

#include <cstddef>

namespace fmm {

/// Throws std::bad_alloc unless the system would grant that much memory and still have some to spare, since a
/// JavaScript engine ends the process when its own heap cannot grow. Kept blocks (pages.hpp) make way first.
void requireHeadroom(size_t bytes);

}  // namespace fmm
