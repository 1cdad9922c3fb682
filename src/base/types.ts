// The public types that the entry points share.

/** A plain array of numbers, or a typed array of any kind but BigInt. A `Float64Array` needs no conversion. */
export type Numbers = readonly number[] | (ArrayBufferView & ArrayLike<number>);

/** Vectors of `dim` numbers: one after another (x₀, y₀, z₀, x₁, …), or as an array of vectors. */
export type Vectors = Numbers | readonly Numbers[];

/** Complex values, as their real and their imaginary parts. */
export interface Complex<Part = Float64Array> {
  re: Part;
  im: Part;
}

/** Stops or watches one call. */
export interface JobControl {
  /** Aborting it fails the call with an `AbortError` whose `cause` is the signal's reason. */
  signal?: AbortSignal | undefined;
  /** Gets the rising fraction done, a few times a second, and 1 at the end. If it throws, the call fails. */
  onProgress?: ((fraction: number) => void) | undefined;
}
