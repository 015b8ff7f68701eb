import { facetAreas } from "../../mesh/index.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { membersOf } from "../../mesh/regions.ts";
import { closureOf } from "../closure.ts";
import { type Expansion, livesAcross, projectionAcross, valuesAcross } from "../far-trace.ts";
import { Geometry, type PointSet } from "../geometry.ts";
import { chunkLength } from "../interpolation/samples.ts";
import { type Member, planStage, type Stage } from "../interpolation/stage.ts";
import type { Space } from "../space.ts";
import type { RelationCondition } from "./constraints.ts";
import type { Elimination } from "./elimination.ts";
import { checkEquations, type FacetEquations, type FacetNormal } from "./equations.ts";
import { imposeNode, type Node } from "./nodes.ts";
import { nothingReached, reaches } from "./reach.ts";
import {
  cellSides,
  entityOf,
  groupAlike,
  livingSides,
  type Side,
  toCell,
  toFacet,
} from "./sides.ts";
import { testEquations } from "./testing.ts";
import { Traces } from "./traces.ts";

/** The same points of several facets, named both by facet and by the first unknown's cell. */
interface Sites {
  readonly facets: Int32Array;
  readonly inFacet: PointSet;
  readonly cells: Int32Array;
  readonly facet: number | undefined;
  readonly inCell: PointSet;
}

export interface Relation extends Omit<RelationCondition, "kind" | "sample"> {
  /** Answers as a `FacetSampler` does. */
  readonly sample: (sites: Sites) => Float64Array;
}

/** A facet seen from one cell of the mesh. `sides` holds each unknown's, and lastly that cell's. */
interface View {
  readonly facet: number;
  readonly sides: readonly Side[];
}

export function imposeRelation(
  mesh: Mesh,
  spaces: readonly Space[],
  relation: Relation,
  elimination: Elimination,
): void {
  const listed = relation.unknowns.map((unknown) => spaces[unknown]);
  const offsets = relation.unknowns.map((unknown) => elimination.offsets[unknown]);
  const members = [...membersOf(relation.facets)];
  const groups = groupAlike(members.flatMap((facet) => viewsOf(mesh, listed, facet))).filter(
    (views) => {
      const cells = Int32Array.from(views, ({ sides }) => sides[0].cell);
      return reaches(listed[0], relation.names[0], { ...views[0].sides[0], cells });
    },
  );
  if (groups.length === 0 && members.length > 0) throw nothingReached(relation.names);
  const steps = groups.flatMap((views) => {
    const [side] = views[0].sides;
    return closureOf(side.shape, entityOf(side)).map((entity) => ({ views, side, entity }));
  });
  // Moments on an edge or face are matched after the values at its corners, as in interpolation.
  steps.sort((a, b) => a.entity.dimension - b.entity.dimension);
  const nodes = new Map<number, Node>();
  for (const { views, side, entity } of steps) {
    const stage = planStage(listed[0], listed[0].parts, side.block, entity, relation.degree);
    if (stage.members.length > 0) collect(mesh, listed, offsets, relation, views, stage, nodes);
  }
  for (const node of nodes.values()) imposeNode(node, elimination);
}

/** The facet from each side on which the first unknown lives, if all the others live on it too. */
function viewsOf(mesh: Mesh, spaces: readonly Space[], facet: number): View[] {
  const beside = cellSides(mesh, facet);
  const living = spaces.map((space) => livingSides(mesh, space, facet, beside));
  for (const [index, sides] of living.entries()) {
    if (sides.length > 0) continue;
    if (index === 0 || !livesAcross(mesh, spaces[index], facet)) return [];
    sides.push({ ...beside[0], far: true });
  }
  return beside
    .filter((viewer) => spaces[0].mesh !== mesh || living[0].includes(viewer))
    .map((viewer) => {
      const sides = living.map((options) => (options.includes(viewer) ? viewer : options[0]));
      return { facet, sides: [...sides, viewer] };
    });
}

/** Adds what each view demands of the stage's entity to that entity's node. */
function collect(
  mesh: Mesh,
  spaces: readonly Space[],
  offsets: readonly number[],
  relation: Relation,
  views: readonly View[],
  stage: Stage,
  nodes: Map<number, Node>,
): void {
  const { sides } = views[0];
  const viewer = sides[spaces.length];
  const inFacet = toFacet(sides[0], stage);
  const geometry = new Geometry(mesh, viewer.block, toCell(viewer, inFacet));
  const traces = new Traces(spaces, offsets, sides, inFacet);
  const areas = facetAreas(mesh);
  const length = stage.pointCount * relation.equations * traces.termCount;
  const step = chunkLength(length);
  for (let start = 0; start < views.length; start += step) {
    const chunk = views.slice(start, start + step);
    const samples = relation.sample({
      facets: Int32Array.from(chunk, (view) => view.facet),
      cells: Int32Array.from(chunk, (view) => view.sides[0].cell),
      facet: sides[0].facet,
      inFacet,
      inCell: stage,
    });
    chunk.forEach((view, index) => {
      const { cell } = view.sides[0];
      const members = stage.members.filter(({ basis, own }) => basis.dof(cell, own.first) >= 0);
      if (members.length === 0) return;
      const equations: FacetEquations = {
        name: relation.names[0],
        space: spaces[0],
        sides: view.sides,
        members,
        count: relation.equations,
        termCount: traces.termCount,
        terms: samples.subarray(index * length, (index + 1) * length),
        normals: normalsAt(geometry, view.sides[spaces.length], stage.pointCount),
      };
      checkEquations(equations);
      const own = ownDofs(members, cell, offsets[0]);
      const key = Math.min(...own);
      const node = nodes.get(key) ?? { own, demands: [] };
      nodes.set(key, node);
      for (const [unknown, space] of spaces.entries()) {
        if (view.sides[unknown].far)
          traces.useFar(unknown, farValues(mesh, space, view, stage, inFacet));
      }
      const rows = testEquations(equations, traces);
      node.demands.push({ normal: equations.normals[0].unit, area: areas[view.facet], rows });
    });
  }
}

/** What a field of another block is worth at the stage's points, as each functional needs it. */
function farValues(
  mesh: Mesh,
  space: Space,
  view: View,
  stage: Stage,
  inFacet: PointSet,
): Expansion[] {
  const values = valuesAcross(mesh, space, view.facet, inFacet);
  for (const { basis, own, firstPoint, functionals } of stage.members) {
    const { name, polynomialDegree } = basis.element;
    if (name.family === "P" || own.dimension === 0 || own.dimension < mesh.dimension - 1) continue;
    const projected = projectionAcross(mesh, space, view.facet, inFacet, polynomialDegree);
    const end = firstPoint + functionals.pointCount;
    values.splice(firstPoint, functionals.pointCount, ...projected.slice(firstPoint, end));
  }
  return values;
}

function ownDofs(members: readonly Member[], cell: number, offset: number): number[] {
  const dofs: number[] = [];
  for (const { basis, own } of members) {
    for (let k = 0; k < own.count; k++) dofs.push(offset + basis.dof(cell, own.first + k));
  }
  return dofs;
}

function normalsAt(geometry: Geometry, side: Side, pointCount: number): FacetNormal[] {
  const normals: FacetNormal[] = [];
  for (let point = 0; point < pointCount; point++) {
    geometry.moveTo(side.cell, point);
    const normal = geometry.scaledNormal(side.facet ?? 0);
    const stretch = Math.sqrt(normal.reduce((sum, entry) => sum + entry * entry, 0));
    normals.push({ unit: normal.map((entry) => entry / stretch), stretch });
  }
  return normals;
}
