import { InputError } from "../../errors.ts";
import { nodePosition, pointText } from "../blocks.ts";
import { findDefect } from "../build/validate.ts";
import { findContacts } from "../join/contacts.ts";
import type { Mesh } from "../mesh.ts";

/**
 * The mesh with its nodes moved to `coordinates`, given as `[node][axis]`. It shares the original's
 * blocks, and with them its topology and its state of bisection.
 */
export function transformed(mesh: Mesh, coordinates: Float64Array): Mesh {
  if (coordinates.length !== mesh.coordinates.length) {
    throw new InputError(
      `the transform gives ${coordinates.length} coordinates for a mesh that has ` +
        `${mesh.coordinates.length}; give ${mesh.dimension} for each node`,
    );
  }
  const moved: Mesh = { ...mesh, coordinates };
  const lost = coordinates.findIndex((value) => !Number.isFinite(value));
  if (lost >= 0) {
    const node = Math.floor(lost / mesh.dimension);
    throw new InputError(
      `the transform takes the point ${pointText(nodePosition(mesh, node))} to ` +
        `${pointText(nodePosition(moved, node))}; use formulas that are finite on the whole mesh`,
    );
  }
  const defect = findDefect(moved);
  if (defect !== undefined) {
    throw new InputError(
      `after the transform, a cell ${defect.problem}; use a map that is one-to-one, or a finer mesh`,
    );
  }
  if (mesh.contacts === undefined) return moved;
  const candidates = Int32Array.from(new Set(mesh.contacts.facets)).sort();
  return { ...moved, contacts: findContacts(moved, candidates, { allTouch: true }) };
}
