/**
 * Substitution with a panel of `rows` × `count`, stored by columns, whose top is unit lower
 * triangular. Four columns go at a time, so that the vector is read a quarter as often.
 */
export const TRIANGULAR_SOURCE = `
/** Solves for the first "count" entries of x, and subtracts their effect from the others. */
function substituteForward(panel: real[], rows: int, count: int, x: real[]) {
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
    const ya = y[0] as pair;
    const yb = y[1] as pair;
    const yc = y[2] as pair;
    const yd = y[3] as pair;
    let i = 4;
    for (; i + 2 <= rows - j; i += 2) {
      const left = ya * pairs(a + i)[0] + yb * pairs(b + i)[0];
      pairs(y + i)[0] -= left + (yc * pairs(c + i)[0] + yd * pairs(d + i)[0]);
    }
    if (i < rows - j) y[i] -= y[0] * a[i] + y[1] * b[i] + (y[2] * c[i] + y[3] * d[i]);
  }
  for (; j < count; j++) addScaled(x + j + 1, panel + j * rows + j + 1, -x[j], rows - j - 1);
}

/** Solves with the panel's transpose for the first "count" entries of x, given the others. */
function substituteBackward(panel: real[], rows: int, count: int, x: real[]) {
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
    let sumA = 0.0 as pair;
    let sumB = sumA;
    let sumC = sumA;
    let sumD = sumA;
    // Backwards, like the columns, so that memory is read in one direction.
    let i = rows - j - 2;
    for (; i >= 4; i -= 2) {
      const known = pairs(y + i)[0];
      sumA += known * pairs(a + i)[0];
      sumB += known * pairs(b + i)[0];
      sumC += known * pairs(c + i)[0];
      sumD += known * pairs(d + i)[0];
    }
    if (i == 3) {
      y[0] -= a[4] * y[4];
      y[1] -= b[4] * y[4];
      y[2] -= c[4] * y[4];
      y[3] -= d[4] * y[4];
    }
    y[3] -= low(sumD) + high(sumD);
    y[2] -= low(sumC) + high(sumC) + c[3] * y[3];
    y[1] -= low(sumB) + high(sumB) + b[3] * y[3] + b[2] * y[2];
    y[0] -= low(sumA) + high(sumA) + a[3] * y[3] + a[2] * y[2] + a[1] * y[1];
  }
}

/** x = D⁻¹ x */
function divideByPivots(pivots: Pivot, count: int, x: real[]) {
  for (let j = 0; j < count; j++) {
    const pivot = pivots + j;
    if (pivot.partner == 0) {
      x[j] /= pivot.diagonal;
      continue;
    }
    const last = (pivot + 1).diagonal;
    const determinant = pivot.diagonal * last - pivot.coupling * pivot.coupling;
    const first = (last * x[j] - pivot.coupling * x[j + 1]) / determinant;
    x[j + 1] = (pivot.diagonal * x[j + 1] - pivot.coupling * x[j]) / determinant;
    x[j] = first;
    j++;
  }
}
`;
