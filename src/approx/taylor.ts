// The leading coefficients of a function's own series, in the powers of its domain.
import { badArgument, inaccurate, invalidType } from '../base/errors.js';
import { isRecord, readFinite } from '../validate/values.js';
import { readNumbers } from '../validate/vectors.js';
import type { Domain } from './domain.js';
import { finite, largestMagnitude, readFunction, tabulate } from './numerics.js';

/** f⁽ᵏ⁾(center) · scaleᵏ / k!. */
export function fromDerivatives(derivatives: unknown, { scale }: Domain, terms: number): Float64Array {
  const values =
    typeof derivatives === 'function'
      ? tabulate(terms, readFunction('derivatives', derivatives))
      : readNumbers('derivatives', derivatives, undefined);
  if (values.length < terms) {
    const expected = `at least terms (${terms})`;
    throw badArgument('ERR_FMM_INVALID_LENGTH', 'derivatives.length', expected, String(values.length));
  }
  const coefficients = values.slice(0, terms).map((derivative, k) => {
    let coefficient = derivative;
    for (let factor = 1; factor <= k; factor++) coefficient *= scale / factor;
    return coefficient;
  });
  return finite('A coefficient', coefficients);
}

const mostPoints = 2 ** 15;

/**
 * Cauchy's integral over the circle about the centre that touches the domain, by the trapezoidal rule. The powers that
 * the series should lack show whether there are enough points, and whether it converges on that circle at all.
 */
export function fromComplex(complex: unknown, { center, scale, inverse }: Domain, terms: number): Float64Array {
  if (typeof complex !== 'function') throw invalidType('complex', 'a function', complex);
  for (let count = 2 ** Math.ceil(Math.log2(4 * terms + 64)); count <= mostPoints; count *= 2) {
    const angle = (steps: number) => (2 * Math.PI * (steps % count)) / count;
    const [re, im] = [tabulate(count, () => 0), tabulate(count, () => 0)];
    for (let j = 0; j < count; j++) {
      const z = { re: center + scale * Math.cos(angle(j)), im: scale * Math.sin(angle(j)) };
      const name = `complex({ re: ${z.re}, im: ${z.im} })`;
      const value: unknown = complex(z);
      if (!isRecord(value)) throw invalidType(name, '{ re, im }', value);
      [re[j], im[j]] = [readFinite(`${name}.re`, value.re), readFinite(`${name}.im`, value.im)];
    }
    const coefficient = (k: number) => {
      const power = inverse ? -k - 1 : k;
      const term = (j: number) =>
        (re[j] as number) * Math.cos(angle(power * j)) + (im[j] as number) * Math.sin(angle(power * j));
      return re.reduce((sum, _, j) => sum + term(j) / count, 0);
    };
    const stray = largestMagnitude(tabulate(32, (k) => coefficient(-1 - k)));
    const rounding = 1e-14 * (1 + Math.abs(center) / scale) * Math.max(largestMagnitude(re), largestMagnitude(im));
    if (stray <= rounding) return tabulate(terms, (k) => coefficient(k) * (inverse ? scale : 1));
  }
  const demand = inverse
    ? 'analytic on and outside that circle, and vanish at infinity'
    : 'analytic on and in that circle';
  throw inaccurate(`The series does not converge at a distance of ${scale} from ${center}: complex must be ${demand}.`);
}
