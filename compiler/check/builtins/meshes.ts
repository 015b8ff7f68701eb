/** Meshes, and data read from files. */

import type { Calculation, MeshSignature, Source } from "../../../runtime/description.ts";
import { type CellShape, referenceCell } from "../../../runtime/element/index.ts";
import { InputError } from "../../../runtime/errors.ts";
import { joinPath } from "../../../runtime/io/path.ts";
import { unusableGroupsOf } from "../../../runtime/mesh/index.ts";
import { didYouMean } from "../../../runtime/suggest.ts";
import { describeShape } from "../../symbolic/tensor.ts";
import type { Checker } from "../checker.ts";
import {
  fieldTensor,
  mismatch,
  toCalculation,
  toCalculations,
  toInteger,
  toItems,
  toPlainText,
  toPointFunction,
  toTensor,
  toText,
} from "../values/convert.ts";
import { toRegionOf } from "../values/regions.ts";
import { declareField, simpleSpace } from "../values/spaces.ts";
import type { Arguments, MeshValue, Value } from "../values/value.ts";
import { type Builtins, builtin, type Call, computing, variadic } from "./builtin.ts";

const SHAPES: readonly (readonly CellShape[])[] = [
  ["interval"],
  ["triangle", "quadrilateral"],
  ["tetrahedron", "hexahedron"],
];
const SIDES = ["left right", "left right bottom top", "left right front back bottom top"];

function made(checker: Checker, mesh: Omit<MeshValue, "kind">): MeshValue {
  checker.meshes.latest = { kind: "mesh", ...mesh };
  return checker.meshes.latest;
}

function toMesh(value: Value): MeshValue {
  if (value.kind === "mesh") return value;
  throw mismatch("a mesh", value);
}

function straight(dimension: number, shape: CellShape): MeshSignature {
  return { dimension, shapes: [shape], geometryDegree: 1 };
}

export function toPoint(value: Value, dimension: number): Calculation[] {
  const point = toCalculations(value);
  if (point.length === dimension && toTensor(value).shape.length <= 1) return point;
  throw mismatch(`a point with ${dimension} coordinates`, toTensor(value));
}

function cellShape({ checker, optional }: Call, dimension: number): CellShape {
  const shapes = SHAPES[dimension - 1];
  const given = optional("cell");
  const name = given === undefined ? shapes[0] : toPlainText(checker, given);
  const shape = shapes.find((candidate) => candidate === name);
  if (shape !== undefined) return shape;
  const known = shapes.map((one) => `"${one}"`).join(" or ");
  throw new InputError(`\`cell\` must be ${known}, not "${name}"${didYouMean(name, shapes)}`);
}

function grid(call: Call, dimension: number): MeshValue {
  const { checker, get, optional } = call;
  const corner = (name: string, otherwise: number): Calculation[] => {
    const given = optional(name);
    return given ? toPoint(given, dimension) : new Array<Calculation>(dimension).fill(otherwise);
  };
  const divisions = ["N", "M", "L"].slice(0, dimension).map((name) => optional(name) ?? get("N"));
  const cell = cellShape(call, dimension);
  const diagonal = optional("diagonal");
  return made(checker, {
    description: {
      kind: "grid",
      lower: corner("lo", 0),
      upper: corner("hi", 1),
      divisions: divisions.map(toCalculation),
      cell,
      ...(diagonal && { diagonal: toText(diagonal) }),
    },
    signature: straight(dimension, cell),
    regions: SIDES[dimension - 1].split(" ").map((name) => ({ names: [name], of: "facets" })),
  });
}

function sourceOf(checker: Checker, path: Value): Source {
  return { path: toText(path), folder: checker.origin.folder };
}

function fromFile(checker: Checker, path: Value): MeshValue {
  if (path.kind !== "text") throw mismatch("a path in quotes", path);
  const asGiven = path.param !== undefined && checker.params.isSet(path.param);
  const mesh = checker.options.files.readMesh(
    asGiven ? path.value : joinPath(checker.origin.file, "..", path.value),
  );
  const { dimension, geometryDegree, blocks, regions } = mesh;
  return made(checker, {
    description: { kind: "file", source: sourceOf(checker, path) },
    signature: { dimension, geometryDegree, shapes: blocks.map((block) => block.shape) },
    regions: regions.map(({ names, of }) => ({ names, of })),
    unusable: unusableGroupsOf(mesh),
  });
}

function fromLists({ checker, get }: Call): MeshValue {
  const vertices = toItems(get("vertices")).map(toCalculations);
  const cells = toItems(get("cells")).map((cell) =>
    toItems(cell).map((one) => toInteger(checker, one)),
  );
  const dimension = vertices[0]?.length ?? 0;
  const shapes = (SHAPES[dimension - 1] ?? []).filter((shape) =>
    cells.some((cell) => cell.length === referenceCell(shape).vertices.length),
  );
  if (shapes.length === 0) {
    throw new InputError(
      "`mesh_from` needs vertices with 1 to 3 coordinates, and cells that list their corners, " +
        "as in `mesh_from([[0, 0], [1, 0], [0, 1]], [[0, 1, 2]])`",
    );
  }
  const signature = { dimension, shapes, geometryDegree: 1 };
  return made(checker, {
    description: { kind: "explicit", vertices, cells },
    signature,
    regions: [],
  });
}

function transformed({ checker, get }: Call): MeshValue {
  const mesh = toMesh(get("mesh"));
  const { shape, components } = toTensor(get("position"));
  const { dimension } = mesh.signature;
  if (components.length !== dimension) {
    throw new InputError(
      `a position needs ${dimension} coordinates, but this is a ${describeShape(shape)}`,
    );
  }
  const position = components.map((component) => toPointFunction(checker, component));
  return made(checker, {
    ...mesh,
    description: { kind: "transform", of: mesh.description, position },
  });
}

function joined(checker: Checker, { positional, keywords }: Arguments): MeshValue {
  const listed =
    positional[0]?.kind === "dict" && positional.length === 1 ? positional[0].entries : [];
  const entries = [
    ...listed.map(([key, mesh]) => [toPlainText(checker, key), mesh] as const),
    ...keywords,
  ];
  if (entries.length === 0 || (positional.length > 0 && listed.length === 0)) {
    throw new InputError("`join` needs a name for each block, as in `join(fluid=m1, bed=m2)`");
  }
  const meshes = entries.map(([, mesh]) => toMesh(mesh));
  const signatures = meshes.map((mesh) => mesh.signature);
  const [{ dimension, geometryDegree }] = signatures;
  if (
    signatures.some((one) => one.dimension !== dimension || one.geometryDegree !== geometryDegree)
  ) {
    throw new InputError("the blocks must have one dimension, and be all straight or all curved");
  }
  const blocks = entries.map(([name], index) => ({ name, mesh: meshes[index].description }));
  const shapes = [...new Set(signatures.flatMap((one) => one.shapes))];
  const regions = [
    ...blocks.map(({ name }) => ({ names: [name], of: "cells" as const })),
    ...meshes.flatMap((mesh) => mesh.regions),
  ];
  return made(checker, {
    description: { kind: "join", blocks },
    signature: { dimension, geometryDegree, shapes },
    regions: [...new Map(regions.map((region) => [JSON.stringify(region), region])).values()],
    unusable: meshes.flatMap((mesh) => mesh.unusable ?? []),
  });
}

function gridData({ checker, get }: Call): Value {
  const [lower, upper, shape] = ["lo", "hi", "shape"].map((name) =>
    toPoint(get(name), checker.dimension),
  );
  const field = declareField(checker, {
    label: checker.subject ?? "grid",
    role: "derived",
    space: simpleSpace("DG", 0),
    grid: { source: sourceOf(checker, get("path")), lower, upper, shape },
  });
  return fieldTensor(field, "value");
}

export const MESHES: Builtins = [
  builtin("unit_interval(N)", (call) => grid(call, 1)),
  builtin("interval(lo, hi, N)", (call) => grid(call, 1)),
  builtin("unit_square(N, M?, cell?, diagonal?)", (call) => grid(call, 2)),
  builtin("rectangle(lo, hi, N, M?, cell?, diagonal?)", (call) => grid(call, 2)),
  builtin("unit_cube(N, M?, L?, cell?, diagonal?)", (call) => grid(call, 3)),
  builtin("box(lo, hi, N, M?, L?, cell?, diagonal?)", (call) => grid(call, 3)),
  builtin("read_mesh(path)", ({ checker, get }) => fromFile(checker, get("path"))),
  builtin("mesh_from(vertices, cells)", fromLists),
  builtin("submesh(mesh, region)", ({ checker, get }) => {
    const mesh = toMesh(get("mesh"));
    const cells = toRegionOf(checker, get("region"), "cells", mesh);
    return made(checker, {
      ...mesh,
      description: { kind: "submesh", of: mesh.description, cells },
    });
  }),
  builtin("transform(mesh, position)", transformed),
  builtin("refined(mesh, times?)", ({ checker, get, optional }) => {
    const mesh = toMesh(get("mesh"));
    const times = optional("times") ? toCalculation(get("times")) : 1;
    return made(checker, {
      ...mesh,
      description: { kind: "refined", of: mesh.description, times },
    });
  }),
  variadic("join", joined),
  computing("read_grid(path, lo, hi, shape)", gridData),
];
