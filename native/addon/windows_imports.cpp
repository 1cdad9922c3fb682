// An import library would name node.exe, and Electron and other hosts have other names. So the addon fills its own
// table of imports when it is loaded. A call of an imported function f goes through a pointer named __imp_f.
#ifdef _WIN32

#include <windows.h>

#include <initializer_list>

#include "node_api_functions.hpp"

namespace {

FARPROC findInHost(const char* name) {
  // Some hosts embed Node as a library. Null stands for the executable.
  for (const wchar_t* file : {static_cast<const wchar_t*>(nullptr), L"libnode.dll", L"node.dll"}) {
    const HMODULE module = GetModuleHandleW(file);
    if (const FARPROC function = module ? GetProcAddress(module, name) : nullptr) return function;
  }
  return nullptr;
}

}  // namespace

#define FMM_IMPORT(name) FARPROC __imp_##name = findInHost(#name);
extern "C" {
FMM_NODE_API_FUNCTIONS(FMM_IMPORT)
}

#endif
