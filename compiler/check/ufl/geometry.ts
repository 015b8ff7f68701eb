/** UFL's geometric quantities. Those that our own language lacks are formulas in the vertices. */
import { referenceCell } from "../../../runtime/element/index.ts";
import { InputError } from "../../../runtime/errors.ts";
import { normal, restriction } from "../../symbolic/calculus.ts";
import { constant, leaf, type Scalar } from "../../symbolic/graph.ts";
import { add, apply, divide, multiply, subtract, sum } from "../../symbolic/scalar.ts";
import * as algebra from "../../symbolic/tensor.ts";
import { combine, range, scalar, stack, type Tensor, vector } from "../../symbolic/tensor.ts";
import type { SizeName } from "../../symbolic/terminal.ts";
import { norm } from "../builtins/algebra.ts";
import { type Builtins, builtin } from "../builtins/builtin.ts";
import type { Declarations } from "./declarations.ts";
import { toDomain } from "./functions.ts";
import { type Cell, type Domain, unsupported } from "./objects.ts";

function size(name: SizeName): Tensor {
  return scalar(leaf({ kind: "size", size: name }));
}

function vertex({ dimension }: Cell, index: number): Tensor {
  return vector(range(dimension).map((axis) => leaf({ kind: "vertex", vertex: index, axis })));
}

function edge(cell: Cell, [from, to]: readonly number[]): Tensor {
  return combine(vertex(cell, to), vertex(cell, from), subtract);
}

function edgesOf(cell: Cell): Tensor[] {
  return referenceCell(cell.shape).entities[1].map((ends) => edge(cell, ends));
}

/** A quantity of the present facet's edges. It is the same from both sides, so it is read from '+'. */
function ofFacetEdges(cell: Cell, quantity: (edges: Tensor[]) => Tensor): Tensor {
  if (cell.dimension === 1) throw new InputError("the facets of an interval have no edges");
  const { entities, facetShape } = referenceCell(cell.shape);
  const choices = entities[cell.dimension - 1].map((corners, facet) => {
    const edges = referenceCell(facetShape).entities[1].map(([from, to]) =>
      edge(cell, [corners[from], corners[to]]),
    );
    return algebra.scale(leaf({ kind: "localFacet", facet }), quantity(edges));
  });
  const chosen = choices.reduce((total, choice) => combine(total, choice, add));
  return algebra.mapComponents(chosen, restriction("+"));
}

function extremeLength(extreme: "min" | "max"): (edges: Tensor[]) => Tensor {
  return (edges) => {
    const squares = edges.map((one) => algebra.inner(one, one).components[0]);
    return scalar(
      apply(
        "sqrt",
        squares.reduce((a, b) => apply(extreme, a, b)),
      ),
    );
  };
}

function requireAffine({ cell, geometryDegree }: Domain): Cell {
  if (cell.simplex && geometryDegree === 1) return cell;
  throw unsupported("on cells that are curved or not simplices, this quantity is");
}

/** Its rows are the edges from vertex 0. */
function spanningEdges(domain: Domain): Tensor {
  const cell = requireAffine(domain);
  return stack(range(cell.dimension).map((axis) => edge(cell, [0, axis + 1])));
}

/** From vertex 0 the centre c is as far as from the end of each edge e, so 2 e·c = e·e. */
function circumradius(domain: Domain): Scalar {
  const edges = spanningEdges(domain);
  const squares = algebra
    .unstack(edges)
    .map(({ components }) => sum(components.map((one) => multiply(one, one))));
  return divide(norm(algebra.dot(algebra.inverse(edges), vector(squares))), constant(2));
}

function jacobian(domain: Domain): Tensor {
  return algebra.transpose(spanningEdges(domain));
}

const QUANTITIES: Readonly<Record<string, (domain: Domain) => Tensor>> = {
  SpatialCoordinate: ({ cell }) =>
    vector(range(cell.dimension).map((axis) => leaf({ kind: "coordinate", axis }))),
  FacetNormal: ({ cell }) => normal(cell.dimension),
  CellVolume: () => size("cellVolume"),
  CellDiameter: () => size("cellDiameter"),
  FacetArea: () => size("facetArea"),
  Circumradius: (domain) => scalar(circumradius(domain)),
  MinCellEdgeLength: ({ cell }) => extremeLength("min")(edgesOf(cell)),
  MaxCellEdgeLength: ({ cell }) => extremeLength("max")(edgesOf(cell)),
  MinFacetEdgeLength: ({ cell }) => ofFacetEdges(cell, extremeLength("min")),
  MaxFacetEdgeLength: ({ cell }) => ofFacetEdges(cell, extremeLength("max")),
  CellOrigin: ({ cell }) => vertex(cell, 0),
  CellVertices: ({ cell }) =>
    stack(referenceCell(cell.shape).vertices.map((_, index) => vertex(cell, index))),
  CellEdgeVectors: ({ cell }) => stack(edgesOf(cell)),
  FacetEdgeVectors: ({ cell }) => ofFacetEdges(cell, stack),
  ReferenceCellVolume: ({ cell }) => scalar(referenceCell(cell.shape).volume),
  Jacobian: jacobian,
  JacobianDeterminant: (domain) => algebra.determinant(jacobian(domain)),
  JacobianInverse: (domain) => algebra.inverse(jacobian(domain)),
};

export function geometryBuiltins(declared: Declarations): Builtins {
  return Object.entries(QUANTITIES).map(([name, quantity]) =>
    builtin(`${name}(domain)`, ({ get }) =>
      quantity(declared.enter(toDomain(declared, get("domain")))),
    ),
  );
}
