import { layout } from "../../wasm/language/records.ts";

/** Words of 64 bits in a set. Surrounding nodes that do not fit are left out of the degrees. */
const SET_WORDS = 8;
/** A node has one bit for each unknown, up to this many. */
const WIDEST_NODE = 32;

/** A node of a small piece, in the graph that elimination leaves. */
export const CANDIDATE = layout("Candidate", {
  node: "int",
  bit: "int",
  width: "int",
  /** An estimate of the fill that eliminating it would cause. */
  score: "int",
  /** The set of its own and its neighbours' unknowns. */
  adjacent: "long[]",
});

/** Orders a small piece greedily, counting the separators around it among the neighbours. */
export const MINIMUM_DEGREE_SOURCE = `
function orderByDegree(dissection: Dissection, cutter: Cutter, first: int, count: int) {
  const candidates = cutter.table as Candidate;
  const words = fillCandidates(dissection.graph, cutter, dissection.order + first, count);
  const waiting = cutter.queue as Candidate[];
  const touched = waiting + count;
  const gone = (touched + count) as long[];
  for (let i = 0; i < count; i++) waiting[i] = candidates + i;
  while (count > 0) {
    dissection.opensGroup[first] = 1;
    const clique = bestCandidate(waiting, count).adjacent;
    // Neighbours that see nothing beyond the pivot's clique go with it, at no cost.
    for (let word = 0; word < words; word++) gone[word] = 0;
    let kept = 0;
    let touchedCount = 0;
    for (let i = 0; i < count; i++) {
      const other = waiting[i];
      if (((clique[other.bit >> 6] >> other.bit) & 1) != 0) {
        if (isSubset(other.adjacent, clique, words)) {
          gone[other.bit >> 6] |= bitsOf(other.bit, other.width);
          dissection.order[first] = other.node;
          first++;
          continue;
        }
        touched[touchedCount] = other;
        touchedCount++;
      }
      waiting[kept] = other;
      kept++;
    }
    count = kept;
    joinClique(touched, touchedCount, clique, gone, words);
  }
}

function bestCandidate(waiting: Candidate[], count: int): Candidate {
  let best = ${2 ** 31 - 1};
  for (let i = 0; i < count; i++) best = min(best, (waiting[i].score << 8) | i);
  return waiting[best & 255];
}

function bitsOf(bit: int, width: int): long {
  return (((1 as long) << width) - 1) << bit;
}

function isSubset(part: long[], whole: long[], words: int): int {
  let beyond = 0 as long;
  for (let word = 0; word < words; word++) beyond |= (part[word] | whole[word]) ^ whole[word];
  return beyond == 0;
}

/** Pairs within the new clique are joined already, so they do not count as fill. */
function joinClique(members: Candidate[], count: int, clique: long[], gone: long[], words: int) {
  let size = 0;
  for (let word = 0; word < words; word++) size += bitCount(clique[word] ^ gone[word]);
  for (let i = 0; i < count; i++) {
    const member = members[i];
    const adjacent = member.adjacent;
    let degree = -member.width;
    for (let word = 0; word < words; word++) {
      adjacent[word] = (adjacent[word] | clique[word]) ^ gone[word];
      degree += bitCount(adjacent[word]);
    }
    member.score = degree * degree - (size - member.width) * (size - member.width);
  }
}

/** Gives the number of words in use. "local" holds one more than each node's first bit. */
function fillCandidates(graph: Graph, cutter: Cutter, nodes: int[], count: int): int {
  const candidates = cutter.table as Candidate;
  const sets = (candidates + count) as long[];
  const local = cutter.local;
  const numbered = cutter.queue;
  clear(sets as real[], count * ${SET_WORDS});
  let bits = 0;
  for (let i = 0; i < count; i++) {
    const candidate = candidates + i;
    candidate.node = nodes[i];
    candidate.width = min(graph.weights[nodes[i]], ${WIDEST_NODE});
    candidate.bit = withinWord(bits, candidate.width);
    candidate.adjacent = sets + i * ${SET_WORDS};
    candidate.adjacent[candidate.bit >> 6] = bitsOf(candidate.bit, candidate.width);
    bits = candidate.bit + candidate.width;
    local[nodes[i]] = candidate.bit + 1;
    numbered[i] = nodes[i];
  }
  let numberedCount = count;
  for (let candidate = candidates; candidate < candidates + count; candidate++) {
    const end = graph.neighbours + graph.starts[candidate.node + 1];
    let degree = 0;
    for (let edge = graph.neighbours + graph.starts[candidate.node]; edge < end; edge++) {
      const other = edge[0];
      const width = min(graph.weights[other], ${WIDEST_NODE});
      if (!local[other]) {
        if (withinWord(bits, width) >= ${64 * SET_WORDS}) continue;
        local[other] = withinWord(bits, width) + 1;
        bits = local[other] - 1 + width;
        numbered[numberedCount] = other;
        numberedCount++;
      }
      const bit = local[other] - 1;
      candidate.adjacent[bit >> 6] |= (((1 as long) << width) - 1) << bit;
      degree += width;
    }
    candidate.score = degree * degree;
  }
  for (let i = 0; i < numberedCount; i++) local[numbered[i]] = 0;
  return (bits + 63) >> 6;
}

/** The first bit from "bit" on where "width" bits lie in one word. */
function withinWord(bit: int, width: int): int {
  return (bit & 63) + width > 64 ? (bit + 63) & -64 : bit;
}
`;
