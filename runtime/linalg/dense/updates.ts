import { STRIP, UPDATE_DEPTH } from "./front.ts";
import type { Precision } from "./precision.ts";

/** The steps of a front that split into independent strips of columns. */
export const STAGE = { gatherPanels: 0, updatePanel: 1, updateBlock: 2, gatherBlock: 3 } as const;

/** Rows whose packed tiles stay in the second-level cache while a strip passes over them. */
const ROW_BLOCK = 256;

/** The entries in one triangle of a contribution block, as the kernel of this name counts them. */
export function triangleLength(outer: number, { tile }: Precision): number {
  const rows = Math.ceil(outer / tile) * tile;
  return (rows * (rows + tile)) / 2;
}

/** Applies a front's pivots to the rest of it. */
export function updateSource({ tile }: Precision): string {
  return `
/** Runs "stripTask" for each of "count" strips, on all threads. */
declare function shareStrips(work: Work, count: int);

function runStage(work: Work, stage: int, first: int, end: int) {
  work.stage = stage;
  work.firstColumn = first;
  work.endColumn = end;
  if (work.shared && end - first > ${STRIP}) {
    shareStrips(work, (end - first + ${STRIP - 1}) / ${STRIP});
  } else {
    runColumns(work, work, first, end);
  }
}

export function stripTask(work: Work, strip: int, thread: int) {
  const first = work.firstColumn + strip * ${STRIP};
  runColumns(work, work.factors.works + thread, first, min(first + ${STRIP}, work.endColumn));
}

/** Does a part of the stage that "work" describes, with the scratch space of "mine". */
function runColumns(work: Work, mine: Work, first: int, end: int) {
  if (work.stage == ${STAGE.gatherPanels}) gatherPanels(work.front, mine.places, first, end);
  else if (work.stage == ${STAGE.gatherBlock}) gatherBlock(work.front, mine.places, first, end);
  else {
    for (; first < end; first += ${STRIP}) {
      updateStrip(work, mine.packedStrip, first, min(first + ${STRIP}, end));
    }
  }
}

/** The entries in one triangle of a contribution block. */
function triangleLength(outer: int): int {
  const rows = (outer + ${tile - 1}) & -${tile};
  return (rows >> 1) * (rows + ${tile});
}

/**
 * Where row 0 of column j of a contribution block would be. Columns come in groups as wide as a
 * tile is high, which all start at the diagonal of the first and are padded to whole tiles.
 */
function blockColumn(front: Front, side: int, j: int): entry[] {
  const rows = (front.outer + ${tile - 1}) & -${tile};
  const top = j & -${tile};
  const left = rows - top;
  const before = (side + 1) * (rows >> 1) * (rows + ${tile}) - (left >> 1) * (left + ${tile});
  return front.block + (before + left * (j - top) - top);
}

function sideCount(front: Front): int {
  return front.lower == front.upper ? 1 : 2;
}

function panelOf(front: Front, side: int): entry[] {
  return side ? front.upper : front.lower;
}

/** Applies the pivots from "first" to "end" to the fully summed columns after them. */
function updatePanels(work: Work, front: Front, first: int, end: int) {
  if (first == end || end == front.summed) return;
  applyPivots(work, ${STAGE.updatePanel}, first, end - first, end, front.summed);
}

/** Sets the contribution block to − L D U. */
function updateBlock(work: Work, front: Front) {
  if (front.outer == 0) return;
  if (front.eliminated == 0) clear(front.block, sideCount(front) * triangleLength(front.outer));
  for (let first = 0; first < front.eliminated; first += ${UPDATE_DEPTH}) {
    const depth = min(${UPDATE_DEPTH}, front.eliminated - first);
    applyPivots(work, ${STAGE.updateBlock}, first, depth, front.summed, front.size);
  }
}

function applyPivots(work: Work, stage: int, firstPivot: int, depth: int, first: int, end: int) {
  const front = work.front;
  work.firstPivot = firstPivot;
  work.depth = depth;
  for (let side = 0; side < sideCount(front); side++) {
    work.side = side;
    const columns = panelOf(front, side) + firstPivot * front.size;
    pack(work.packedRows, columns + first, front.size, front.size - first, depth);
    runStage(work, stage, first, end);
  }
}

function updateStrip(work: Work, packed: entry[], first: int, end: int) {
  const front = work.front;
  const size = front.size;
  const depth = work.depth;
  const opposite = panelOf(front, 1 - work.side) + work.firstPivot * size;
  packScaled(packed, opposite + first, size, end - first, front.pivots + work.firstPivot, depth);
  const inBlock = work.stage == ${STAGE.updateBlock};
  const fresh = inBlock && work.firstPivot == 0;
  for (let top = first; top < size; top += ${ROW_BLOCK}) {
    const bottom = min(top + ${ROW_BLOCK}, size);
    for (let j = first; j < end; j += 4) {
      const diagonal = first + ((j - first) & -${tile});
      const row = max(top, diagonal);
      const target = inBlock
        ? blockColumn(front, work.side, j - front.summed) + (row - front.summed)
        : panelOf(front, work.side) + (j * size + row);
      subtractTiles(
        target, inBlock ? (size - diagonal + ${tile - 1}) & -${tile} : size,
        work.packedRows + (row - work.firstColumn) * depth, packed + (j - first) * depth,
        (bottom - row + ${tile - 1}) / ${tile}, depth, end - j, fresh,
      );
    }
  }
}
`;
}
