import { layout } from "../../wasm/language/records.ts";
import { SIDE } from "./dissection.ts";

/** Pieces of this many nodes get a second, wider band, of this many layers on each side. */
const WIDE_FROM = 500;
const WIDE_LAYERS = 3;
const UNLIMITED = 2 ** 30;
/** Values of `Vertex.from` that are not arcs. */
const UNREACHED = 0;
const SOURCE = 1;

/** Each node of the band is two vertices, an entry and then an exit, joined by its weight. */
export const VERTEX = layout("Vertex", {
  firstArc: "Arc",
  /** The arc by which the latest search came. */
  from: "Arc",
  /** 1 for a source, 2 for a sink. */
  terminal: "int",
});

export const ARC = layout("Arc", { target: "Vertex", next: "Arc", reverse: "Arc", room: "int" });

/**
 * Turns a cut into a separator: the lightest one within a band of nodes around the cut, which is
 * the minimum cut of a flow from the band's left rim to its right.
 */
export const SEPARATOR_SOURCE = `
/** The queue lists "candidates" left nodes, among them all that touch the right side. */
function separateAtPlane(dissection: Dissection, cutter: Cutter, candidates: int, count: int) {
  const length = separateInBand(dissection, cutter, candidates, count, 1);
  // A cut that a narrow band could not improve follows the mesh, and a wide one seldom does better.
  if (length == 0 || count < ${WIDE_FROM}) return;
  candidates = 0;
  for (let i = 0; i < length; i++) {
    const node = cutter.queue[i];
    if (dissection.sides[node] != ${SIDE.fixed}) continue;
    dissection.sides[node] = ${SIDE.left};
    cutter.queue[candidates] = node;
    candidates++;
  }
  if (candidates > 0) separateInBand(dissection, cutter, candidates, count, ${WIDE_LAYERS});
}

/** The front of a search can zigzag in a way that only a wide band straightens. */
function separateAtSearch(dissection: Dissection, cutter: Cutter, candidates: int, count: int) {
  separateInBand(dissection, cutter, candidates, count, count < ${WIDE_FROM} ? 1 : ${WIDE_LAYERS});
}

/** Gives the length of the band, left in the queue, if the cut moved; and otherwise 0. */
function separateInBand(
  dissection: Dissection, cutter: Cutter, candidates: int, count: int, layers: int,
): int {
  const band = cutter.queue;
  const sides = dissection.sides;
  const boundary = keepBoundary(dissection, cutter, candidates);
  let leftRim = 0;
  let leftEnd = boundary;
  for (let layer = 1; layer < layers && 8 * leftEnd < count; layer++) {
    const end = widenBand(dissection, cutter, leftRim, leftEnd, leftEnd, ${SIDE.left});
    if (end == leftEnd) break;
    leftRim = leftEnd;
    leftEnd = end;
  }
  let rightRim = leftEnd;
  let length = widenBand(dissection, cutter, 0, boundary, leftEnd, ${SIDE.right});
  for (let layer = 1; layer < layers && 8 * (length - leftEnd) < count; layer++) {
    const end = widenBand(dissection, cutter, rightRim, length, length, ${SIDE.right});
    if (end == length) break;
    rightRim = length;
    length = end;
  }
  let weight = 0;
  for (let i = 0; i < boundary; i++) weight += dissection.graph.weights[band[i]];
  const vertices = buildNetwork(dissection.graph, cutter, length, leftRim, leftEnd, rightRim);
  const improved = vertices && maximumFlow(vertices, 2 * length, weight) < weight;
  if (improved) {
    for (let i = 0; i < length; i++) {
      const entry = vertices + 2 * i;
      sides[band[i]] = (entry + 1).from ? ${SIDE.left} : entry.from ? ${SIDE.fixed} : ${SIDE.right};
    }
  } else {
    for (let i = 0; i < boundary; i++) sides[band[i]] = ${SIDE.fixed};
  }
  for (let i = 0; i < length; i++) cutter.local[band[i]] = 0;
  return improved ? length : 0;
}

/** Starts the band with the candidates that do touch. "local" numbers the band from 1. */
function keepBoundary(dissection: Dissection, cutter: Cutter, candidates: int): int {
  const graph = dissection.graph;
  let length = 0;
  for (let i = 0; i < candidates; i++) {
    const node = cutter.queue[i];
    for (let edge = graph.starts[node]; edge < graph.starts[node + 1]; edge++) {
      if (dissection.sides[graph.neighbours[edge]] != ${SIDE.right}) continue;
      cutter.queue[length] = node;
      length++;
      cutter.local[node] = length;
      break;
    }
  }
  return length;
}

/** Appends the neighbours, on one side, of a range of the band. Gives the new length. */
function widenBand(
  dissection: Dissection, cutter: Cutter, first: int, end: int, length: int, side: int,
): int {
  const graph = dissection.graph;
  const local = cutter.local;
  const sides = dissection.sides;
  for (let i = first; i < end; i++) {
    const node = cutter.queue[i];
    const last = graph.neighbours + graph.starts[node + 1];
    for (let edge = graph.neighbours + graph.starts[node]; edge < last; edge++) {
      const other = edge[0];
      if ((sides[other] != side) | local[other]) continue;
      cutter.queue[length] = other;
      length++;
      local[other] = length;
    }
  }
  return length;
}

/** Lays out the vertices, a queue for them, and the arcs. Gives none if they do not fit. */
function buildNetwork(
  graph: Graph, cutter: Cutter, length: int, leftRim: int, leftEnd: int, rightRim: int,
): Vertex {
  const vertices = cutter.network as Vertex;
  const limit = (cutter.network + cutter.networkLength) as Arc;
  let arc = (((vertices + 2 * length) as int[]) + 2 * length) as Arc;
  if (arc >= limit) return 0;
  clear(vertices as real[], length * ${VERTEX.bytes / 4});
  for (let i = leftRim; i < leftEnd; i++) (vertices + 2 * i).terminal = 1;
  for (let i = rightRim; i < length; i++) (vertices + 2 * i + 1).terminal = 2;
  for (let i = 0; i < length; i++) {
    const node = cutter.queue[i];
    const exit = vertices + 2 * i + 1;
    const end = graph.starts[node + 1];
    if (arc + 2 * (end - graph.starts[node] + 1) > limit) return 0;
    arc = connect(arc, exit - 1, exit, graph.weights[node]);
    if (exit.terminal) continue;
    for (let edge = graph.starts[node]; edge < end; edge++) {
      const other = cutter.local[graph.neighbours[edge]];
      const entry = vertices + 2 * (other - 1);
      if (other && !entry.terminal) arc = connect(arc, exit, entry, ${UNLIMITED});
    }
  }
  return vertices;
}

/** Makes an arc and its reverse, and gives the next free one. */
function connect(arc: Arc, from: Vertex, to: Vertex, room: int): Arc {
  const reverse = arc + 1;
  arc.target = to;
  arc.next = from.firstArc;
  arc.reverse = reverse;
  arc.room = room;
  from.firstArc = arc;
  reverse.target = from;
  reverse.next = to.firstArc;
  reverse.reverse = arc;
  reverse.room = 0;
  to.firstArc = reverse;
  return arc + 2;
}

/**
 * Stops early at "enough". Otherwise "from" marks, in the end, the sources' side of the cut.
 * Each round searches depth first from every source, and visits no vertex twice.
 */
function maximumFlow(vertices: Vertex, count: int, enough: int): int {
  const end = vertices + count;
  let flow = 0;
  let before = -1;
  while (flow > before && flow < enough) {
    before = flow;
    for (let vertex = vertices; vertex < end; vertex++) {
      vertex.from = (vertex.terminal == 1 ? ${SOURCE} : ${UNREACHED}) as Arc;
    }
    for (let source = vertices; source < end; source += 2) {
      if (source.terminal) flow += pushFlow(source, end as Vertex[]);
    }
  }
  return flow;
}

/** Sends what it can along one path to a sink. */
function pushFlow(source: Vertex, stack: Vertex[]): int {
  stack[0] = source;
  let height = 1;
  while (height > 0) {
    height--;
    for (let arc = stack[height].firstArc; arc; arc = arc.next) {
      const target = arc.target;
      if (!arc.room || target.from) continue;
      target.from = arc;
      if (target.terminal) {
        // What was only queued stays open to the other sources.
        for (let i = 0; i < height; i++) stack[i].from = 0;
        return augment(source, target);
      }
      stack[height] = target;
      height++;
    }
  }
  return 0;
}

function augment(source: Vertex, sink: Vertex): int {
  let amount = ${UNLIMITED};
  for (let at = sink; at != source; at = at.from.reverse.target) amount = min(amount, at.from.room);
  for (let at = sink; at != source; at = at.from.reverse.target) {
    at.from.room -= amount;
    at.from.reverse.room += amount;
  }
  return amount;
}
`;
