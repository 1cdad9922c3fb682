import type { Bodies } from '../bodies.js';

type Point = [number, number, number];

const bulgeShare = 0.2;
const bulgeRadius = 0.3;
const discHeight = 0.1;
const armPitch = 0.3;
const armSpread = 0.7;

/** Uniform in (0, 1) and the same in every run: Park and Miller's generator. */
function uniformSequence(): () => number {
  const modulus = 2 ** 31 - 1;
  let state = 123456789;
  return () => {
    state = (state * 48271) % modulus;
    return state / modulus;
  };
}

function logistic(uniform: number): number {
  return Math.log(uniform / (1 - uniform)) / 2;
}

/** A Plummer sphere, without the outermost hundredth of its mass. */
function bulgeStar(uniform: () => number): Point {
  const radius = bulgeRadius / Math.sqrt((0.99 * uniform()) ** (-2 / 3) - 1);
  const z = radius * (2 * uniform() - 1);
  const fromAxis = Math.sqrt(radius * radius - z * z);
  const angle = 2 * Math.PI * uniform();
  return [fromAxis * Math.cos(angle), fromAxis * Math.sin(angle), z];
}

/** An exponential disc of scale length 1, gathered around two logarithmic spirals. */
function discStar(uniform: () => number): Point {
  const radius = -Math.log(uniform() * uniform());
  const arm = uniform() < 0.5 ? 0 : Math.PI;
  const angle = arm + Math.log(radius) / armPitch + armSpread * logistic(uniform());
  return [radius * Math.cos(angle), radius * Math.sin(angle), discHeight * logistic(uniform())];
}

/** A spiral galaxy of equal bodies, with total mass 1. */
export function generateGalaxy(count: number): Bodies {
  const uniform = uniformSequence();
  const sources = new Float64Array(3 * count);
  for (let body = 0; body < count; body++) {
    sources.set(uniform() < bulgeShare ? bulgeStar(uniform) : discStar(uniform), 3 * body);
  }
  return { dim: 3, sources, charges: new Float64Array(count).fill(1 / count) };
}
