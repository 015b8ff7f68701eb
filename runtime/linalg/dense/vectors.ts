import { laneSum, type Precision, unrolled } from "./precision.ts";

/** Kernels on whole vectors. */
export function vectorSource(precision: Precision): string {
  const { lanes, tile } = precision;
  return `
function clear(values: entry[], count: int) {
  const zero = 0.0 as lanes;
  const end = values + count;
  if (count < ${tile}) {
    for (; values < end; values++) values[0] = 0.0;
    return;
  }
  // The last step may overlap the one before.
  for (const last = end - ${tile}; values < end; values += ${tile}) {
    const target = lanesAt(min(values, last));
    target[0] = zero;
    target[1] = zero;
  }
}

/** target = factor · source */
export function copyScaled(target: entry[], source: entry[], factor: real, count: int) {
  const factors = factor as lanes;
  let i = 0;
  for (; i + ${lanes} <= count; i += ${lanes}) {
    lanesAt(target + i)[0] = factors * lanesAt(source + i)[0];
  }
  for (; i < count; i++) target[i] = lane0(factors) * source[i];
}

/** target += factor · source */
export function addScaled(target: entry[], source: entry[], factor: real, count: int) {
  const factors = factor as lanes;
  let i = 0;
  for (; i + ${lanes} <= count; i += ${lanes}) {
    lanesAt(target + i)[0] += factors * lanesAt(source + i)[0];
  }
  for (; i < count; i++) target[i] += lane0(factors) * source[i];
}

export function dot(left: entry[], right: entry[], count: int): real {
  let even = 0.0 as lanes;
  let odd = even;
  let i = 0;
  for (; i + ${tile} <= count; i += ${tile}) {
    even += lanesAt(left + i)[0] * lanesAt(right + i)[0];
    odd += lanesAt(left + i)[1] * lanesAt(right + i)[1];
  }
  even += odd;
  let sum = ${laneSum("even", precision)};
  for (; i < count; i++) sum += left[i] * right[i];
  return sum;
}

/** Passes over NaN. */
export function largestMagnitude(values: entry[], count: int): real {
  let even = 0.0 as lanes;
  let odd = even;
  const end = values + count;
  if (count < ${tile}) {
    for (; values < end; values++) even = larger(even, abs(values[0] as lanes));
    return lane0(even);
  }
  for (const last = end - ${tile}; values < end; values += ${tile}) {
    const source = lanesAt(min(values, last));
    even = larger(even, abs(source[0]));
    odd = larger(odd, abs(source[1]));
  }
  even = larger(even, odd);
  ${unrolled(lanes, (lane) => `odd = larger(odd, lane${lane}(even));`)}
  return lane0(odd);
}
`;
}
