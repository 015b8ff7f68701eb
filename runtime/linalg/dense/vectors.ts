/** Kernels on whole vectors. */
export const VECTOR_SOURCE = `
function clear(values: real[], count: int) {
  const zero = 0.0 as pair;
  const end = values + count;
  for (; values + 4 <= end; values += 4) {
    pairs(values)[0] = zero;
    pairs(values)[1] = zero;
  }
  for (; values < end; values++) values[0] = 0.0;
}

/** target = factor · source */
export function copyScaled(target: real[], source: real[], factor: real, count: int) {
  const factors = factor as pair;
  let i = 0;
  for (; i + 2 <= count; i += 2) pairs(target + i)[0] = factors * pairs(source + i)[0];
  if (i < count) target[i] = factor * source[i];
}

/** target += factor · source */
export function addScaled(target: real[], source: real[], factor: real, count: int) {
  const factors = factor as pair;
  let i = 0;
  for (; i + 2 <= count; i += 2) pairs(target + i)[0] += factors * pairs(source + i)[0];
  if (i < count) target[i] += factor * source[i];
}

/** Multiplies entry by entry. */
export function multiplyEach(target: real[], left: real[], right: real[], count: int) {
  for (let i = 0; i < count; i++) target[i] = left[i] * right[i];
}

export function divideEach(target: real[], left: real[], right: real[], count: int) {
  for (let i = 0; i < count; i++) target[i] = left[i] / right[i];
}

export function dot(left: real[], right: real[], count: int): real {
  let even = 0.0 as pair;
  let odd = even;
  let i = 0;
  for (; i + 4 <= count; i += 4) {
    even += pairs(left + i)[0] * pairs(right + i)[0];
    odd += pairs(left + i)[1] * pairs(right + i)[1];
  }
  let sum = low(even + odd) + high(even + odd);
  for (; i < count; i++) sum += left[i] * right[i];
  return sum;
}

/** Passes over NaN. */
export function largestMagnitude(values: real[], count: int): real {
  let even = 0.0 as pair;
  let odd = even;
  let i = 0;
  for (; i + 4 <= count; i += 4) {
    even = larger(even, abs(pairs(values + i)[0]));
    odd = larger(odd, abs(pairs(values + i)[1]));
  }
  even = larger(even, odd);
  for (; i < count; i++) even = larger(even, abs(values[i]));
  return max(low(even), high(even));
}

/** Fills with numbers in [-0.5, 1.5) from a fixed xorshift sequence. */
export function fillRandom(values: real[], count: int) {
  let state = 88675123;
  for (let i = 0; i < count; i++) {
    state = state ^ (state << 13);
    state = state ^ (state >> 17);
    state = state ^ (state << 5);
    values[i] = 0.5 + state / 2147483648.0;
  }
}

/** Exchanges two strided sequences. */
function exchange(left: real[], leftStride: int, right: real[], rightStride: int, count: int) {
  for (let i = 0; i < count; i++) {
    const kept = left[0];
    left[0] = right[0];
    right[0] = kept;
    left += leftStride;
    right += rightStride;
  }
}

function exchangeIntegers(values: int[], first: int, second: int) {
  const kept = values[first];
  values[first] = values[second];
  values[second] = kept;
}
`;
