#pragma once
#include <cstdio>
#include <cstdlib>
#include <chrono>
inline double knob(const char* n, double d) { const char* v = getenv(n); return v ? atof(v) : d; }
inline double nowS() { static auto t0 = std::chrono::steady_clock::now(); return std::chrono::duration<double>(std::chrono::steady_clock::now() - t0).count(); }
#define TRACE(level, ...) do { if (knob("TRACE", 0) >= level) { fprintf(stderr, "%8.3f ", nowS()); fprintf(stderr, __VA_ARGS__); fputc(10, stderr);} } while (0)
