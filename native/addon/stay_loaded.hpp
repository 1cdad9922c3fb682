#pragma once

namespace fmm::addon {

/// Keeps the addon's code in the process for good. Node unloads a worker's addons when the worker ends, but the
/// engine's threads live on.
void stayLoaded();

}  // namespace fmm::addon
