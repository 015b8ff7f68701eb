import { type Precision, unrolled } from "./precision.ts";

/**
 * Matrix products. Matrices are stored by columns, `stride` apart. A packed matrix is
 * `[tile][column][row of the tile]`.
 */
export function productSource({ lanes, tile }: Precision): string {
  return `
/** Pads the last tile with zero rows. */
function pack(packed: entry[], matrix: entry[], stride: int, rows: int, depth: int) {
  const whole = rows & -${tile};
  // A mask for the last tile, made where that tile's first column will go.
  const tail = packed + whole * depth;
  for (let i = 0; i < ${tile}; i++) tail[i] = whole + i < rows;
  const top = lanesAt(tail)[0];
  const bottom = lanesAt(tail)[1];
  for (let j = 0; j < depth; j++) {
    let source = matrix + j * stride;
    let target = packed + ${tile} * j;
    for (const end = source + whole; source < end; source += ${tile}) {
      lanesAt(target)[0] = lanesAt(source)[0];
      lanesAt(target)[1] = lanesAt(source)[1];
      target += ${tile} * depth;
    }
    lanesAt(target)[0] = top * lanesAt(source)[0];
    lanesAt(target)[1] = bottom * lanesAt(source)[1];
  }
}

/** Packs matrix · D in tiles of four rows. Rows past the last are left undefined. */
function packScaled(
  packed: entry[], matrix: entry[], stride: int, rows: int, pivots: Pivot, depth: int,
) {
  for (let j = 0; j < depth; j++) {
    const pivot = pivots + j;
    const diagonal = pivot.diagonal as lanes;
    const coupling = pivot.coupling as lanes;
    const partner = pivot.partner * stride;
    let source = matrix + j * stride;
    let target = packed + 4 * j;
    for (const end = source + rows; source < end; source += 4) {
      ${unrolled(
        4 / lanes,
        (k) => `lanesAt(target)[${k}] =
          diagonal * lanesAt(source)[${k}] + coupling * lanesAt(source + partner)[${k}];`,
      )}
      target += 4 * depth;
    }
  }
}

/**
 * target −= left · rightᵀ, for "tiles" packed tiles of "left" and one of "right", of which only
 * "columns" count. With "fresh", the target counts as zero and is not read.
 */
function subtractTiles(
  target: entry[], stride: int, left: entry[], right: entry[],
  tiles: int, depth: int, columns: int, fresh: int,
) {
  const end = right + 4 * depth;
  for (; tiles > 0; tiles--) {
    ${unrolled(4, (j) => `let top${j} = 0.0 as lanes; let bottom${j} = top${j};`)}
    for (let factors = right; factors < end; factors += 4) {
      const top = lanesAt(left)[0];
      const bottom = lanesAt(left)[1];
      ${unrolled(
        4,
        (j) => `const factor${j} = factors[${j}] as lanes;
          top${j} -= top * factor${j};
          bottom${j} -= bottom * factor${j};`,
      )}
      left += ${tile};
    }
    ${unrolled(
      4,
      (j) => `if (columns > ${j}) {
        const column = lanesAt(target + ${j} * stride);
        column[0] = fresh ? top${j} : column[0] + top${j};
        column[1] = fresh ? bottom${j} : column[1] + bottom${j};
      }`,
    )}
    target += ${tile};
  }
}

/** result = start − matrix · factors. Reads and writes up to two tiles past the last row. */
function subtractColumns(
  result: entry[], start: entry[], matrix: entry[], stride: int,
  factors: entry[], rows: int, depth: int,
) {
  const end = factors + depth;
  for (let i = 0; i < rows; i += ${2 * tile}) {
    ${unrolled(4, (k) => `let sum${k} = lanesAt(start + i)[${k}];`)}
    let column = matrix + i;
    for (let next = factors; next < end; next++) {
      const factor = next[0] as lanes;
      ${unrolled(4, (k) => `sum${k} -= factor * lanesAt(column)[${k}];`)}
      column += stride;
    }
    ${unrolled(4, (k) => `lanesAt(result + i)[${k}] = sum${k};`)}
  }
}
`;
}
