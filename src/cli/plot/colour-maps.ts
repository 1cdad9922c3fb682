import { rgb } from 'd3-color';
import * as chromatic from 'd3-scale-chromatic';
import { type ColourMapName, reversedMark } from './flags.js';

/** The colour at a position from 0 to 1. */
export type ColourMap = (position: number) => string;

function reversed(map: ColourMap): ColourMap {
  return (position) => map(1 - position);
}

/** A name of two colours starts with that of the low end. */
const colourMaps: Record<ColourMapName, ColourMap> = {
  viridis: chromatic.interpolateViridis,
  inferno: chromatic.interpolateInferno,
  magma: chromatic.interpolateMagma,
  plasma: chromatic.interpolatePlasma,
  cividis: chromatic.interpolateCividis,
  turbo: chromatic.interpolateTurbo,
  grey: reversed(chromatic.interpolateGreys),
  'blue-red': reversed(chromatic.interpolateRdBu),
  'purple-orange': chromatic.interpolatePuOr,
  'brown-green': chromatic.interpolateBrBG,
};

/** `name` is one that `--colour-map` accepted. */
export function colourMapOf(name: string): ColourMap {
  const map = colourMaps[name.replace(reversedMark, '') as ColourMapName];
  return reversedMark.test(name) ? reversed(map) : map;
}

/** Whether white lines show better than black ones on the typical values, which lie at `position`. */
export function isDarkAt(map: ColourMap, position: number): boolean {
  const { r, g, b } = rgb(map(position));
  return 0.299 * r + 0.587 * g + 0.114 * b < 150;
}
