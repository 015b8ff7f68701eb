/** Takes a job's scalars from physical space to the reference cell. */
import type { MeshSignature, Side } from "../../../runtime/description.ts";
import type { CellShape } from "../../../runtime/element/index.ts";
import type { InputSource } from "../../../runtime/kernel.ts";
import { AXIS_NAMES, capitalised, componentSuffix } from "../../names.ts";
import { partial } from "../../symbolic/differentiate.ts";
import { folding, type Leaf, leavesOf, type Scalar, ZERO } from "../../symbolic/graph.ts";
import type { FunctionTerminal } from "../../symbolic/terminal.ts";
import { cheapened } from "../cheapen.ts";
import type { KernelJob } from "../job.ts";
import { expandField } from "./field-expansion.ts";
import { Geometry, type SideShape } from "./geometry.ts";
import { type BasisSymbol, SymbolTable } from "./symbols.ts";

/** One term of a physical test or trial function. */
export interface BasisTerm {
  readonly basis: BasisSymbol;
  readonly coefficient: Scalar;
}

/** What all the kernels of a form share. */
export interface Setting {
  readonly mesh: MeshSignature;
  /** The author's names for physical scalars. */
  readonly names: ReadonlyMap<Scalar, string>;
}

function sideSuffix(side: Side, index: number): string {
  if (index === 0) return "";
  if (side.carrier !== "cells") return "Facet";
  return side.cell === "+" ? "Plus" : "Minus";
}

export class PullBack {
  readonly symbols = new SymbolTable();
  readonly sides: readonly SideShape[];
  private readonly job: KernelJob;
  private readonly geometries = new Map<number, Geometry>();
  private readonly expansions = new Map<string, readonly Scalar[]>();
  private readonly basisTerms = new Map<Leaf, readonly BasisTerm[]>();
  /** Pulls back a scalar that holds no test function. */
  readonly lower: (root: Scalar) => Scalar;

  constructor(job: KernelJob, shapes: readonly CellShape[], { mesh, names }: Setting) {
    this.job = job;
    this.sides = job.integral.sides.map((side, index) => ({
      side: index,
      shape: shapes[index],
      dimension: mesh.dimension,
      geometryDegree: typeof side.carrier === "object" ? 1 : mesh.geometryDegree,
      suffix: sideSuffix(side, index),
    }));
    this.lower = folding<Scalar>((node, operands) => {
      if (node.kind === "constant") return node;
      if (node.kind === "terminal") return this.lowerLeaf(node);
      const lowered = cheapened(node.operator, operands, this.symbols.varies);
      const name = names.get(node);
      return name === undefined ? lowered : this.symbols.hint(lowered, name);
    });
  }

  get onFacet(): boolean {
    return this.job.integral.domain.kind !== "cells";
  }

  measureRatio(): Scalar {
    return this.symbols.hint(this.geometry(0).measureRatio(this.onFacet), "measure");
  }

  /** A test terminal, or the variation of a value terminal, as Σ coefficient × basis. */
  basisOf(node: Leaf): readonly BasisTerm[] {
    const known = this.basisTerms.get(node);
    if (known !== undefined) return known;
    if (node.terminal.kind !== "function") throw new Error("only a function has a basis");
    const expanded = this.expand(node.terminal, this.sideOf(node), "basis");
    const terms = leavesOf([expanded]).flatMap((candidate) => {
      const basis = this.symbols.lookUp(candidate.terminal);
      return basis.kind === "basis" ? [{ basis, coefficient: partial(candidate)(expanded) }] : [];
    });
    this.basisTerms.set(node, terms);
    return terms;
  }

  private sideOf(node: Leaf): number {
    return this.job.sideOf.get(node) ?? 0;
  }

  private geometry(side: number): Geometry {
    const geometry = this.geometries.get(side) ?? new Geometry(this.symbols, this.sides[side]);
    this.geometries.set(side, geometry);
    return geometry;
  }

  private expand(terminal: FunctionTerminal, side: number, as: "values" | "basis"): Scalar {
    const { field } = terminal;
    const geometry = this.geometry(side);
    const key = `${as} ${field.name} ${side}`;
    const components =
      this.expansions.get(key) ??
      expandField({ symbols: this.symbols, geometry, of: this.sides[side], field, as });
    this.expansions.set(key, components);
    const value = components[terminal.component];
    return terminal.axes.reduce((result, axis) => geometry.derivative(result, axis), value);
  }

  private datum(name: string, source: InputSource): Scalar {
    return this.symbols.entry(this.symbols.input({ name, source, count: 1, width: 1 }), 0);
  }

  private lowerLeaf(node: Leaf): Scalar {
    const { terminal } = node;
    const side = this.sideOf(node);
    const { suffix } = this.sides[side];
    switch (terminal.kind) {
      case "number":
        return this.symbols.number(terminal.name);
      case "coordinate":
        return this.geometry(0).position[terminal.axis];
      case "normal": {
        const component = this.geometry(0).outwardNormal().components[terminal.axis];
        return this.symbols.hint(component, `n_${AXIS_NAMES[terminal.axis]}`);
      }
      case "size": {
        const { size } = terminal;
        const ofFacet = size === "facetArea" || size === "facetDiameter";
        if (ofFacet && terminal.side === undefined) return this.datum(size, { kind: size });
        return this.datum(size + suffix, { kind: size, side });
      }
      case "vertex":
        return this.geometry(side).vertex(terminal.vertex, terminal.axis);
      case "localFacet":
        return this.geometry(0).isOnFacet(terminal.facet);
      case "membership": {
        const source = { kind: "membership", side, region: terminal.name } as const;
        return this.datum(`in${capitalised(terminal.name)}${suffix}`, source);
      }
      case "function": {
        const { field, component, axes } = terminal;
        const along = axes.map((axis) => `_d${AXIS_NAMES[axis]}`).join("");
        const name = field.name + suffix + componentSuffix(field.description.shape, component);
        return this.symbols.hint(this.expand(terminal, side, "values"), name + along);
      }
      case "marker":
        return ZERO;
      case "lowered":
        return node;
    }
  }
}
