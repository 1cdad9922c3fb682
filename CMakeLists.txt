cmake_minimum_required(VERSION 3.18)
project(fast_multipole CXX)

option(FMM_WERROR "Treat warnings as errors" OFF)
option(FMM_TESTS "Build the C++ unit tests" OFF)
option(FMM_PORTABLE "Link an addon that runs on other machines, as the prebuilds do" OFF)
option(FMM_WITH_ZIG "The compiler is the Clang of Zig, for scripts/prebuild" OFF)
set(FMM_ONLY_ISA "" CACHE STRING "Build for this one instruction set, which takes half the time")
set(FMM_MACOS_LINKER "" CACHE STRING "The command that links for macOS from another system, for scripts/prebuild")
set(FMM_SANITIZE "" CACHE STRING "The value of -fsanitize, for scripts/sanitize.mjs")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

include(cmake/compiler.cmake)
include(cmake/kernels.cmake)
find_package(Threads REQUIRED)
include_directories(native)
add_compile_options(${warning_flags} ${gnu}-fno-math-errno $<$<BOOL:${FMM_WERROR}>:-Werror>)

if(FMM_ONLY_ISA)
  set(instruction_sets ${FMM_ONLY_ISA})
  add_compile_definitions(FMM_ONLY_ISA=${FMM_ONLY_ISA})
elseif(FMM_TARGETS_X64)
  set(instruction_sets baseline avx2 avx512)
elseif(FMM_TARGETS_ARM64)
  set(instruction_sets neon)
else()
  set(instruction_sets baseline)
endif()
set(avx2_flags -mavx2 -mfma)
set(avx512_flags ${avx2_flags} -mavx512f -mavx512dq -mavx512vl ${gnu}-mprefer-vector-width=512)
if(CMAKE_CXX_COMPILER_ID STREQUAL "Clang" AND CMAKE_CXX_COMPILER_VERSION MATCHES "^(18|19|20|21)\\.")
  # Zig turns off every feature that is not named, and in these versions the width is one of them.
  list(APPEND avx512_flags ${gnu}-mevex512)
endif()

if(FMM_WITH_ZIG)
  # Clang would unroll every short loop of unknown length, and vectorise those around the hand-written vector code. That
  # adds a tenth to the size of a prebuild.
  add_compile_options("SHELL:-mllvm -unroll-runtime=false" "SHELL:-mllvm -unroll-allow-partial=false"
    "SHELL:-mllvm -force-vector-interleave=1")
  set(compact_simd_flags -fno-vectorize)
  # Smith's formula in place of a call to __divdc3, which macOS lacks on arm64. The other systems then test it too.
  add_compile_options(-fcomplex-arithmetic=improved)
endif()

file(GLOB_RECURSE engine_sources CONFIGURE_DEPENDS native/*.cpp)
file(GLOB_RECURSE simd_sources CONFIGURE_DEPENDS native/*.simd.cpp)
file(GLOB addon_sources CONFIGURE_DEPENDS native/addon/*.cpp)
list(REMOVE_ITEM engine_sources ${simd_sources} ${addon_sources})

# Most of the build would go into reading the same headers and compiling the same templates for each file. So the
# headers are precompiled, and the files of a few folders are compiled as one. Kernels are slow enough to be
# tasks of their own, and the macros of <windows.h> must not reach other files.
if(WIN32)
  file(GLOB windows_sources native/base/*.cpp native/addon/stay_loaded.cpp native/addon/windows_imports.cpp)
endif()
set(common_headers <algorithm> <array> <atomic> <chrono> <cmath> <complex> <functional> <map> <memory> <mutex> <numeric>
    <optional> <span> <sstream> <thread> <vector>)
function(compile_in_groups target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  list(REMOVE_ITEM sources ${kernel_sources} ${windows_sources})
  foreach(path IN LISTS sources)
    set(group core)
    if(path MATCHES "native/methods/(harmonic|skeleton)/")
      set(group ${CMAKE_MATCH_1})
    elseif(path MATCHES "native/(methods|ewald)/")
      set(group methods)
    elseif(path MATCHES "native/fit/" AND target STREQUAL "engine")
      set(group fit)
    endif()
    set_source_files_properties(${path} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()
if(CMAKE_CXX_COMPILER_LAUNCHER)
  # With them, a compiler cache would miss every time.
  set(CMAKE_DISABLE_PRECOMPILE_HEADERS ON)
endif()

add_library(engine OBJECT ${engine_sources})
target_precompile_headers(engine PRIVATE ${common_headers} native/plan/plan.hpp)
compile_in_groups(engine)
# Of what -O3 adds, only the vectorising of plain loops shows in this code's speed.
target_compile_options(engine PRIVATE -O2 "$<$<CXX_COMPILER_ID:GNU>:-ftree-vectorize;-fvect-cost-model=dynamic>")
# These come last on every link line, and the oldest instruction set first. Of an inline function from outside the
# FMM_SIMD namespace the linker keeps the first copy, which is then one that all of its callers can run.
set(engine_objects $<TARGET_OBJECTS:engine>)
foreach(isa IN LISTS instruction_sets)
  add_library(engine_${isa} OBJECT ${simd_sources})
  target_compile_definitions(engine_${isa} PRIVATE FMM_SIMD=${isa})
  target_precompile_headers(engine_${isa} PRIVATE native/pairs/kernel_code.hpp native/pairs/kernel_matrix.hpp)
  compile_in_groups(engine_${isa})

  # The vector code is unrolled by hand, and -O3 would only take longer.
  target_compile_options(engine_${isa} PRIVATE ${${isa}_flags} -O2 ${gnu}-ffp-contract=fast ${compact_simd_flags})
  # GCC would emit one long chain of dependent operations after the other, further apart than the processor looks ahead.
  target_compile_options(engine_${isa} PRIVATE "$<$<CXX_COMPILER_ID:GNU>:-fschedule-insns;-fsched-pressure>")
  # These passes find nothing to improve in such code.
  target_compile_options(engine_${isa} PRIVATE "$<$<CXX_COMPILER_ID:GNU>:-fno-tree-vrp;-fno-ipa-icf;-fno-thread-jumps>")
  list(APPEND engine_objects $<TARGET_OBJECTS:engine_${isa}>)
endforeach()

# cmake-js defines CMAKE_JS_INC. Without it, only the engine and its tests are built.
if(DEFINED CMAKE_JS_INC)
  add_library(addon OBJECT ${addon_sources})
  compile_in_groups(addon)
  target_compile_options(addon PRIVATE -O1)
  target_include_directories(addon SYSTEM PRIVATE ${CMAKE_JS_INC})
  target_compile_definitions(addon PRIVATE NAPI_VERSION=8 NAPI_CPP_EXCEPTIONS NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS)

  add_library(fast_multipole MODULE $<TARGET_OBJECTS:addon> ${engine_objects})
  set_target_properties(fast_multipole PROPERTIES PREFIX "" SUFFIX ".node"
    LIBRARY_OUTPUT_DIRECTORY ${CMAKE_BINARY_DIR}/$<CONFIG>)
  target_link_libraries(fast_multipole PRIVATE ${CMAKE_DL_LIBS} Threads::Threads)
  include(cmake/link-addon.cmake)
endif()

if(FMM_TESTS)
  file(GLOB test_sources CONFIGURE_DEPENDS test/native/*.cpp)
  include(cmake/manual.cmake)
  add_library(tests OBJECT ${test_sources} ${manual_kernels})
  # Any processor runs this copy of them.
  set_source_files_properties(${manual_kernels} PROPERTIES COMPILE_DEFINITIONS FMM_SIMD=baseline)
  target_compile_options(tests PRIVATE -O1)
  target_precompile_headers(tests PRIVATE ${common_headers} native/plan/plan.hpp)
  add_executable(native_tests $<TARGET_OBJECTS:tests> ${engine_objects})
  set_target_properties(native_tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_BINARY_DIR}/$<CONFIG>)
  target_link_libraries(native_tests PRIVATE Threads::Threads)
endif()

if(FMM_SANITIZE)
  target_link_options(native_tests PRIVATE -fsanitize=${FMM_SANITIZE})
  foreach(target engine engine_${FMM_ONLY_ISA} tests)
    target_compile_definitions(${target} PRIVATE FMM_SANITIZE)
    target_compile_options(${target} PRIVATE -fsanitize=${FMM_SANITIZE} -fno-sanitize-recover=all -Og -g1 -fno-omit-frame-pointer)
  endforeach()
  target_compile_options(engine_${FMM_ONLY_ISA} PRIVATE "$<$<CXX_COMPILER_ID:GNU>:-fno-schedule-insns>")
endif()
