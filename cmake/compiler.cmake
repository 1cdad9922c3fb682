# What differs between compilers and targets.
if(CMAKE_CXX_COMPILER_ID STREQUAL "MSVC")
  message(FATAL_ERROR "The engine needs the vector extensions of GCC or Clang. Add Clang to Visual Studio.")
endif()

# The oldest that are known to work. One that lacks parts of C++20 would fail with pages of errors.
set(oldest_GNU 11)
set(oldest_Clang 14)
set(oldest_AppleClang 15)
set(oldest "${oldest_${CMAKE_CXX_COMPILER_ID}}")
if(oldest AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS oldest)
  string(REPLACE GNU GCC compiler ${CMAKE_CXX_COMPILER_ID})
  # CMake would wrap a message that does not start with a space.
  message(FATAL_ERROR " fast-multipole needs ${compiler} ${oldest} or later, but ${CMAKE_CXX_COMPILER} is "
    "${CMAKE_CXX_COMPILER_VERSION}. Delete ${CMAKE_BINARY_DIR}, and set CXX to a newer compiler.")
endif()

# Only the compiler knows its target. CMAKE_SYSTEM_PROCESSOR is the host's when a Mac builds for the other kind.
include(CheckCXXSymbolExists)
check_cxx_symbol_exists(__x86_64__ cstddef FMM_TARGETS_X64)
check_cxx_symbol_exists(__aarch64__ cstddef FMM_TARGETS_ARM64)

# `gnu` goes before each of GCC's flags that clang-cl takes only with a prefix.
if(MSVC)
  set(gnu /clang:)
  set(warning_flags /W4)
else()
  set(gnu "")
  set(warning_flags -Wall -Wextra)
endif()

if(NOT FMM_TARGETS_X64)
  # Only the vector code is written for fused multiply-adds. The rest must round as it does on x86-64.
  add_compile_options(${gnu}-ffp-contract=off)
endif()

if(WIN32)
  add_compile_definitions(NOMINMAX=1 WIN32_LEAN_AND_MEAN= _CRT_SECURE_NO_WARNINGS)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    # On Windows, GCC spills wide vectors to a stack that it aligns to only 16 bytes.
    add_compile_options(-Wa,-muse-unaligned-vector-move)
  endif()
endif()
