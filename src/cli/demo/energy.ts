/** N_A e²/(4πε₀ Å), by CODATA 2018. */
export const kilojoulesPerMole = 1389.35457644;

export interface Energy {
  value: number;
  /** How many of its digits the tolerance vouches for. */
  digits: number;
}

/** ½ Σ qᵢuᵢ. By the Cauchy–Schwarz inequality its error is at most ½ ‖q‖ · tolerance · ‖u‖. */
export function pairEnergy(charges: Float64Array, potential: Float64Array, tolerance: number): Energy {
  const dot = (a: Float64Array, b: Float64Array) => a.reduce((sum, value, index) => sum + value * (b[index] ?? 0), 0);
  const value = dot(charges, potential) / 2;
  const bound = (tolerance * Math.sqrt(dot(charges, charges)) * Math.sqrt(dot(potential, potential))) / 2;
  return { value, digits: value === 0 ? 0 : Math.floor(Math.log10(Math.abs(value) / bound)) };
}

/** The energy times `unit`, with no digit that could be wrong. */
export function formatEnergy({ value, digits }: Energy, unit: number, mostDigits: number): string {
  return digits >= 1 ? (value * unit).toPrecision(Math.min(digits, mostDigits)) : '0';
}
