/** One made-up cell or facet on which a reference is called: its geometry and its basis functions. */
import type { Carrier, Integral, PartDescription } from "../../../runtime/description.ts";
import { type Element, referenceCell } from "../../../runtime/element/index.ts";
import { elementOn, type Field } from "../../symbolic/field.ts";
import { type PhysicalCell, range } from "../basis/geometry.ts";
import { cellEntity, facetEntity, type SidePlan } from "../cases/entities.ts";
import { type CellKind, carried, type Frame } from "../cases/frames.ts";
import {
  centreOf,
  determinantAt,
  type Entity,
  type Functions,
  functionsKey,
} from "../interpreter/entity.ts";
import type { Share } from "./equation.ts";
import type { Situation, Which } from "./situations.ts";

/** One basis function. */
export interface Dof {
  readonly field: Field;
  readonly functions: Functions;
  /** The key of `functions`. */
  readonly key: string;
  readonly part: PartDescription;
  readonly element: Element;
  /** Among the element's functions. */
  readonly index: number;
  /** The cell that it belongs to, or is seen from. */
  readonly which: Which;
  /** For a field on facets, the cell's facet that carries it. */
  readonly facet?: number;
  /** False outside its region, where its value and its entries are 0. */
  readonly present: boolean;
}

export interface SitePlan {
  readonly share: Share;
  readonly situation: Situation;
  readonly cellKind: CellKind;
  readonly frame: Frame;
  readonly geometryDegree: number;
  /** For a facet, its index in the cell and in the neighbour. */
  readonly facets: readonly [number, number];
}

function viewKey(carrier: Carrier, which: Which, facet: number): string {
  const cell = which === 0 ? "cell" : "neighbour";
  if (carrier === "cells") return cell;
  return carrier === "sides" ? `facet ${facet} of ${cell}` : `facet ${facet}`;
}

export function whichOf(key: string): Which {
  return key.endsWith("neighbour") ? 1 : 0;
}

export class Site {
  readonly plan: SitePlan;
  /** The cell, and for an interior facet its neighbour. */
  readonly cells: readonly PhysicalCell[];
  /** det J at the centre of each. */
  readonly determinants: readonly number[];
  readonly unknowns: readonly Dof[];
  readonly data: readonly Dof[];
  private readonly known = new Map<Integral["sides"], Entity[]>();

  constructor(plan: SitePlan) {
    const [facet] = plan.facets;
    this.plan = plan;
    const sides = this.cellIndices.map((which) => this.sidePlan("cells", which, facet));
    this.cells = this.onFacet(facet, sides).views.map(({ cell }) => cell);
    this.determinants = this.cells.map((cell) => determinantAt(cell, centreOf(cell.shape)));
    this.unknowns = this.dofsOf(plan.share.unknowns);
    this.data = this.dofsOf(plan.share.data);
  }

  /** By field, then by cell or facet, then by part. */
  dofsOf(fields: readonly Field[]): Dof[] {
    return fields.flatMap((field) => {
      const { carrier } = field.description;
      const cells = carrier === "cells" || carrier === "sides" ? this.cellIndices : [0 as const];
      const facets = carrier === "cells" ? [undefined] : this.facets;
      return cells.flatMap((which) => facets.flatMap((facet) => this.dofsAt(field, which, facet)));
    });
  }

  /** The entities here that an integral covers. */
  entities({ domain, sides }: Pick<Integral, "domain" | "sides">): Entity[] {
    const { situation, geometryDegree, frame } = this.plan;
    const entities =
      this.known.get(sides) ??
      situation.viewpoints(domain).flatMap((plus) => {
        if (domain.kind === "cells") {
          return carried(cellEntity(situation.shapes[0], geometryDegree, "cell"), frame, false);
        }
        return this.facets.flatMap((facet) => this.seenFrom(plus, facet, sides));
      });
    this.known.set(sides, entities);
    return entities;
  }

  private get cellIndices(): Which[] {
    return this.plan.share.kind === "interior" ? [0, 1] : [0];
  }

  private get facets(): number[] {
    const { share, situation, facets } = this.plan;
    return share.kind === "cell"
      ? range(referenceCell(situation.shapes[0]).normals.length)
      : [facets[0]];
  }

  private sidePlan(carrier: Carrier, which: Which, facet: number): SidePlan {
    const { situation, facets } = this.plan;
    const key = viewKey(carrier, which, facet);
    if (carrier !== "cells")
      return { key, carrier, shape: referenceCell(situation.shapes[0]).facetShape };
    return {
      key,
      carrier,
      shape: situation.shapes[which],
      across: which === 1 ? facets[1] : undefined,
    };
  }

  private onFacet(localFacet: number, wanted: readonly SidePlan[]): Entity {
    const { geometryDegree, frame } = this.plan;
    const sides = [this.sidePlan("cells", 0, localFacet), ...wanted];
    const entity = carried(facetEntity({ localFacet, sides, geometryDegree }), frame, false);
    return { ...entity, views: entity.views.slice(1) };
  }

  private seenFrom(plus: Which, facet: number, sides: Integral["sides"]): Entity {
    const { situation, facets } = this.plan;
    const plans = sides.map(({ carrier, cell, within, orOther }) => {
      const [wished, other]: Which[] = (cell === "+") === (plus === 0) ? [0, 1] : [1, 0];
      const turns = orOther && !situation.isIn(within, wished) && situation.isIn(within, other);
      return this.sidePlan(carrier, turns ? other : wished, facet);
    });
    return { ...this.onFacet(facet, plans), localFacet: plus === 0 ? facet : facets[1] };
  }

  private dofsAt(field: Field, which: Which, facet: number | undefined): Dof[] {
    const { carrier, parts } = field.description;
    const { situation } = this.plan;
    const { key, shape } = this.sidePlan(carrier, which, facet ?? 0);
    return parts.flatMap((part, position) => {
      const element = elementOn(part, shape);
      if (element === undefined) return [];
      const functions = { field: field.name, part: position, view: key };
      const present = situation.isIn(carrier === "cells" ? part.cells : part.facets, which);
      const shared = {
        field,
        functions,
        key: functionsKey(functions),
        part,
        element,
        which,
        facet,
        present,
      };
      return range(element.size).map((index) => ({ ...shared, index }));
    });
  }
}
