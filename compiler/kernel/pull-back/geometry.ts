/** The map from a side's reference cell. It is a field too, whose Jacobian may prove constant. */
import { type CellShape, createElement, referenceCell } from "../../../runtime/element/index.ts";
import type { KernelInput } from "../../../runtime/kernel.ts";
import { AXIS_NAMES } from "../../names.ts";
import { type Derivation, derivation } from "../../symbolic/differentiate.ts";
import { constant, ONE, type Scalar, ZERO } from "../../symbolic/graph.ts";
import { apply, divide, dotProduct, negate, select, subtract } from "../../symbolic/scalar.ts";
import {
  combine,
  cross,
  determinant,
  dot,
  inverse,
  matrix,
  range,
  scale,
  type Tensor,
  transpose,
  vector,
} from "../../symbolic/tensor.ts";
import type { SymbolTable } from "./symbols.ts";

export interface SideShape {
  readonly side: number;
  readonly shape: CellShape;
  readonly dimension: number;
  readonly geometryDegree: number;
  /** Tells this side's names from the others'. */
  readonly suffix: string;
}

function length({ components }: Tensor): Scalar {
  return apply("sqrt", dotProduct(components, components));
}

function unit(direction: Tensor): Tensor {
  return scale(divide(ONE, length(direction)), direction);
}

export class Geometry {
  readonly position: readonly Scalar[];
  /** J = ∂x/∂X */
  readonly jacobian: Tensor;
  /** K = ∂X/∂x. For a facet it is J's pseudo-inverse, so that gradients are tangential. */
  readonly inverse: Tensor;
  private readonly alongReference: readonly Derivation[];
  private readonly coordinates: KernelInput;
  private readonly symbols: SymbolTable;
  private readonly of: SideShape;

  constructor(symbols: SymbolTable, of: SideShape) {
    const { side, shape, dimension, suffix } = of;
    const cellDimension = referenceCell(shape).dimension;
    const element = createElement({ family: "P", degree: of.geometryDegree }, shape);
    const span = { side, element, first: 0, count: element.size };
    const column = { span, component: 0, orders: range(cellDimension).map(() => 0) };
    this.symbols = symbols;
    this.of = of;
    this.coordinates = symbols.input({
      name: `nodes${suffix}`,
      source: { kind: "coordinates", side },
      count: element.size,
      width: dimension,
    });
    this.alongReference = range(cellDimension).map((axis) =>
      derivation((terminal) => symbols.derivative(terminal, axis)),
    );
    this.position = range(dimension).map((axis) =>
      symbols.hint(symbols.combination(column, this.coordinates, axis), AXIS_NAMES[axis] + suffix),
    );
    this.jacobian = matrix(dimension, cellDimension, (i, j) =>
      symbols.hint(this.alongReference[j](this.position[i]), `J${suffix}_${i}${j}`),
    );
    this.inverse = cellDimension === 0 ? matrix(0, dimension, () => ONE) : this.invert();
  }

  get determinant(): Scalar {
    return this.symbols.hint(determinant(this.jacobian).components[0], `detJ${this.of.suffix}`);
  }

  /** ∂/∂xᵢ = Σⱼ Kⱼᵢ ∂/∂Xⱼ */
  derivative(value: Scalar, axis: number): Scalar {
    const { dimension } = this.of;
    return dotProduct(
      this.alongReference.map((_, j) => this.inverse.components[j * dimension + axis]),
      this.alongReference.map((along) => along(value)),
    );
  }

  /** n ∝ Kᵀ N, for the frame's reference normal N. */
  outwardNormal(): Tensor {
    return unit(dot(this.frameVector(0), this.inverse));
  }

  /** The ratio of physical to reference measure, on the cell or on the frame's facet. */
  measureRatio(onFacet: boolean): Scalar {
    if (!onFacet) return apply("abs", this.determinant);
    const [first, second] = range(this.of.dimension - 1).map((index) =>
      dot(this.jacobian, this.frameVector(index + 1)),
    );
    if (first === undefined) return ONE;
    return length(second === undefined ? first : cross(first, second));
  }

  vertex(vertex: number, axis: number): Scalar {
    return this.symbols.entry(this.coordinates, vertex * this.of.dimension + axis);
  }

  /** 1 if the frame's normal is this facet's. No two normals of a reference cell are near. */
  isOnFacet(facet: number): Scalar {
    const normal = referenceCell(this.of.shape).normals[facet].map(constant);
    const cosine = dotProduct(normal, this.frameVector(0).components);
    return select(apply("less", constant(0.5), cosine), ONE, ZERO);
  }

  /** The vector that `PartLayout.direction` gives the entity with these vertices. */
  direction(kind: "normal" | "tangential", vertices: readonly number[]): Tensor {
    const { dimension } = this.of;
    if (dimension === 1) return vector([ONE]);
    const [origin, ...others] = vertices.map((vertex) =>
      vector(range(dimension).map((axis) => this.vertex(vertex, axis))),
    );
    const [first, second] = others.map((corner) => combine(corner, origin, subtract));
    if (kind === "tangential") return first;
    if (dimension === 3) return unit(cross(first, second));
    return unit(vector([first.components[1], negate(first.components[0])]));
  }

  private frameVector(index: number): Tensor {
    const { dimension } = this.of;
    return vector(range(dimension).map((axis) => this.symbols.frame(index * dimension + axis)));
  }

  private invert(): Tensor {
    const J = this.jacobian;
    const [rows, columns] = J.shape;
    const K = rows === columns ? inverse(J) : dot(inverse(dot(transpose(J), J)), transpose(J));
    return matrix(columns, rows, (i, j) =>
      this.symbols.hint(K.components[i * rows + j], `K${this.of.suffix}_${i}${j}`),
    );
  }
}
