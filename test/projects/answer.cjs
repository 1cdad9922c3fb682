/** A number from each entry point. */
module.exports = async ({ evaluateSync }, { pivotedQr }, { scan }, { virtualCharges }, { fit }) =>
  [
    pivotedQr({ rows: 2, cols: 2, data: [2, 0, 0, 1] }).rank,
    evaluateSync({ kernel: 'coulomb', dim: 1, sources: [0, 2], charges: [1, 1] }).potential[0],
    scan([1, 2])[1],
    virtualCharges([0], [1], 1).charges[0],
    (await (await fit({ dim: 1, points: [0, 1], values: [4, 5], kernel: 'linear' })).predict()).values[0],
  ]
    .map(Math.fround)
    .join(' ');
