/**
 * The Lagrange polynomials of distinct nodes, as a function that gives their values at x. It reuses its result. The
 * form ℓₖ(x) = wₖ · Π(x − nodeⱼ) / (x − nodeₖ) is stable outside the nodes too.
 */
export function lagrangeBasis(nodes: Float64Array): (x: number) => Float64Array {
  // In quarters of the nodes' range, the products stay near 1.
  const unit = Math.max(...nodes) / 4 - Math.min(...nodes) / 4 || 1;
  const productAt = (x: number) =>
    nodes.reduce((product, node) => (node === x ? product : product * ((x - node) / unit)), 1);
  const productsAtNodes = nodes.map(productAt);
  const values = nodes.slice();
  return (x) => {
    const match = nodes.indexOf(x);
    if (match >= 0) return values.fill(0).fill(1, match, match + 1);
    const product = productAt(x);
    for (let k = 0; k < nodes.length; k++) {
      values[k] = product / ((x - (nodes[k] as number)) / unit) / (productsAtNodes[k] as number);
    }
    return values;
  };
}
