// GeoJSON looks like a table whose last column is the charge, but that column is a latitude or a height.
import { InputError } from '../input-error.js';
import { isObject, type Json } from './json-document.js';
import { valueAt } from './json-tables.js';
import { axes } from './names.js';
import { allowsUnitCharges, chargeWord, flagFor, type ReadSettings } from './settings.js';

const geoTypes = /^(Feature(Collection)?|GeometryCollection|(Multi)?(Point|LineString|Polygon)|Topology)$/;
const geoMembers = ['features', 'geometry', 'geometries', 'coordinates', 'arcs'];

/** The flags that read features which are points, if they are. */
function flagsForFeatures(feature: Json | undefined, settings: ReadSettings): string | undefined {
  const position = valueAt(feature ?? null, ['geometry', 'coordinates']);
  if (!Array.isArray(position) || typeof position[0] !== 'number' || position.length > axes.length) return undefined;
  const columns = axes.slice(0, settings.dim ?? position.length).map((axis) => `geometry_coordinates_${axis}`);
  const charge = settings.chargeWidth !== 0 ? ` and --${chargeWord(settings)} properties_NAME` : '';
  return `${flagFor('coordinates', settings)} ${columns}${charge}`;
}

/** Refuses GeoJSON, unless flags say how to take it as plane coordinates. */
export function checkGeoJson(root: Json, settings: ReadSettings): void {
  const top = Array.isArray(root) ? root[0] : root;
  if (!isObject(top) || typeof top.type !== 'string' || !geoTypes.test(top.type)) return;
  if (!geoMembers.some((key) => key in top) || settings.coordinates) return;
  // A list of such records may have charges beside the coordinates, and is an ordinary table.
  if (top !== root && top.type === 'Point') return;
  const isPointList = top === root && /^(MultiPoint|LineString)$/.test(top.type);
  if (isPointList && (settings.chargeWidth === 0 || settings.charge)) return;
  const features = Array.isArray(root) ? root : top.features;
  const flags =
    isPointList && allowsUnitCharges(settings)
      ? '--unit-charges'
      : flagsForFeatures(Array.isArray(features) ? features[0] : undefined, settings);
  const advice = flags ? `To take its degrees as lengths, give ${flags}` : 'Export its points as CSV';
  throw new InputError(
    `a ${top.type === 'Topology' ? 'TopoJSON' : 'GeoJSON'} file, which is no table of ${chargeWord(settings)}s. ${advice}`,
  );
}
