/** Repeats a line of kernel source, to keep a tile in registers. */
function unrolled(count: number, line: (index: number) => string): string {
  return Array.from({ length: count }, (_, index) => line(index)).join("\n");
}

/**
 * Matrix products. Matrices are stored by columns, `stride` apart. A packed matrix is
 * `[tile of four rows][column][row of the tile]`, padded with zero rows.
 */
export const PRODUCT_SOURCE = `
function pack(packed: real[], matrix: real[], stride: int, rows: int, depth: int) {
  const whole = rows & -4;
  for (let j = 0; j < depth; j++) {
    let source = matrix + j * stride;
    let target = packed + 4 * j;
    for (const end = source + whole; source < end; source += 4) {
      pairs(target)[0] = pairs(source)[0];
      pairs(target)[1] = pairs(source)[1];
      target += 4 * depth;
    }
    if (whole == rows) continue;
    target[0] = source[0];
    target[1] = whole + 1 < rows ? source[1] : 0.0;
    target[2] = whole + 2 < rows ? source[2] : 0.0;
    target[3] = 0.0;
  }
}

/** Packs matrix · D. Rows past the last are left undefined, not zero. */
function packScaled(
  packed: real[], matrix: real[], stride: int, rows: int, pivots: Pivot, depth: int,
) {
  for (let j = 0; j < depth; j++) {
    const pivot = pivots + j;
    const diagonal = pivot.diagonal as pair;
    const coupling = pivot.coupling as pair;
    const partner = pivot.partner * stride;
    let source = matrix + j * stride;
    let target = packed + 4 * j;
    for (const end = source + rows; source < end; source += 4) {
      pairs(target)[0] = diagonal * pairs(source)[0] + coupling * pairs(source + partner)[0];
      pairs(target)[1] = diagonal * pairs(source)[1] + coupling * pairs(source + partner)[1];
      target += 4 * depth;
    }
  }
}

/**
 * target −= left · rightᵀ, for "tiles" packed tiles of "left" and one of "right", of which only
 * "columns" count. With "fresh", the target counts as zero and is not read.
 */
function subtractTiles(
  target: real[], stride: int, left: real[], right: real[],
  tiles: int, depth: int, columns: int, fresh: int,
) {
  const end = right + 4 * depth;
  for (; tiles > 0; tiles--) {
    ${unrolled(4, (j) => `let top${j} = 0.0 as pair; let bottom${j} = top${j};`)}
    for (let factors = right; factors < end; factors += 4) {
      const top = pairs(left)[0];
      const bottom = pairs(left)[1];
      ${unrolled(
        4,
        (j) => `const factor${j} = factors[${j}] as pair;
          top${j} -= top * factor${j};
          bottom${j} -= bottom * factor${j};`,
      )}
      left += 4;
    }
    ${unrolled(
      4,
      (j) => `if (columns > ${j}) {
        const column = pairs(target + ${j} * stride);
        column[0] = fresh ? top${j} : column[0] + top${j};
        column[1] = fresh ? bottom${j} : column[1] + bottom${j};
      }`,
    )}
    target += 4;
  }
}

/** result = start − matrix · factors. Reads and writes up to seven rows past the last. */
function subtractColumns(
  result: real[], start: real[], matrix: real[], stride: int,
  factors: real[], rows: int, depth: int,
) {
  const end = factors + depth;
  for (let i = 0; i < rows; i += 8) {
    ${unrolled(4, (k) => `let sum${k} = pairs(start + i)[${k}];`)}
    let column = matrix + i;
    for (let next = factors; next < end; next++) {
      const factor = next[0] as pair;
      ${unrolled(4, (k) => `sum${k} -= factor * pairs(column)[${k}];`)}
      column += stride;
    }
    ${unrolled(4, (k) => `pairs(result + i)[${k}] = sum${k};`)}
  }
}
`;
