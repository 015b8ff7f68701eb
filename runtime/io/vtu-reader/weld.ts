/* Files of discontinuous fields give each cell its own points, and pieces repeat those they share. */
import { cornerCount } from "../../mesh/blocks.ts";
import { boxesMeeting, boxTree } from "../../mesh/geometry/box-tree.ts";
import { pointBounds } from "../../mesh/geometry/curve-order.ts";
import { membersOf } from "../../mesh/regions.ts";
import type { Contents, ElementList } from "../mesh-file/contents.ts";

const ROUND_OFF = 32 * Number.EPSILON;

/** Calls `visit` with the place in `list.nodes` of each corner of each element. */
function forEachCorner(list: ElementList, visit: (place: number) => void): void {
  const size = list.nodes.length / list.labels.length;
  const corners = cornerCount(list.shape);
  for (let start = 0; start < list.nodes.length; start += size) {
    for (let k = 0; k < corners; k++) visit(start + k);
  }
}

export function cellsShareCorners(contents: Contents): boolean {
  const used = new Uint8Array(contents.nodeCount);
  let shared = false;
  for (const list of contents.lists) {
    if (list.dimension < contents.highestDimension()) continue;
    forEachCorner(list, (place) => {
      shared ||= used[list.nodes.values[place]] === 1;
      used[list.nodes.values[place]] = 1;
    });
  }
  return shared;
}

/** Makes the elements' corners that coincide up to round-off into one node. */
export function weldCorners({ points, nodeCount, lists }: Contents): void {
  const isCorner = new Uint8Array(nodeCount);
  for (const list of lists) {
    forEachCorner(list, (place) => {
      isCorner[list.nodes.values[place]] = 1;
    });
  }
  const corners = membersOf(isCorner);
  const { low, high } = pointBounds(points.subarray(0, 3 * nodeCount), 3);
  const boxes = new Float64Array(6 * corners.length);
  for (let axis = 0; axis < 3; axis++) {
    const reach = ROUND_OFF * Math.max(-low[axis], high[axis]);
    for (let k = 0; k < corners.length; k++) {
      boxes[6 * k + axis] = points[3 * corners[k] + axis] - reach;
      boxes[6 * k + 3 + axis] = points[3 * corners[k] + axis] + reach;
    }
  }
  const tree = boxTree(boxes, 3);
  const welded = new Int32Array(nodeCount).fill(-1);
  for (const [k, corner] of corners.entries()) {
    if (welded[corner] >= 0) continue;
    for (const twin of boxesMeeting(tree, boxes.subarray(6 * k, 6 * k + 6)))
      welded[corners[twin]] = corner;
  }
  for (const list of lists) {
    forEachCorner(list, (place) => {
      list.nodes.values[place] = welded[list.nodes.values[place]];
    });
  }
}
