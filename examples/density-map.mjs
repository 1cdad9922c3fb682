// A map of the density of a sample from two normal clusters. Usage: node examples/density-map.mjs [points]
import { kde } from 'fast-multipole';

const count = Number(process.argv[2] ?? 1_000_000);
const clusters = [
  { x: -1.5, y: -0.4, spread: 0.9 },
  { x: 1.8, y: 0.6, spread: 0.6 },
];

// Box and Muller's transform, of evenly spread numbers in place of random ones: the estimate then has little noise.
const sources = new Float64Array(2 * count);
for (let i = 0; i < count; i++) {
  const { x, y, spread } = clusters[i % clusters.length];
  const [radius, angle] = [spread * Math.sqrt(-2 * Math.log((i + 0.5) / count)), 2 * Math.PI * i * Math.SQRT2];
  sources.set([x + radius * Math.cos(angle), y + radius * Math.sin(angle)], 2 * i);
}

const grid = { shape: [73, 21], min: [-4.2, -2.4], max: [4.2, 2.4] };
const { density, axes, bandwidth } = await kde({ dim: 2, sources, grid });
const [xs, ys] = axes;
const at = (i, j) => density[i * ys.length + j];

const shades = ' .:-=+*#%@';
const peak = Math.max(...density);
for (let j = ys.length - 1; j >= 0; j--) {
  console.log(Array.from(xs, (_, i) => shades[Math.round((at(i, j) / peak) * (shades.length - 1))]).join(''));
}

// Smoothing a normal distribution adds the square of the bandwidth to its variance.
const normal = (offset, deviation) => Math.exp(-((offset / deviation) ** 2) / 2) / (Math.sqrt(2 * Math.PI) * deviation);
const smoothed = (px, py, { x, y, spread }) =>
  normal(px - x, Math.hypot(spread, bandwidth[0])) * normal(py - y, Math.hypot(spread, bandwidth[1]));
const known = (px, py) => clusters.reduce((sum, cluster) => sum + smoothed(px, py, cluster), 0) / clusters.length;

const top = density.indexOf(peak);
const [x, y] = [xs[Math.floor(top / ys.length)], ys[top % ys.length]];
console.log(`${count} points, bandwidths ${bandwidth.map((width) => width.toFixed(3)).join(' and ')}`);
console.log(`density at the peak: ${peak.toFixed(6)} (known: ${known(x, y).toFixed(6)})`);
