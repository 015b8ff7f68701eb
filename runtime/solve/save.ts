/** Writes fields for ParaView. */
import { host } from "#host";
import type { Discretisation } from "../assembly/discretisation.ts";
import { intersect } from "../assembly/entities/regions.ts";
import { samplerOf, valueSize } from "../assembly/sampling.ts";
import type { Formula, OutputItem } from "../description.ts";
import { InputError } from "../errors.ts";
import { encodePvd } from "../io/pvd.ts";
import { encodePvtu, encodeVtu, type VtuOptions } from "../io/vtu-writer.ts";
import { facets, type Mask, type Mesh } from "../mesh/index.ts";
import type { Sampler } from "../space/index.ts";

const HIGHEST_DEGREE = 8;

function extentOf({ regions }: Discretisation, { domain }: Formula): Mask | undefined {
  return regions.optional(domain.kind === "cells" ? domain.cells : domain.facets);
}

/** Gives NaN, which ParaView leaves blank, where the formula's fields do not live. */
function blankOutside(extent: Mask | undefined, sample: Sampler, size: number): Sampler {
  if (extent === undefined) return sample;
  return (cells, points, pointCount) => {
    const stride = pointCount * size;
    const inside = sample(
      cells.filter((cell) => extent[cell] === 1),
      points,
      pointCount,
    );
    const values = new Float64Array(cells.length * stride).fill(Number.NaN);
    let read = 0;
    for (const [index, cell] of cells.entries()) {
      if (extent[cell] === 1)
        values.set(inside.subarray(read * stride, ++read * stride), index * stride);
    }
    return values;
  };
}

function gridOf(
  discretisation: Discretisation,
  items: readonly OutputItem[],
): VtuOptions & { readonly mesh: Mesh } {
  const carrier = items[0].formula.domain.kind === "cells" ? "cells" : "facets";
  const extents = items.map(({ formula }) => extentOf(discretisation, formula));
  const partial = extents.filter((extent) => extent !== undefined);
  const everywhere = partial.length < extents.length;
  const cells = everywhere
    ? undefined
    : partial[0].map((_, cell) => Number(partial.some((extent) => extent[cell])));
  const drawn = items.filter(({ formula }) => formula.degree > 0);
  return {
    mesh: discretisation.meshOf(carrier),
    degree: Math.min(HIGHEST_DEGREE, Math.max(1, ...items.map(({ formula }) => formula.degree))),
    cells,
    continuous:
      drawn.every((item) => item.continuous) && extents.every((extent) => extent === extents[0]),
    fields: items.map(({ name, formula }, index) => ({
      name,
      shape: formula.shape,
      cellwise: formula.degree === 0,
      sample: blankOutside(
        extents[index],
        samplerOf(discretisation, formula, carrier),
        valueSize(formula),
      ),
    })),
  };
}

function nameOf(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** Writes `stem.vtu` or, on several processes, a piece each and then `stem.pvtu`. Gives the path. */
function writeGrid(
  discretisation: Discretisation,
  items: readonly OutputItem[],
  stem: string,
  suffix: string,
): string {
  const { mesh, ...grid } = gridOf(discretisation, items);
  const { cluster } = discretisation.surroundings;
  if (cluster === undefined || cluster.size === 1) {
    host.writeFile(stem + suffix, encodeVtu(mesh, grid));
    return stem + suffix;
  }
  const whole = discretisation.mesh;
  const ownCells = cluster.ownCells(whole);
  const own =
    mesh === whole
      ? ownCells
      : facets(whole).boundary.map((_, facet) => ownCells[facets(whole).cells[2 * facet]]);
  const pieces = Array.from({ length: cluster.size }, (_, rank) => `${stem}_p${rank}.vtu`);
  host.writeFile(
    pieces[cluster.rank],
    encodeVtu(mesh, { ...grid, cells: intersect(grid.cells, own) }),
  );
  // A sum waits for everyone, so the index never names a piece that is missing.
  cluster.sum(new Float64Array(1));
  if (cluster.rank === 0)
    host.writeFile(`${stem}.pvtu`, encodePvtu(grid.fields, pieces.map(nameOf)));
  return `${stem}.pvtu`;
}

export class Saver {
  /** The files that the form named, in the order of their first writing. */
  readonly written = new Set<string>();
  private readonly series = new Map<string, { time: number; file: string }[]>();

  /** A series gains a step at `time`, or at the next whole number if that would not be later. */
  save(
    discretisation: Discretisation,
    items: readonly OutputItem[],
    path: string,
    time?: number,
  ): void {
    if (!/\.(vtu|pvd)$/i.test(path))
      throw new InputError(`cannot save ${path}; end its name in .vtu or .pvd`);
    const [stem, suffix] = [path.slice(0, -4), path.slice(-4)];
    const onCells = items.filter(({ formula }) => formula.domain.kind === "cells");
    if (onCells.length > 0 && onCells.length < items.length) {
      // A grid holds cells of one dimension, so values on facets get a file of their own.
      const onFacets = items.filter((item) => !onCells.includes(item));
      this.save(discretisation, onCells, path, time);
      this.save(discretisation, onFacets, `${stem}_facets${suffix}`, time);
      return;
    }
    if (suffix.toLowerCase() === ".vtu") {
      this.written.add(writeGrid(discretisation, items, stem, suffix));
      return;
    }
    const steps = this.series.get(path) ?? [];
    this.series.set(path, steps);
    const latest = steps.at(-1)?.time ?? Number.NEGATIVE_INFINITY;
    const next = steps.length === 0 ? 0 : Math.floor(latest) + 1;
    // The step goes first, so that an interrupted run leaves a list of whole files.
    const step = writeGrid(
      discretisation,
      items,
      `${stem}_${String(steps.length).padStart(4, "0")}`,
      ".vtu",
    );
    steps.push({ time: time !== undefined && time > latest ? time : next, file: nameOf(step) });
    if ((discretisation.surroundings.cluster?.rank ?? 0) === 0)
      host.writeFile(path, encodePvd(steps));
    this.written.add(path);
  }
}
