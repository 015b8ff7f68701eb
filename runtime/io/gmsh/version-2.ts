/* The sections of MSH 2, in which each element names its physical group. */
import { referenceCell } from "../../element/cell.ts";
import { MAX_ELEMENTS, MAX_NODES } from "../../mesh/limits.ts";
import type { ElementKind } from "../mesh-file/element-kind.ts";
import type { MshState } from "./state.ts";
import { checkedCount, damaged } from "./values.ts";

/** The count that opens a section is text even in a binary file. */
function openingCount({ scanner }: MshState, things: string, limit: number): number {
  const count = checkedCount(scanner, scanner.integer(), things, limit);
  scanner.line();
  return count;
}

function readNodes(state: MshState, parametric: boolean): void {
  const { values } = state;
  const count = openingCount(state, "nodes", MAX_NODES);
  state.tags.expect(count);
  const first = state.contents.addNodes(count);
  for (let node = first; node < first + count; node++) {
    state.tagNode(values.integer(), node);
    state.readPoint(node);
    if (!parametric) continue;
    // The node's entity, and its parameters on a curve or a surface.
    const dimension = state.dimension(values.integer());
    values.integer();
    for (let k = 0; k < dimension % 3; k++) values.real();
  }
}

/** Reads what follows an element's type: its tags, of which the first is its group, and its nodes. */
function readTagged(state: MshState, kind: ElementKind, tagCount: number, origin: number): void {
  const physical = tagCount > 0 ? Math.abs(state.values.integer()) : 0;
  for (let k = 1; k < tagCount; k++) state.values.integer();
  const { dimension } = referenceCell(kind.shape);
  const label = state.label(dimension, physical);
  if (physical !== 0) state.group(dimension, physical).labels[0] = label;
  state.readElement(kind, label, origin);
}

function readElements(state: MshState): void {
  const { scanner, values } = state;
  let left = openingCount(state, "elements", MAX_ELEMENTS);
  while (left > 0 && !values.binary) {
    values.integer();
    const origin = scanner.start;
    readTagged(state, state.kind(values.integer()), values.integer(), origin);
    left--;
  }
  // A binary file gives the type and the number of tags once for a run of elements.
  while (left > 0) {
    const kind = state.kind(values.integer());
    const count = values.integer();
    if (count < 0 || count > left) throw damaged(scanner, `a run has ${count} elements`);
    const tagCount = values.integer();
    for (let k = 0; k < count; k++) {
      values.integer();
      readTagged(state, kind, tagCount, scanner.start);
    }
    left -= count;
  }
}

export const VERSION_2_SECTIONS: ReadonlyMap<string, (state: MshState) => void> = new Map([
  ["$Nodes", (state: MshState): void => readNodes(state, false)],
  ["$ParametricNodes", (state: MshState): void => readNodes(state, true)],
  ["$Elements", readElements],
]);
