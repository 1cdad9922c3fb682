import type { Dimension } from '../sum/kernels.js';
import type { CellFault, StatedCell } from './read/cell.js';

/** Charges or masses at points, or the values of a fit in their place. */
export interface Bodies {
  dim: Dimension;
  sources: Float64Array;
  /** Empty for targets. */
  charges: Float64Array;
  /** The imaginary parts of complex charges. */
  imaginary?: Float64Array;
  dipoles?: Float64Array;
  /** With these, the charges are the densities of a double layer. */
  normals?: Float64Array;
  smoothing?: Float64Array;
  /** For a fit, what the file calls the coordinates and then the value. A name is empty if it has none. */
  names?: string[];
  /** For a fit to a table, the line of the point with this index. */
  lineOf?(point: number): number;
  cell?: StatedCell | CellFault | undefined;
}
