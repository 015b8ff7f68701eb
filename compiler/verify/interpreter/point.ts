/** The value of every kind of terminal at one point of an entity. */
import type { Element } from "../../../runtime/element/index.ts";
import { elementOn } from "../../symbolic/field.ts";
import type { FunctionTerminal, Terminal } from "../../symbolic/terminal.ts";
import { difference, dot, largest, type PhysicalCell, positionIn } from "../basis/geometry.ts";
import { PointBasis, perpendicular } from "../basis/physical.ts";
import {
  centreOf,
  type Entity,
  type Functions,
  type Point,
  pointBetween,
  type State,
  sizeOf,
  type View,
} from "./entity.ts";

/** What the functions of one part contribute to a terminal. */
export interface Contribution {
  readonly functions: Functions;
  readonly element: Element;
  /** `[dof]` */
  readonly values: readonly number[];
  /** How large such values get on this cell. */
  readonly size: number;
}

const bases = new WeakMap<PhysicalCell, Map<string, PointBasis>>();

function basisAt(cell: PhysicalCell, point: Point, order: number): PointBasis {
  const known = bases.get(cell) ?? new Map<string, PointBasis>();
  const key = `${order} ${point.join(" ")}`;
  const basis = known.get(key) ?? new PointBasis(cell, point, order);
  bases.set(cell, known.set(key, basis));
  return basis;
}

export class EntityPoint {
  /** The ratio of physical to reference measure. */
  readonly measure: number;
  private readonly normal: readonly number[] = [];
  private readonly entity: Entity;
  private readonly state: State;
  /** For each side, the point in its reference cell, and its bases there and at its centre. */
  private readonly sides: readonly { point: Point; here: PointBasis; centre: PointBasis }[];

  /** `order` is the highest derivative that will be asked for. */
  constructor(entity: Entity, state: State, at: Point, order: number) {
    this.entity = entity;
    this.state = state;
    this.sides = entity.views.map(({ cell, corners }) => {
      const point = corners === undefined ? at : pointBetween(corners, at);
      const centre = basisAt(cell, centreOf(cell.shape), 0);
      return { point, here: basisAt(cell, point, order), centre };
    });
    const [{ cell, corners }] = entity.views;
    const { jacobian, inverseDeterminant } = this.sides[0].here.map;
    if (corners === undefined) {
      this.measure = Math.abs(1 / inverseDeterminant[0]);
      return;
    }
    const mapped = (from: Point, to: Point): number[] =>
      jacobian.map((row) =>
        dot(
          row.map((series) => series[0]),
          difference(to, from),
        ),
      );
    const across = perpendicular(at.map((_, along) => mapped(corners[0], corners[along + 1])));
    const outwards = Math.sign(dot(across, mapped(centreOf(cell.shape), corners[0])));
    this.measure = Math.hypot(...across);
    this.normal = across.map((component) => (outwards * component) / this.measure);
  }

  contributions({ field, component, axes }: FunctionTerminal, side: number): Contribution[] {
    const view: View = this.entity.views[side];
    const { here, centre } = this.sides[side];
    const steepness = largest(centre.map.inverseTranspose.flat(2));
    return field.description.parts.flatMap((part, index) => {
      const element = elementOn(part, view.cell.shape);
      if (element === undefined || element.size === 0) return [];
      const width = part.direction || element.mapping !== "identity" ? view.cell.dimension : 1;
      const offset = component - part.component;
      if (offset < 0 || offset >= width) return [];
      const functions = { field: field.name, part: index, view: view.key };
      const all = here.values(part, axes);
      const signs = this.state.signs(functions, element);
      const usual = largest(centre.values(part, [])) * steepness ** axes.length;
      const values = signs.map((sign, dof) => sign * all[dof * width + offset]);
      return [{ functions, element, values, size: Math.max(usual, largest(all)) }];
    });
  }

  /** The value and its size. A test function has neither. */
  valueOf(terminal: Terminal, side: number): [number, number] {
    const { entity, state } = this;
    const { cell } = entity.views[0];
    switch (terminal.kind) {
      case "number":
        return [state.number(terminal.name), 0];
      case "coordinate":
        return [positionIn(cell, this.sides[0].point)[terminal.axis], largest(cell.nodes)];
      case "normal":
        return [this.normal[terminal.axis], 1];
      case "size":
        return [
          sizeOf(
            entity,
            terminal.size,
            terminal.side === undefined && terminal.size.startsWith("facet") ? undefined : side,
          ),
          0,
        ];
      case "vertex": {
        const { nodes, dimension } = entity.views[side].cell;
        return [nodes[terminal.vertex * dimension + terminal.axis], 0];
      }
      case "localFacet":
        return [Number(entity.localFacet === terminal.facet), 0];
      case "membership":
        return [Number(state.isIn(terminal.name, entity.views[side])), 0];
      case "function":
        return this.fieldValue(terminal, side);
      case "marker":
        return [0, 0];
      case "lowered":
        throw new Error("the interpreter takes no lowered expressions");
    }
  }

  private fieldValue(terminal: FunctionTerminal, side: number): [number, number] {
    let [value, size] = [0, 0];
    for (const part of this.contributions(terminal, side)) {
      const coefficients = this.state.coefficients(part.functions, part.element);
      value += dot(coefficients, part.values);
      size += largest(coefficients) * part.size;
    }
    return [value, size];
  }
}
