/* The sections of MSH 4.1, in which elements belong to entities, and entities to physical groups. */
import { referenceCell } from "../../element/cell.ts";
import { MAX_ELEMENTS, MAX_NODES } from "../../mesh/limits.ts";
import type { MshState } from "./state.ts";
import { checkedCount, damaged } from "./values.ts";

const MAX_ENTITIES = 2_000_000;

function readCount({ scanner, values }: MshState, things: string, limit = MAX_ENTITIES): number {
  return checkedCount(scanner, values.size(), things, limit);
}

function readTags(state: MshState): number[] {
  return Array.from({ length: readCount(state, "tags") }, () => state.values.integer());
}

function readEntities(state: MshState, partitioned: boolean): void {
  const { values } = state;
  if (partitioned) {
    values.size();
    const ghostCount = readCount(state, "ghost entities");
    for (let k = 0; k < 2 * ghostCount; k++) values.integer();
  }
  const counts = [0, 1, 2, 3].map(() => readCount(state, "entities"));
  for (const [dimension, count] of counts.entries()) {
    if (count > 0) state.geometryDimension = Math.max(state.geometryDimension, dimension);
    for (let k = 0; k < count; k++) readEntity(state, dimension, partitioned);
  }
}

function readEntity(state: MshState, dimension: number, partitioned: boolean): void {
  const { values, scanner } = state;
  const label = state.label(dimension, values.integer());
  // A cut between partitions repeats the groups of the entity that it cuts.
  const isCut = partitioned && values.integer() !== dimension;
  if (partitioned) {
    values.integer();
    readTags(state);
  }
  // The bounding box, which need not be finite.
  for (let k = 0; k < (dimension === 0 ? 3 : 6); k++) {
    if (values.binary) scanner.position += 8;
    else scanner.word();
  }
  const physicals = readTags(state);
  if (!isCut) for (const physical of physicals) state.group(dimension, physical).labels.push(label);
  if (dimension > 0) readTags(state);
}

/** Returns the numbers of blocks and of things in them, and passes the range of their tags. */
function readHeader(state: MshState, things: string, limit: number): [number, number] {
  const counts: [number, number] = [readCount(state, "blocks"), readCount(state, things, limit)];
  state.values.size();
  state.values.size();
  return counts;
}

function checkTotal({ scanner }: MshState, left: number, things: string): void {
  if (left !== 0) throw damaged(scanner, `the blocks do not add up to the number of ${things}`);
}

function readNodes(state: MshState): void {
  const { values } = state;
  const [blockCount, total] = readHeader(state, "nodes", MAX_NODES);
  state.tags.expect(total);
  let next = state.contents.addNodes(total);
  let left = total;
  for (let block = 0; block < blockCount; block++) {
    const dimension = state.dimension(values.integer());
    values.integer();
    const parameterCount = values.integer() === 0 ? 0 : dimension;
    const count = readCount(state, "nodes", MAX_NODES);
    left -= count;
    if (left < 0) break;
    for (let k = 0; k < count; k++) state.tagNode(values.size(), next + k);
    for (let k = 0; k < count; k++) {
      state.readPoint(next++);
      for (let parameter = 0; parameter < parameterCount; parameter++) values.real();
    }
  }
  checkTotal(state, left, "nodes");
}

function readElements(state: MshState): void {
  const { values, scanner } = state;
  const [blockCount, total] = readHeader(state, "elements", MAX_ELEMENTS);
  let left = total;
  for (let block = 0; block < blockCount; block++) {
    values.integer();
    const entity = values.integer();
    const kind = state.kind(values.integer());
    const label = state.label(referenceCell(kind.shape).dimension, entity);
    const count = readCount(state, "elements", MAX_ELEMENTS);
    left -= count;
    if (left < 0) break;
    for (let k = 0; k < count; k++) {
      values.size();
      state.readElement(kind, label, scanner.start);
    }
  }
  checkTotal(state, left, "elements");
}

export const VERSION_4_SECTIONS: ReadonlyMap<string, (state: MshState) => void> = new Map([
  ["$Entities", (state: MshState): void => readEntities(state, false)],
  ["$PartitionedEntities", (state: MshState): void => readEntities(state, true)],
  ["$Nodes", readNodes],
  ["$Elements", readElements],
]);
