export function dot(x: Float64Array, y: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i] * y[i];
  return sum;
}

export function norm(x: Float64Array): number {
  return Math.sqrt(dot(x, x));
}

export function isZero(x: Float64Array): boolean {
  for (let i = 0; i < x.length; i++) if (x[i] !== 0) return false;
  return true;
}

/** The length of x after multiplying each entry by its weight. */
export function weightedNorm(x: Float64Array, weights: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) {
    const term = x[i] * weights[i];
    sum += term * term;
  }
  return Math.sqrt(sum);
}

/** y += factor · x. */
export function addMultiple(factor: number, x: Float64Array, y: Float64Array): void {
  for (let i = 0; i < x.length; i++) y[i] += factor * x[i];
}

/** x + factor · y, written to `into`. */
export function combination(
  x: Float64Array,
  factor: number,
  y: Float64Array,
  into: Float64Array,
): Float64Array {
  for (let i = 0; i < x.length; i++) into[i] = x[i] + factor * y[i];
  return into;
}

/** x *= factor. */
export function scale(x: Float64Array, factor: number): void {
  for (let i = 0; i < x.length; i++) x[i] *= factor;
}

/** Each entry of x times its factor. */
export function entrywise(
  x: Float64Array,
  factors: ArrayLike<number>,
  product: Float64Array = new Float64Array(x.length),
): Float64Array {
  for (let i = 0; i < x.length; i++) product[i] = x[i] * factors[i];
  return product;
}

/** The entries of x at some positions. */
export function gather(
  x: Float64Array,
  positions: Int32Array,
  part: Float64Array = new Float64Array(positions.length),
): Float64Array {
  for (let i = 0; i < positions.length; i++) part[i] = x[positions[i]];
  return part;
}

/** Writes `part` to some positions of `whole`. */
export function scatter(part: Float64Array, positions: Int32Array, whole: Float64Array): void {
  for (let i = 0; i < positions.length; i++) whole[positions[i]] = part[i];
}

/** −1 for each negative entry, and 1 for the others. */
export function signsOf(x: Float64Array): Int8Array {
  const signs = new Int8Array(x.length);
  for (let i = 0; i < x.length; i++) signs[i] = x[i] < 0 ? -1 : 1;
  return signs;
}

/** Entries in (−1, 1) that look random, and are the same for the same seed. */
export function randomVector(length: number, seed: number): Float64Array {
  const vector = new Float64Array(length);
  let state = Math.imul(seed + 1, 0x9e3779b1);
  for (let i = 0; i < length; i++) {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) | 0;
    vector[i] = Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) / 2 ** 31;
  }
  return vector;
}
