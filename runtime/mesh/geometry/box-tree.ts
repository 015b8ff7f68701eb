import { curveOrder } from "./curve-order.ts";

const BRANCHES = 8;

/** A search tree over boxes. A box is `[2][axis]`: its least coordinates, then its greatest. */
export interface BoxTree {
  readonly dimension: number;
  /** The number, as it was given, of each box of level 0. */
  readonly order: Int32Array;
  /** `[level][box]`: each box of a level encloses `BRANCHES` consecutive ones of the level below. */
  readonly levels: readonly Float64Array[];
}

export function boxTree(boxes: Float64Array, dimension: number): BoxTree {
  const size = 2 * dimension;
  const centres = new Float64Array(boxes.length / 2);
  for (let box = 0; box < boxes.length / size; box++) {
    for (let axis = 0; axis < dimension; axis++) {
      const low = box * size + axis;
      centres[box * dimension + axis] = (boxes[low] + boxes[low + dimension]) / 2;
    }
  }
  const order = curveOrder(centres, dimension);
  let level: Float64Array = new Float64Array(boxes.length);
  for (let box = 0; box < order.length; box++) {
    for (let k = 0; k < size; k++) level[box * size + k] = boxes[order[box] * size + k];
  }
  const levels = [level];
  while (level.length > size) {
    level = enclose(level, dimension);
    levels.push(level);
  }
  return { dimension, order, levels };
}

function enclose(boxes: Float64Array, dimension: number): Float64Array {
  const size = 2 * dimension;
  const count = boxes.length / size;
  const parents = new Float64Array(Math.ceil(count / BRANCHES) * size);
  for (let box = 0; box < count; box++) {
    const parent = Math.floor(box / BRANCHES) * size;
    for (let k = 0; k < size; k++) {
      const value = boxes[box * size + k];
      const wider = k < dimension ? value < parents[parent + k] : value > parents[parent + k];
      if (wider || box % BRANCHES === 0) parents[parent + k] = value;
    }
  }
  return parents;
}

/** Whether the box at `start` in `boxes` meets `query`. */
export function boxesMeet(boxes: Float64Array, start: number, query: Float64Array): boolean {
  const dimension = query.length >> 1;
  for (let axis = 0; axis < dimension; axis++) {
    const low = boxes[start + axis];
    const high = boxes[start + dimension + axis];
    if (!(low <= query[dimension + axis] && high >= query[axis])) return false;
  }
  return true;
}

/** The numbers of the boxes that meet `query`, ascending. */
export function boxesMeeting({ order, levels }: BoxTree, query: Float64Array): number[] {
  const found: number[] = [];

  function search(level: number, first: number): void {
    const boxes = levels[level];
    const end = Math.min(first + BRANCHES, boxes.length / query.length);
    for (let box = first; box < end; box++) {
      if (!boxesMeet(boxes, box * query.length, query)) continue;
      if (level === 0) found.push(order[box]);
      else search(level - 1, box * BRANCHES);
    }
  }

  search(levels.length - 1, 0);
  return found.sort((a, b) => a - b);
}
