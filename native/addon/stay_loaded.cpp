#include "addon/stay_loaded.hpp"

#ifdef _WIN32
#include <windows.h>
#else
#include <dlfcn.h>
#endif

namespace fmm::addon {

void stayLoaded() {
  static const wchar_t withinAddon = 0;
#ifdef _WIN32
  HMODULE addon = nullptr;
  GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN, &withinAddon, &addon);
#else
  Dl_info addon{};
  if (dladdr(&withinAddon, &addon)) dlopen(addon.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE);
#endif
}

}  // namespace fmm::addon
