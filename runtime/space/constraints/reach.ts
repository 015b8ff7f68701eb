/* Whether a condition can act where it is stated, and what to tell the user if not. */
import { InputError } from "../../errors.ts";
import { inClosure, localFacet, wholeCell } from "../closure.ts";
import type { Patch } from "../patches.ts";
import type { Part, Space } from "../space.ts";

function holdsDofs(space: Space, part: Part, patch: Patch): (cell: number) => boolean {
  const { shape, first } = space.mesh.blocks[patch.block];
  const element = part.dofMap.elements[patch.block];
  if (!element) return () => false;
  const outer = patch.facet === undefined ? wholeCell(shape) : localFacet(shape, patch.facet);
  const locals = element.entityDofs.filter((own) => inClosure(shape, own, outer));
  const dofs = part.dofMap.cellDofs[patch.block];
  return (cell) => locals.some((own) => dofs[(cell - first) * element.size + own.first] >= 0);
}

/**
 * Whether the field has dofs on the patch. It is an error if it has none on some facet and yet
 * does not vanish there, as a bubble would.
 */
export function reaches(space: Space, name: string, patch: Patch): boolean {
  const onPatch = space.parts.map((part) => holdsDofs(space, part, patch));
  const loose = space.parts
    .filter(({ element }) => element.family === "DG" || element.family === "Real")
    .map((part) => holdsDofs(space, part, { ...patch, facet: undefined }));
  let reached = false;
  for (const cell of patch.cells) {
    if (onPatch.some((holds) => holds(cell))) reached = true;
    else if (loose.some((holds) => holds(cell))) throw noFacetDofs(name);
  }
  return reached;
}

function noFacetDofs(name: string): InputError {
  return new InputError(
    `\`${name}\` has no degrees of freedom on these facets, as all of them belong to cells; ` +
      "impose the condition weakly, by facet terms in the form, or use a conforming space",
  );
}

export function nothingReached(names: readonly string[]): InputError {
  const where =
    names.length > 1
      ? `where ${names.map((name) => `\`${name}\``).join(" and ")} live on the same facets`
      : "where that field has some";
  return new InputError(
    `this condition reaches no degree of freedom of \`${names[0]}\`; state it on a region ${where}`,
  );
}
