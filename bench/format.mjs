// Figures as text. A figure that was not measured is an empty cell.

const optional = (format) => (value) => (value === undefined ? '' : format(value));

export const figure = optional((value) => value.toLocaleString('en-US', { maximumSignificantDigits: 3 }));
export const integer = optional((value) => Math.round(value).toLocaleString('en-US'));
export const scientific = optional((value) => (value === 0 ? '0' : value.toExponential(1).replace('.0e', 'e')));
export const ratio = optional((value) => `${figure(value)}×`);
export const percent = optional((value) => `${integer(100 * value)}%`);
export const megabytes = optional((bytes) => `${integer(bytes / 2 ** 20)} MB`);

export const duration = optional((seconds) => {
  if (seconds < 1e-3) return `${figure(1e6 * seconds)} µs`;
  return seconds < 1 ? `${figure(1e3 * seconds)} ms` : `${figure(seconds)} s`;
});

const shapeNames = { 1: { cube: 'interval' }, 2: { cube: 'square', sphere: 'circle' } };

const symbols = { lambda: 'λ', wavenumber: 'k', sigma: 'σ', softening: 'ε', poisson: 'ν', radius: 'a' };

const parameter = (value) => (typeof value === 'number' ? figure(value) : `${figure(value.re)} + ${figure(value.im)}i`);

function spellKernel(kernel) {
  if (typeof kernel === 'string') return kernel;
  const { type, fn, ...parameters } = kernel;
  return (
    fn ??
    [type, ...Object.entries(parameters).map(([key, value]) => `${symbols[key]} = ${parameter(value)}`)].join(', ')
  );
}

export function kernelName({ kernel, dim, complex, gradient }) {
  const extras = [complex && 'complex charges', gradient && 'gradient'].filter(Boolean).join(' and ');
  return `${spellKernel(kernel)}${typeof kernel === 'string' ? '' : ','} ${dim}-D${extras && ` with ${extras}`}`;
}

export const shapeName = ({ shape, dim }) => shapeNames[dim]?.[shape] ?? shape;

export function sizeName({ count, targetCount }) {
  return targetCount ? `${integer(count)} → ${integer(targetCount)}` : integer(count);
}

export function problemName(problem) {
  return [kernelName(problem), shapeName(problem), sizeName(problem), scientific(problem.tolerance)].join(', ');
}
