import { laneSum, type Precision } from "./precision.ts";

/**
 * Substitution with a panel of `rows` × `count`, stored by columns, whose top is unit lower
 * triangular. Four columns go at a time, so that the vector is read a quarter as often. Loops run
 * on to a whole register, so the vector is padded.
 */
export function triangularSource(precision: Precision): string {
  const { lanes } = precision;
  return `
/** Solves for the first "count" entries of x, and subtracts their effect from the others. */
function substituteForward(panel: entry[], rows: int, count: int, x: entry[]) {
  let j = 0;
  for (; j + 4 <= count; j += 4) {
    const a = panel + j * rows + j;
    const b = a + rows;
    const c = b + rows;
    const d = c + rows;
    const y = x + j;
    y[1] -= a[1] * y[0];
    y[2] -= a[2] * y[0] + b[2] * y[1];
    y[3] -= a[3] * y[0] + b[3] * y[1] + c[3] * y[2];
    const ya = y[0] as lanes;
    const yb = y[1] as lanes;
    const yc = y[2] as lanes;
    const yd = y[3] as lanes;
    for (let i = 4; i < rows - j; i += ${lanes}) {
      const left = ya * lanesAt(a + i)[0] + yb * lanesAt(b + i)[0];
      lanesAt(y + i)[0] -= left + (yc * lanesAt(c + i)[0] + yd * lanesAt(d + i)[0]);
    }
  }
  for (; j < count; j++) addScaled(x + j + 1, panel + j * rows + j + 1, -x[j], rows - j - 1);
}

/** Solves with the panel's transpose for the first "count" entries of x, given the others. */
function substituteBackward(panel: entry[], rows: int, count: int, x: entry[]) {
  lanesAt(x + rows)[0] = 0.0;
  let j = count;
  while (j & 3) {
    j--;
    x[j] -= dot(panel + j * rows + j + 1, x + j + 1, rows - j - 1);
  }
  for (j -= 4; j >= 0; j -= 4) {
    const a = panel + j * rows + j;
    const b = a + rows;
    const c = b + rows;
    const d = c + rows;
    const y = x + j;
    let sumA = 0.0 as lanes;
    let sumB = sumA;
    let sumC = sumA;
    let sumD = sumA;
    // Upwards, so that the entries of x that were only just stored are needed last.
    for (let i = (rows - j - 1) & -${lanes}; i >= 4; i -= ${lanes}) {
      const known = lanesAt(y + i)[0];
      sumA += known * lanesAt(a + i)[0];
      sumB += known * lanesAt(b + i)[0];
      sumC += known * lanesAt(c + i)[0];
      sumD += known * lanesAt(d + i)[0];
    }
    y[3] -= ${laneSum("sumD", precision)};
    y[2] -= ${laneSum("sumC", precision)} + c[3] * y[3];
    y[1] -= ${laneSum("sumB", precision)} + b[3] * y[3] + b[2] * y[2];
    y[0] -= ${laneSum("sumA", precision)} + a[3] * y[3] + a[2] * y[2] + a[1] * y[1];
  }
}

/** x = D⁻¹ x */
function divideByPivots(pivots: Pivot, count: int, x: entry[]) {
  for (let j = 0; j < count; j++) {
    const pivot = pivots + j;
    if (pivot.partner == 0) {
      x[j] /= pivot.diagonal;
      continue;
    }
    const last = (pivot + 1).diagonal as real;
    const coupling = pivot.coupling as real;
    const determinant = pivot.diagonal * last - coupling * coupling;
    const first = (last * x[j] - coupling * x[j + 1]) / determinant;
    x[j + 1] = ((pivot.diagonal as real) * x[j + 1] - coupling * x[j]) / determinant;
    x[j] = first;
    j++;
  }
}
`;
}
