// The kernels of a fit. The engine tabulates each as a function of the distance, and knows nothing else of it.
import { invalidType } from '../base/errors.js';
import type { Script } from '../sum/script.js';
import { isRecord, readChoice, readPositive, readRecord, readType } from '../validate/values.js';
import type { FitKernel } from './options.js';

export type Profile = (r: number) => number;

interface Shape {
  /** The kernel's own width, or else the size of the data. */
  length: number;
  order: number;
}

interface Family {
  /** The least for which the equations always have one solution. It is -1 for a covariance. */
  degree: number;
  widthKey?: 'length' | 'sigma';
  profile(shape: Shape): Profile;
}

function matern({ length, order }: Shape): Profile {
  return (r) => {
    // Beyond the bound it is 0 anyway, and the polynomial could overflow.
    const t = Math.min((Math.sqrt(2 * order) * r) / length, 1000);
    return (1 + (order > 1 ? t : 0) + (order > 2 ? (t * t) / 3 : 0)) * Math.exp(-t);
  };
}

/** Two of them differ from their usual formulas by terms that the polynomial takes up, so that less cancels. */
const families = {
  linear: { degree: 0, profile: () => (r) => -r },
  'thin-plate': {
    degree: 1,
    profile:
      ({ length }) =>
      (r) =>
        r > 0 ? r * r * Math.log(r / length) : 0,
  },
  cubic: { degree: 1, profile: () => (r) => r * r * r },
  multiquadric: {
    degree: 0,
    widthKey: 'length',
    profile:
      ({ length }) =>
      (r) =>
        -(r / length) * (r / (length + Math.hypot(length, r))),
  },
  gaussian: {
    degree: -1,
    widthKey: 'sigma',
    profile:
      ({ length }) =>
      (r) =>
        Math.exp(-0.5 * (r / length) ** 2),
  },
  matern: { degree: -1, widthKey: 'length', profile: matern },
  spherical: {
    degree: -1,
    widthKey: 'length',
    profile:
      ({ length }) =>
      (r) =>
        r < length ? ((length - r) / length) ** 2 * (1 + (0.5 * r) / length) : 0,
  },
} satisfies Record<string, Family>;

const names = [...(Object.keys(families) as (keyof typeof families)[]), 'radial' as const];

export interface CheckedKernel {
  /** A frozen copy of what was given. */
  option: FitKernel;
  type: (typeof names)[number];
  /** Unknown for the caller's own function. */
  degree: number | undefined;
  /** The option that makes it wider, or ''. */
  widthOption: string;
  /** `size` is about that of the data. */
  profileFor(size: number): Profile;
}

export function readProfile(name: string, value: unknown): Profile {
  if (typeof value !== 'function') throw invalidType(name, 'a function', value);
  return value as Profile;
}

export function readFitKernel(value: unknown): CheckedKernel {
  const type = readType('kernel', value, names);
  const membersOf = (...keys: string[]) =>
    isRecord(value) ? readRecord('kernel', value, new Set(['type', ...keys])) : {};
  if (type === 'radial') {
    const fn = readProfile('kernel.fn', membersOf('fn').fn);
    return { option: Object.freeze({ type, fn }), type, degree: undefined, widthOption: '', profileFor: () => fn };
  }
  const { degree, widthKey, profile }: Family = families[type];
  if (!widthKey) {
    membersOf();
    return {
      option: type as FitKernel,
      type,
      degree,
      widthOption: '',
      profileFor: (length) => profile({ length, order: 0 }),
    };
  }
  const given = type === 'matern' ? membersOf('order', widthKey) : membersOf(widthKey);
  const order = type === 'matern' ? readChoice('kernel.order', given.order, [0.5, 1.5, 2.5]) : 0;
  const widthOption = `kernel.${widthKey}`;
  const length = readPositive(widthOption, given[widthKey]);
  const option = Object.freeze({ type, ...(order > 0 && { order }), [widthKey]: length }) as FitKernel;
  return { option, type, degree, widthOption, profileFor: () => profile({ length, order }) };
}

export function scriptOf(profile: Profile): Script {
  return { fn: (r) => profile(r as number), dim: 1, radial: true };
}
