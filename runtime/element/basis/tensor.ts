/*
 * On a quadrilateral or hexahedron each moment of one component is a product of dofs on intervals,
 * so its dual function is the product of theirs, and no large matrix is inverted.
 */
import { type CellShape, referenceCell } from "../cell.ts";
import { type EntityDefinition, type MomentSet, onEntities } from "../definition.ts";
import { entityFrame, entityShape } from "../entity.ts";
import { dualBasis } from "./dual.ts";
import { allPowers } from "./powers.ts";
import type { Tabulator } from "./products.ts";
import { scalarSpace } from "./spaces.ts";

/** A function with one component. */
interface Product {
  readonly component: number;
  readonly sign: number;
  /** For each axis, the factor's place in its basis on the interval. */
  readonly factors: readonly number[];
}

const END_DOFS = 2;

function setProducts(shape: CellShape, owner: EntityDefinition, set: MomentSet): Product[] {
  const { origin, tangents } = entityFrame(shape, owner.dimension, owner.entity);
  const component = set.direction.findIndex((value) => value !== 0);
  return allPowers(entityShape(shape, owner.dimension), set.degrees).map((node) => {
    const factors = origin.map((end, axis) => {
      const entityAxis = tangents.findIndex((tangent) => tangent[axis] !== 0);
      if (entityAxis < 0) return end;
      return node[2 * entityAxis + 1] + (axis === component ? END_DOFS : 0);
    });
    return { component, sign: set.direction[component], factors };
  });
}

/** The polynomials of a degree on the interval, dual to their moments. */
function momentBasis(degree: number): Tabulator {
  const sets = [{ direction: [1], degrees: [degree] }];
  const entities = onEntities("interval", 1, () => ({ kind: "moments", sets }));
  return dualBasis("interval", scalarSpace("interval", degree), entities);
}

/**
 * A component follows `along` on its own axis: a basis of degree + 1 whose dofs are the values at
 * both ends and then moments. On the other axes it has `degree`, and only moments.
 */
export function tensorBasis(
  shape: CellShape,
  degree: number,
  along: Tabulator,
  entities: readonly EntityDefinition[],
): Tabulator {
  const { dimension } = referenceCell(shape);
  const across = momentBasis(degree);
  const products = entities.flatMap((owner) =>
    owner.dofs.kind === "moments"
      ? owner.dofs.sets.flatMap((set) => setProducts(shape, owner, set))
      : [],
  );
  return (points, pointCount, orders) => {
    const tables = Array.from({ length: dimension }, (_, axis) => {
      const line = new Float64Array(pointCount).map((_, point) => points[point * dimension + axis]);
      const order = [orders[axis] ?? 0];
      return { along: along(line, pointCount, order), across: across(line, pointCount, order) };
    });
    const values = new Float64Array(pointCount * products.length * dimension);
    for (let point = 0; point < pointCount; point++) {
      for (let dof = 0; dof < products.length; dof++) {
        const { component, sign, factors } = products[dof];
        let value = sign;
        for (let axis = 0; axis < dimension; axis++) {
          value *=
            axis === component
              ? tables[axis].along[point * (degree + 2) + factors[axis]]
              : tables[axis].across[point * (degree + 1) + factors[axis]];
        }
        // Adding zero turns -0 into 0.
        values[(point * products.length + dof) * dimension + component] = value + 0;
      }
    }
    return values;
  };
}
