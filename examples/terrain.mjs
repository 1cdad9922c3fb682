// Terrain from noisy heights at scattered points. Usage: node examples/terrain.mjs [points]
import { fit } from 'fast-multipole/fit';

const count = Number(process.argv[2] ?? 10_000);
const noise = 2;

// The landscape that is surveyed: three hills on a plain of 6 km by 4 km, in metres.
const [width, depth, plain] = [6000, 4000, 200];
const hills = [
  { x: 1800, y: 2400, height: 600, spread: 600 },
  { x: 4200, y: 1300, height: 400, spread: 650 },
  { x: 4700, y: 3100, height: 250, spread: 350 },
];
const riseOf = (hill, x, y) => hill.height * Math.exp(-((Math.hypot(x - hill.x, y - hill.y) / hill.spread) ** 2) / 2);
const heightAt = (x, y) => hills.reduce((sum, hill) => sum + riseOf(hill, x, y), plain);
const slopeAt = (x, y) => [heightAt(x + 0.5, y) - heightAt(x - 0.5, y), heightAt(x, y + 0.5) - heightAt(x, y - 0.5)];

// Park and Miller's generator gives the same survey in every run.
let seed = 1;
function random() {
  seed = (48_271 * seed) % 2_147_483_647;
  return seed / 2_147_483_647;
}
const normal = () => Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());

const points = Array.from({ length: count }, () => [width * random(), depth * random()]);
const values = points.map(([x, y]) => heightAt(x, y) + noise * normal());

// Without smoothing the surface would pass through every error of measurement.
const model = await fit({ dim: 2, points, values, kernel: 'thin-plate', smoothing: 'auto' });
const { values: heights, gradient, axes } = await model.predict({ grid: { shape: [73, 24] }, gradient: true });

// The last axis of a grid runs fastest.
const [xs, ys] = axes;
const shades = ' .:-=+*#%@';
const top = Math.max(...heights);
const shadeOf = (height) => shades[Math.round((Math.max(height - plain, 0) / (top - plain)) * (shades.length - 1))];
for (let j = ys.length - 1; j >= 0; j--) {
  console.log(Array.from(xs, (_, i) => shadeOf(heights[i * ys.length + j])).join(''));
}

const nodes = [...xs].flatMap((x) => Array.from(ys, (y) => [x, y]));
const rms = (errors) => Math.hypot(...errors) / Math.sqrt(errors.length);
const heightError = rms(nodes.map((node, index) => heights[index] - heightAt(...node)));
const slopeError = rms(nodes.flatMap((node) => slopeAt(...node)).map((slope, index) => gradient[index] - slope));
const [{ x, y }] = hills;
const [summit] = (await model.predict({ targets: [[x, y]] })).values;

console.log(`${count} points, smoothing ${model.smoothing.toPrecision(3)}, ${model.iterations} iterations`);
console.log(`error of the heights: ${heightError.toFixed(2)} m (of the measurements: ${noise} m)`);
console.log(`error of the slopes: ${slopeError.toFixed(4)}`);
console.log(`height of the main hill: ${summit.toFixed(2)} m (known: ${heightAt(x, y).toFixed(2)} m)`);
