/** Point by point, the matrix density ⊗ normal by rows. */
export function outerProducts(densities: Float64Array, normals: Float64Array, dim: number): Float64Array {
  const matrices = new Float64Array(dim * densities.length);
  for (let row = 0; row < densities.length; row++) {
    const start = row - (row % dim);
    for (let b = 0; b < dim; b++) matrices[row * dim + b] = (densities[row] ?? 0) * (normals[start + b] ?? 0);
  }
  return matrices;
}
