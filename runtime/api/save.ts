/** Writes fields for ParaView from their coefficients, where the form has no `save` for them. */
import { host } from "#host";
import type { FieldState } from "../assembly/discretisation.ts";
import { InputError } from "../errors.ts";
import { encodeVtu } from "../io/vtu-writer.ts";
import { blockOf } from "../mesh/index.ts";
import { basesAt } from "../space/basis.ts";
import { addValue } from "../space/evaluate.ts";
import type { Sampler, Space } from "../space/index.ts";

const HIGHEST_DEGREE = 8;

/** Gives NaN, which ParaView leaves blank, where the field does not live. */
function samplerOf({ space, values: coefficients }: FieldState): Sampler {
  const { valueSize } = space;
  return (cells, points, pointCount) => {
    const values = new Float64Array(cells.length * pointCount * valueSize);
    if (cells.length === 0) return values;
    const bases = basesAt(space, blockOf(space.mesh, cells[0]), { points, pointCount });
    for (const [index, cell] of cells.entries()) {
      for (let point = 0; point < pointCount; point++) {
        const start = (index * pointCount + point) * valueSize;
        if (space.cells[cell]) addValue(bases, coefficients, cell, point, values, start);
        else values.fill(Number.NaN, start, start + valueSize);
      }
    }
    return values;
  };
}

function degreeOf({ parts }: Space): number {
  const elements = parts.flatMap(({ dofMap }) => dofMap.elements);
  return Math.max(0, ...elements.map((element) => element?.polynomialDegree ?? 0));
}

function isContinuous({ description, space }: FieldState): boolean {
  const smooth = description.parts.every(
    ({ element, broken, cells }) => element.family === "P" && !broken && cells === undefined,
  );
  return degreeOf(space) === 0 || (smooth && description.carrier === "cells");
}

/** The fields share a mesh. */
export function saveFields(
  path: string,
  fields: readonly { readonly name: string; readonly state: FieldState }[],
): void {
  if (!/\.vtu$/i.test(path)) throw new InputError(`cannot save ${path}; end its name in .vtu`);
  if (fields.length === 0) {
    throw new InputError("the form has no field on cells; save each field with its own `save`");
  }
  const spaces = fields.map(({ state }) => state.space);
  const content = encodeVtu(spaces[0].mesh, {
    degree: Math.min(HIGHEST_DEGREE, Math.max(1, ...spaces.map(degreeOf))),
    cells: spaces[0].cells.map((_, cell) => Number(spaces.some(({ cells }) => cells[cell]))),
    continuous: fields.every(({ state }) => isContinuous(state)),
    fields: fields.map(({ name, state }) => ({
      name,
      shape: state.description.shape,
      cellwise: degreeOf(state.space) === 0,
      sample: samplerOf(state),
    })),
  });
  host.writeFile(path, content);
}
