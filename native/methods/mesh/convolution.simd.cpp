// After the transform along z, each plane is transformed, multiplied and transformed back while it is in the cache.
#include "methods/mesh/convolution.hpp"

#include "linalg/fft.hpp"

namespace fmm::FMM_SIMD {
namespace {

/// Two vectors of real columns go through one complex transform, as A + iB. With Z' the conjugate of the opposite
/// wave, 2A = Z + Z' and 2iB = Z - Z'.
void transformColumns(Fft& fft, const MeshShape& shape, double* columns) {
  const size_t count = shape.size[2], plane = shape.planeSize();
  for (size_t z = 0; z < count; ++z) fft[z] = {load(columns + z * plane), load(columns + z * plane + lanes)};
  fft.transform();
  for (size_t c = 0; c < shape.halfSpectrum(); ++c) {
    const ComplexVec wave = fft[c], opposite = fft[c > 0 ? count - c : 0];
    double *const real = columns + 2 * c * plane, *const imaginary = real + plane;
    store(real, (wave.real + opposite.real) / 2);
    store(imaginary, (wave.imaginary - opposite.imaginary) / 2);
    store(real + lanes, (wave.imaginary + opposite.imaginary) / 2);
    store(imaginary + lanes, (opposite.real - wave.real) / 2);
  }
}

/// The way back, with real and imaginary parts swapped.
void restoreColumns(Fft& fft, const MeshShape& shape, double* columns) {
  const size_t count = shape.size[2], plane = shape.planeSize();
  for (size_t c = 0; c < shape.halfSpectrum(); ++c) {
    const double *const real = columns + 2 * c * plane, *const imaginary = real + plane;
    const ComplexVec a{load(real), load(imaginary)}, b{load(real + lanes), load(imaginary + lanes)};
    fft[c > 0 ? count - c : 0] = {b.real - a.imaginary, a.real + b.imaginary};
    fft[c] = {a.imaginary + b.real, a.real - b.imaginary};
  }
  fft.transform();
  for (size_t z = 0; z < count; ++z) {
    store(columns + z * plane, fft[z].imaginary);
    store(columns + z * plane + lanes, fft[z].real);
  }
}

void transformAlongY(Fft& fft, const MeshShape& shape, double* real, double* imaginary) {
  const size_t row = shape.padded(0);
  for (size_t x = 0; x < shape.size[0]; x += lanes) {
    for (size_t y = 0; y < shape.size[1]; ++y) fft[y] = {load(real + y * row + x), load(imaginary + y * row + x)};
    fft.transform();
    for (size_t y = 0; y < shape.size[1]; ++y) {
      store(real + y * row + x, fft[y].real);
      store(imaginary + y * row + x, fft[y].imaginary);
    }
  }
}

/// Convolves `lanes` rows along x. They are transposed, so that each has a lane.
void convolveRows(Fft& fft, const MeshShape& shape, const double* factors, double* real, double* imaginary) {
  const size_t count = shape.size[0], row = shape.padded(0);
  Vec block[lanes];
  for (const auto& [rows, part] : {std::pair(real, &ComplexVec::real), {imaginary, &ComplexVec::imaginary}}) {
    for (size_t x = 0; x < count; x += lanes) {
      FMM_UNROLL for (size_t i = 0; i < lanes; ++i) block[i] = load(rows + i * row + x);
      transpose(block);
      FMM_UNROLL for (size_t i = 0; i < lanes; ++i) {
        if (x + i < count) fft[x + i].*part = block[i];
      }
    }
  }
  fft.transform();
  for (size_t a = 0; a < count; ++a)
    fft[a] = ComplexVec{fft[a].imaginary, fft[a].real} * load(factors + a * shape.padded(1));
  fft.transform();
  for (const auto& [rows, part] : {std::pair(real, &ComplexVec::imaginary), {imaginary, &ComplexVec::real}}) {
    for (size_t x = 0; x < count; x += lanes) {
      FMM_UNROLL for (size_t i = 0; i < lanes; ++i) block[i] = x + i < count ? fft[x + i].*part : Vec{};
      transpose(block);
      FMM_UNROLL for (size_t i = 0; i < lanes; ++i) store(rows + i * row + x, block[i]);
    }
  }
}

void forEachColumnPair(Job& job, const MeshShape& shape, double* nodes, decltype(transformColumns) body) {
  constexpr size_t columnsPerTask = 256;
  job.share(Job::blocksIn(shape.planeSize(), columnsPerTask), [&](Tasks& tasks) {
    Fft fft(shape.size[2], job.budget());
    for (size_t task = 0; tasks.next(task);) {
      const Range block = Job::blockOf(shape.planeSize(), columnsPerTask, task);
      for (size_t first = block.begin; first < block.end; first += size_t{2} * lanes) body(fft, shape, nodes + first);
    }
  });
}

void convolve(Job& job, const MeshShape& shape, const double* factors, double* nodes) {
  forEachColumnPair(job, shape, nodes, transformColumns);
  job.share(shape.halfSpectrum(), [&](Tasks& tasks) {
    Fft alongX(shape.size[0], job.budget()), alongY(shape.size[1], job.budget());
    for (size_t c = 0; tasks.next(c);) {
      double *const real = nodes + 2 * c * shape.planeSize(), *const imaginary = real + shape.planeSize();
      transformAlongY(alongY, shape, real, imaginary);
      for (size_t b = 0; b < shape.size[1]; b += lanes) {
        const size_t first = b * shape.padded(0);
        convolveRows(alongX, shape, factors + c * shape.size[0] * shape.padded(1) + b, real + first, imaginary + first);
      }
      transformAlongY(alongY, shape, imaginary, real);
    }
  });
  forEachColumnPair(job, shape, nodes, restoreColumns);
}

}  // namespace
}  // namespace fmm::FMM_SIMD

namespace fmm {

template <>
void convolveFor<FMM_SIMD::thisIsa>(Job& job, const MeshShape& shape, const double* factors, double* nodes) {
  FMM_SIMD::convolve(job, shape, factors, nodes);
}

}  // namespace fmm
