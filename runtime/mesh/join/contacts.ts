/* The common refinement of facets that touch without sharing vertices. */
import { InputError } from "../../errors.ts";
import { pointText } from "../blocks.ts";
import { boxesMeeting, boxTree } from "../geometry/box-tree.ts";
import type { Contacts, Mesh } from "../mesh.ts";
import { membersOf } from "../regions.ts";
import { facets } from "../topology/facets.ts";
import {
  centreOf,
  clip,
  dot,
  length,
  measureOf,
  minus,
  type Patch,
  patchOf,
  simplicesOf,
  type Vector,
} from "./patch.ts";

/** Shares of the smaller facet's size: up to the first facets touch, up to the second nearly. */
const TOUCHING = 1e-6;
const NEARLY_TOUCHING = 0.1;
const ROUND_OFF = 64 * Number.EPSILON;
/** Facets face each other if the cosine between their normals is below this. */
const FACING = -0.9;
/** Shares of a facet's measure: a piece that is only round-off, and a cover that can be missed. */
const EMPTY = 1e-13;
const NEGLIGIBLE = 1e-5;

export interface ContactRules {
  /** Whether two facets may be in contact. By default any two may. */
  readonly mayTouch?: (first: number, second: number) => boolean;
  /** The name of a facet's block, for messages. */
  readonly nameOf?: (facet: number) => string;
  /** Whether it is an error for a candidate to touch nothing. */
  readonly allTouch?: boolean;
}

/** Where one patch lies over another. `first` and `second` index the patches. */
interface Meeting {
  readonly first: number;
  readonly second: number;
  readonly figure: readonly Vector[];
  readonly measure: number;
  /** The greatest distance between them, negative where the blocks overlap; 0 if they touch. */
  readonly gap: number;
}

/** The contacts among `candidates`, which are facets with one cell, ascending. */
export function findContacts(
  mesh: Mesh,
  candidates: Int32Array,
  rules: ContactRules = {},
): Contacts | undefined {
  const patches = Array.from(candidates, (facet) => patchOf(mesh, facet));
  const measures = patches.map((patch) => measureOf(patch.corners));
  const meetings = findMeetings(patches, rules);
  const covered = new Float64Array(patches.length);
  for (const { first, second, measure, gap } of meetings) {
    if (gap !== 0) continue;
    covered[first] += measure / measures[first];
    covered[second] += measure / measures[second];
  }
  for (const meeting of meetings) {
    const { first, second, measure } = meeting;
    if (measure < NEGLIGIBLE * Math.min(measures[first], measures[second])) continue;
    const open = Math.max(covered[first], covered[second]) < 1 - NEGLIGIBLE;
    checkMeeting(mesh, meeting, [patches[first], patches[second]], open, rules);
  }
  for (const [index, patch] of patches.entries()) checkCover(mesh, patch, covered[index], rules);

  const pairs: number[] = [];
  const corners: number[] = [];
  for (const { first, second, figure, gap } of meetings) {
    if (gap !== 0 || Math.min(covered[first], covered[second]) <= NEGLIGIBLE) continue;
    for (const simplex of simplicesOf(figure)) {
      if (measureOf(simplex) <= EMPTY * Math.min(measures[first], measures[second])) continue;
      pairs.push(candidates[first], candidates[second]);
      for (const corner of simplex) corners.push(...corner.slice(0, mesh.dimension));
    }
  }
  const count = pairs.length / 2;
  if (count === 0) return undefined;
  return { count, facets: Int32Array.from(pairs), corners: Float64Array.from(corners) };
}

/**
 * A point where two boundary facets touch although `isFault` forbids it. It is told whether they
 * coincide, as the lips of a slit do.
 */
export function findTouch(
  mesh: Mesh,
  isFault: (first: number, second: number, coincide: boolean) => boolean,
): number[] | undefined {
  const patches = Array.from(membersOf(facets(mesh).boundary), (facet) => patchOf(mesh, facet));
  const touch = findMeetings(patches, {}).find(({ gap, measure, first, second }) => {
    const [a, b] = [patches[first], patches[second]];
    const share = measure / Math.max(measureOf(a.corners), measureOf(b.corners));
    return gap === 0 && share > NEGLIGIBLE && isFault(a.facet, b.facet, share > 1 - NEGLIGIBLE);
  });
  return touch && centreOf(touch.figure).slice(0, mesh.dimension);
}

function findMeetings(patches: readonly Patch[], { mayTouch }: ContactRules): Meeting[] {
  const boxes = new Float64Array(6 * patches.length);
  for (const [index, { corners, size }] of patches.entries()) {
    for (let axis = 0; axis < 3; axis++) {
      const values = corners.map((corner) => corner[axis]);
      boxes[6 * index + axis] = Math.min(...values) - NEARLY_TOUCHING * size;
      boxes[6 * index + 3 + axis] = Math.max(...values) + NEARLY_TOUCHING * size;
    }
  }
  const tree = boxTree(boxes, 3);
  const meetings: Meeting[] = [];
  for (const [first, a] of patches.entries()) {
    for (const second of boxesMeeting(tree, boxes.subarray(6 * first, 6 * first + 6))) {
      const b = patches[second];
      if (second <= first || dot(a.normal, b.normal) > FACING) continue;
      if (mayTouch !== undefined && !mayTouch(a.facet, b.facet)) continue;
      const figure = clip(b.corners, a);
      if (figure.length === 0) continue;
      const gap = gapBetween(a, b, figure);
      if (gap !== undefined)
        meetings.push({ first, second, figure, measure: measureOf(figure), gap });
    }
  }
  return meetings;
}

function touchingDistance(patch: Patch): number {
  return TOUCHING * patch.size + ROUND_OFF * length(patch.corners[0]);
}

/** Undefined if the patches are not even nearly touching. `figure` is the part of b over a. */
function gapBetween(a: Patch, b: Patch, figure: readonly Vector[]): number | undefined {
  const heights = figure.map((point) => dot(minus(point, a.corners[0]), a.normal));
  const gap = heights.reduce((far, height) => (Math.abs(height) > Math.abs(far) ? height : far));
  const smaller = a.size < b.size ? a : b;
  if (Math.abs(gap) <= touchingDistance(smaller)) return 0;
  return Math.abs(gap) <= NEARLY_TOUCHING * smaller.size ? gap : undefined;
}

function near(mesh: Mesh, figure: readonly Vector[]): string {
  return `near ${pointText(centreOf(figure).slice(0, mesh.dimension))}`;
}

/** `open` says that neither patch is wholly in contact, as both are across a thin third block. */
function checkMeeting(
  mesh: Mesh,
  { figure, gap }: Meeting,
  pair: readonly Patch[],
  open: boolean,
  { nameOf }: ContactRules,
): void {
  if (gap !== 0 && !open) return;
  const bent = pair.some((patch) => patch.bend > touchingDistance(patch));
  if (gap === 0 && !bent) return;
  const names =
    nameOf === undefined
      ? "the joined blocks"
      : pair.map(({ facet }) => nameOf(facet)).join(" and ");
  if (bent) {
    throw new InputError(
      `${names} meet in curved facets ${near(mesh, figure)}; blocks can be joined along flat ` +
        "facets only, so mesh them together instead",
    );
  }
  const distance = Number(Math.abs(gap).toPrecision(3));
  const fault = gap > 0 ? `leave a gap of ${distance}` : `overlap by ${distance}`;
  throw new InputError(
    `${names} ${fault} ${near(mesh, figure)}; make their sides coincide, and where the ` +
      "interface bends give both a vertex",
  );
}

function checkCover(mesh: Mesh, patch: Patch, share: number, rules: ContactRules): void {
  if (Math.abs(share - 1) <= NEGLIGIBLE || (share <= NEGLIGIBLE && !rules.allTouch)) return;
  const facet = `a facet of ${rules.nameOf?.(patch.facet) ?? "a joined block"}`;
  const where = near(mesh, patch.corners);
  if (share <= NEGLIGIBLE) {
    throw new InputError(`${facet} ${where} has lost its contact; keep the blocks' sides together`);
  }
  throw new InputError(
    `${facet} ${where} touches other blocks with ${Number((100 * share).toPrecision(5))}% of ` +
      "itself, and must do so wholly or not at all; give the block vertices where the contact ends",
  );
}
