// Functions of the distance, each with its derivative as `slope`.

const withSlope = (fn, slope) => Object.assign(fn, { slope });

export const radialFunctions = {
  matern: withSlope(
    (r) => (1 + 8 * r) * Math.exp(-8 * r),
    (r) => -64 * r * Math.exp(-8 * r),
  ),
  'thin plate': withSlope(
    (r) => r * r * Math.log(r),
    (r) => 2 * r * Math.log(r) + r,
  ),
  multiquadric: withSlope(
    (r) => Math.sqrt(r * r + 0.002),
    (r) => r / Math.sqrt(r * r + 0.002),
  ),
  'softened gravity': withSlope(
    (r) => (r * r + 4e-4) ** -0.5,
    (r) => -r * (r * r + 4e-4) ** -1.5,
  ),
  'steep power': withSlope(
    (r) => r ** -2.5,
    (r) => -2.5 * r ** -3.5,
  ),
  wendland: withSlope(
    (r) => Math.max(0, 1 - 3 * r) ** 4 * (1 + 12 * r),
    (r) => -180 * r * Math.max(0, 1 - 3 * r) ** 3,
  ),
  kinked: withSlope(
    (r) => 1 + Math.abs(r - 0.37),
    (r) => Math.sign(r - 0.37),
  ),
  wave: withSlope(
    (r) => Math.cos(12 * r),
    (r) => -12 * Math.sin(12 * r),
  ),
};

/** A kernel that can be sent to another process names its function. */
export const withFunction = (problem) =>
  typeof problem.kernel.fn === 'string'
    ? { ...problem, kernel: { type: 'radial', fn: radialFunctions[problem.kernel.fn] } }
    : problem;
