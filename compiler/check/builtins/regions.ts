/** Regions of cells and of facets. */
import type { Coarsened, Region, RegionKind } from "../../../runtime/description.ts";
import { InputError } from "../../../runtime/errors.ts";
import { text } from "../../symbolic/notation.ts";
import type { Checker } from "../checker.ts";
import { mismatch, toCalculation, toPlainText, toPointFunction } from "../values/convert.ts";
import { regionValue, toRegion, toRegionOf } from "../values/regions.ts";
import { type Callable, deferred, type Value } from "../values/value.ts";
import { type Builtins, builtin, type Call } from "./builtin.ts";

function written(checker: Checker, region: Region): Value {
  return regionValue(checker.regions.intern({ ...region, place: checker.place }));
}

function where(of: RegionKind): Callable {
  return builtin(`${of}(condition)`, ({ checker, get }) => {
    const condition = get("condition");
    if (condition.kind !== "truth") throw mismatch("a condition such as `x < 0.5`", condition);
    return written(checker, {
      kind: "where",
      of,
      holds: toPointFunction(checker, condition.value),
    });
  });
}

function ofCells(name: string, kind: "facetsOf" | "boundaryOf"): Callable {
  return builtin(`${name}(cells)`, ({ checker, get }) => {
    return written(checker, {
      kind,
      of: "facets",
      cells: toRegionOf(checker, get("cells"), "cells"),
    });
  });
}

function whole(kind: "boundary" | "interior"): readonly [string, Value] {
  const read = ({ regions }: Checker): Value => {
    return { ...regionValue(regions.intern({ kind, of: "facets" })), notation: text(kind) };
  };
  return [kind, deferred(read)];
}

function numbered({ checker, get, optional }: Call): Value {
  const given = optional("of");
  const of = given && toPlainText(checker, given);
  if (of === undefined) return regionValue(toRegion(checker, get("name")));
  if (of === "cells" || of === "facets") return regionValue(toRegionOf(checker, get("name"), of));
  throw new InputError(`\`of\` must be "cells" or "facets", not "${of}"`);
}

function coarsened({ checker, get, optional }: Call): Value {
  const { dimension, geometryDegree } = checker.signature;
  if (dimension !== 2 || geometryDegree !== 1) {
    throw new InputError(
      "`coarsened` needs a 2D mesh of straight cells; use the facets themselves",
    );
  }
  const facets = toRegionOf(checker, get("region"), "facets");
  const segments = optional("segments");
  const partition: Coarsened = { facets, ...(segments && { segments: toCalculation(segments) }) };
  return { kind: "region", region: facets, coarsened: partition };
}

export const REGIONS: Builtins = [
  whole("boundary"),
  whole("interior"),
  where("cells"),
  where("facets"),
  ofCells("facets_of", "facetsOf"),
  ofCells("boundary_of", "boundaryOf"),
  builtin("interface(a, b)", ({ checker, get }) => {
    const [plus, minus] = ["a", "b"].map((name) => toRegionOf(checker, get(name), "cells"));
    return written(checker, { kind: "interface", of: "facets", plus, minus });
  }),
  builtin("region(name, of?)", numbered),
  builtin("coarsened(region, segments?)", coarsened),
];
