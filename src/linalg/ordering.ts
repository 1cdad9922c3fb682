import { allocateAs } from '../base/allocate.js';

export interface Points {
  dim: number;
  coordinates: Float64Array;
}

/** Where a run of indices is cut in two. The ordering and the blocks must agree on it. */
export function firstHalf(count: number): number {
  return Math.floor(count / 2);
}

function widestAxis(indices: Uint32Array, { dim, coordinates }: Points): number {
  const widths = Array.from({ length: dim }, (_, axis) => {
    let [least, most] = [Infinity, -Infinity];
    for (const index of indices) {
      least = Math.min(least, coordinates[index * dim + axis] as number);
      most = Math.max(most, coordinates[index * dim + axis] as number);
    }
    return most - least;
  });
  return widths.indexOf(Math.max(...widths));
}

function bisect(indices: Uint32Array, points: Points, leafSize: number): void {
  if (indices.length <= leafSize) return;
  const { dim, coordinates } = points;
  const axis = widestAxis(indices, points);
  indices.sort((a, b) => (coordinates[a * dim + axis] as number) - (coordinates[b * dim + axis] as number));
  bisect(indices.subarray(0, firstHalf(indices.length)), points, leafSize);
  bisect(indices.subarray(firstHalf(indices.length)), points, leafSize);
}

/** The order of a k-d tree, in which each half, quarter and so on is a cluster. Without points, the given order. */
export function clusterOrder(count: number, points: Points | undefined, leafSize: number): Uint32Array {
  const order = allocateAs(Uint32Array, count);
  for (let index = 0; index < count; index++) order[index] = index;
  if (points) bisect(order, points, leafSize);
  return order;
}
