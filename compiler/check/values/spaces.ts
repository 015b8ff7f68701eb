/** Spaces, and the fields declared in them. */
import type { Carrier, FieldDescription, Region } from "../../../runtime/description.ts";
import { createElement, type Family } from "../../../runtime/element/index.ts";
import { InputError } from "../../../runtime/errors.ts";
import { carrierShapes, elementOn, type Field, type Support } from "../../symbolic/field.ts";
import { describeShape, sameShape } from "../../symbolic/tensor.ts";
import type { Checker } from "../checker.ts";
import { mismatch } from "./convert.ts";
import { toRegion } from "./regions.ts";
import type { SpacePart, SpaceValue, Value } from "./value.ts";

/** Families whose name alone, without a call, is a space. */
const BARE: ReadonlySet<string> = new Set(["Bubble", "FacetBubble", "EdgeBubble", "Real"]);
const ALONG_FACETS: ReadonlySet<Family> = new Set(["P", "DG", "Real"]);
const FACET_BUBBLES: ReadonlySet<Family> = new Set(["FacetBubble", "EdgeBubble"]);
const CONTINUOUS: ReadonlySet<Family> = new Set(["P", "Real", "Bubble", ...FACET_BUBBLES]);

export function isSpace(value: Value): boolean {
  return value.kind === "space" || (value.kind === "function" && BARE.has(value.name));
}

export function toSpace(checker: Checker, value: Value): SpaceValue {
  if (value.kind === "space") return value;
  if (value.kind !== "function") throw mismatch("a space such as `P(2)`", value);
  if (!BARE.has(value.name))
    throw mismatch("a space", value, `; call it, as in \`${value.name}(1)\``);
  const args = { positional: [], keywords: new Map(), place: checker.place };
  return toSpace(checker, value.invoke(checker, args));
}

export function simpleSpace(
  family: Family,
  degree: number,
  carrier: Carrier = "cells",
): SpaceValue {
  return {
    kind: "space",
    shape: [],
    parts: [{ element: { family, degree }, component: 0, carrier }],
  };
}

export function sumOfSpaces(a: SpaceValue, b: SpaceValue): SpaceValue {
  if (sameShape(a.shape, b.shape)) return { ...a, parts: [...a.parts, ...b.parts] };
  throw new InputError(
    `cannot enrich a ${describeShape(a.shape)} space with a ${describeShape(b.shape)} one; ` +
      "make both vectors, as in `vector(P(1) + Bubble)`, or declare two fields",
  );
}

function partOnCells(checker: Checker, part: SpacePart, region: Region): SpacePart {
  const { regions } = checker;
  const cells = regions.intersection([part.cells, region]);
  if (part.carrier === "cells") return { ...part, cells };
  return { ...part, cells, facets: regions.intersection([part.facets, regions.facetsOf(region)]) };
}

function partOnFacets(checker: Checker, part: SpacePart, region: Region, on: Carrier): SpacePart {
  const { family } = part.element;
  const { regions } = checker;
  if (part.carrier === "cells" && FACET_BUBBLES.has(family)) {
    return { ...part, facets: regions.intersection([part.facets, region]) };
  }
  if (!ALONG_FACETS.has(family)) {
    throw new InputError(
      `\`${family}\` cannot live on facets; use \`P\`, \`DG\` or \`Trace\` there`,
    );
  }
  const home = part.cells && regions.facetsOf(part.cells);
  return { ...part, carrier: on, facets: regions.intersection([region, part.facets, home]) };
}

export function spaceOn(checker: Checker, space: SpaceValue, where: Value): SpaceValue {
  const region = toRegion(checker, where, { prefer: "cells" });
  const carrier = (where.kind === "region" ? where.coarsened : undefined) ?? "facets";
  const parts = space.parts.map((part) =>
    region.of === "cells"
      ? partOnCells(checker, part, region)
      : partOnFacets(checker, part, region, carrier),
  );
  return { ...space, parts };
}

/** The space with no ties between cells, within the given support. */
export function localSpace(checker: Checker, space: SpaceValue, support: Support): SpaceValue {
  const parts = space.parts.map((part): SpacePart => {
    const { regions } = checker;
    const cells = regions.intersection([part.cells, support.cells]);
    if (part.carrier === "cells") {
      const element =
        part.element.family === "Real" ? { family: "DG" as const, degree: 0 } : part.element;
      return { ...part, element, cells, broken: element.family !== "DG" };
    }
    const facets = regions.intersection([part.facets, support.facets]);
    return { ...part, carrier: "sides", cells, facets, broken: part.element.family !== "DG" };
  });
  return { ...space, parts };
}

function supportOf(checker: Checker, parts: readonly SpacePart[], carrier: Carrier): Support {
  function united(of: "cells" | "facets"): Region | undefined {
    const regions = parts.map((part) => part[of]);
    return regions.every((one) => one !== undefined)
      ? checker.regions.union(regions, of)
      : undefined;
  }
  return { cells: united("cells"), facets: carrier === "cells" ? undefined : united("facets") };
}

function isContinuous(parts: readonly SpacePart[], carrier: Carrier): boolean {
  if (carrier !== "cells") return carrier !== "sides";
  return parts.every(
    (part) => CONTINUOUS.has(part.element.family) && !part.broken && part.cells === parts[0].cells,
  );
}

export interface FieldRequest extends Pick<FieldDescription, "label" | "role" | "grid"> {
  readonly space: SpaceValue;
  readonly testLabel?: string;
  /** What generated code should call it, if not by its label. */
  readonly name?: string;
  /** It is known to be, whatever its space. */
  readonly continuous?: boolean;
}

export function declareField(checker: Checker, request: FieldRequest): Field {
  const { label, role, grid, space } = request;
  const { signature } = checker.meshes.settle();
  const { carrier } = space.parts[0];
  if (space.parts.some((part) => part.carrier !== carrier)) {
    throw new InputError("one field cannot live both on cells and on facets; declare two fields");
  }
  const shapes = carrierShapes(carrier, signature);
  for (const part of space.parts) {
    if (!shapes.some((shape) => elementOn(part, shape))) createElement(part.element, shapes[0]);
  }
  const parts = space.parts.map(({ carrier: _, ...part }) => part);
  return checker.addField(
    {
      description: { label, shape: space.shape, carrier, parts, role, grid, place: checker.place },
      testLabel: request.testLabel ?? `${label}_test`,
      support: supportOf(checker, space.parts, carrier),
      continuous: request.continuous ?? isContinuous(space.parts, carrier),
    },
    request.name,
  );
}
