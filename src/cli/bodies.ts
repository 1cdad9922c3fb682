/** Charges or masses at points in three dimensions. */
export interface Bodies {
  sources: Float64Array;
  charges: Float64Array;
}
