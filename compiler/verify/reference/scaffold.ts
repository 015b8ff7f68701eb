/** Writes the typed skeleton of a reference, with the order of the basis in its comments. */
import { basename } from "node:path";
import { lattice, referenceCell } from "../../../runtime/element/index.ts";
import { printTerm } from "../../check/plan/integrals.ts";
import { groupBy } from "../../group-by.ts";
import { range } from "../basis/geometry.ts";
import { numberName, type Setting } from "../cases/setting.ts";
import { dofName } from "./basis-map.ts";
import { neededRoutines } from "./compare.ts";
import { ownerOf } from "./conventions.ts";
import { chosenSolve, requireCellwiseLocals, type Share, shareOf } from "./equation.ts";
import { ENTITY_KINDS, type EntityKind, ROUTINE_NAMES } from "./routines.ts";
import { siteOf } from "./samples.ts";
import type { Dof, Site } from "./site.ts";
import { namedRegions, situationsOf } from "./situations.ts";

const TYPE_NAMES: Readonly<Record<EntityKind, string>> = {
  cell: "Cell",
  boundary: "BoundaryFacet",
  interior: "InteriorFacet",
};
const ENTITY_NAMES = ["vertex", "edge", "face"];
const MAPPINGS = {
  identity: "",
  contravariant:
    "; dual to moments of the flux along the normal of a facet's vertices a < b < c, which is b - a turned clockwise or (b - a) x (c - a)",
  covariant: "; dual to moments of the component along b - a, for an edge's vertices a < b",
} as const;
const WIDTH = 96;

/** The form's text cannot end the comment, or its line. */
function comment(lines: readonly string[]): string {
  const safe = lines.map((line) =>
    line.replace(/[\r\n\u2028\u2029]/g, " ").replaceAll("*/", "* /"),
  );
  const wrapped = safe.flatMap((line) => {
    const indent = `${/^ */.exec(line)?.[0]}  `;
    const pieces = line.match(new RegExp(`.{1,${WIDTH - indent.length}}(?: |$)|\\S+`, "g")) ?? [""];
    return pieces.map((piece, index) => (index === 0 ? piece : indent + piece));
  });
  return ["/**", ...wrapped.map((line) => ` * ${line}`.trimEnd()), " */"].join("\n");
}

function property(name: string): string {
  return /^[A-Za-z_]\w*$/.test(name) ? name : JSON.stringify(name);
}

function describeFunction(dof: Dof): string {
  const { name, shape } = dof.element;
  const cell = referenceCell(shape);
  if (["P", "DG", "Real"].includes(name.family)) {
    if (dof.element.size === 1) return "the constant 1";
    const { points } = lattice(shape, name.degree);
    const node = points.subarray(dof.index * cell.dimension, (dof.index + 1) * cell.dimension);
    return `(${Array.from(node, (value) => Number(value.toFixed(3))).join(", ")})`;
  }
  const { dimension, entity, first, count } = ownerOf(dof);
  const vertices = cell.entities[dimension][entity].join("-");
  const owner =
    dimension === cell.dimension ? "interior" : `${ENTITY_NAMES[dimension]} ${vertices}`;
  return count > 1 ? `${owner} #${dof.index - first}` : owner;
}

function describeDofs(site: Site, dofs: readonly Dof[], withRows: boolean): string[] {
  return groupBy(dofs, (dof) => dof.key).flatMap((own) => {
    const [{ field, part, element, which, facet }] = own;
    const [first, last] = [dofs.indexOf(own[0]), dofs.indexOf(own[0]) + own.length - 1];
    const span = (write: (index: number) => string): string =>
      [...new Set([first, last])].map(write).join(" to ");
    const { family, degree } = element.name;
    const isNodal = ["P", "DG"].includes(family) && element.size > 1;
    const facts = [
      `${part.direction ? `${part.direction} ` : ""}${family}(${degree})`,
      ...(field.description.label === field.name ? [] : [`of ${field.description.label}`]),
      ...(field.description.shape.length > 0 && !part.direction
        ? [`${element.valueSize > 1 ? "from " : ""}component ${part.component}`]
        : []),
      ...(facet === undefined
        ? []
        : [site.plan.share.kind === "cell" ? `on facet ${facet}` : "on the facet"]),
      ...(which === 1 ? ["in the neighbour"] : []),
    ];
    const rows = withRows ? ` (${first === last ? "row" : "rows"} ${span(String)})` : "";
    return [
      `  ${span((index) => dofName(dofs, index))}${rows}: ${facts.join(", ")}${MAPPINGS[element.mapping]}`,
      `    ${isNodal ? "1 at the reference points " : ""}${own.map(describeFunction).join(", ")}`,
    ];
  });
}

function describeBasis(site: Site): string[] {
  const { shapes } = site.plan.situation;
  const { vertices, entities, dimension } = referenceCell(shapes[0]);
  const facets = entities[dimension - 1].map((corners) => corners.join("-"));
  return [
    "",
    `On a ${shapes.join(" beside a ")}, the vertices are the images of ${vertices.map((one) => `(${one.join(", ")})`).join(", ")}; facets ${range(facets.length).join(", ")} have the vertices ${facets.join(", ")}. The basis functions are:`,
    ...describeDofs(site, site.unknowns, true),
    ...describeDofs(site, site.data, false),
  ];
}

function inputType(setting: Setting, sites: readonly Site[]): string {
  const { kind, unknowns, data, numbers } = sites[0].plan.share;
  const others = numbers
    .map((key) => numberName(setting, key))
    .filter((name) => !Object.hasOwn(setting.params, name));
  const params = { ...setting.params, ...Object.fromEntries(others.map((name) => [name, 0])) };
  const members = (entries: readonly string[][]): string =>
    ["{", ...entries.map(([name, type]) => `    readonly ${property(name)}: ${type};`), "  }"].join(
      "\n",
    );
  const regions = [...namedRegions(setting)].flatMap(([name, [{ of }]]) =>
    kind !== "cell" || of === "cells" ? name : [],
  );
  return [
    comment([
      `What a routine for each ${kind === "cell" ? kind : `${kind} facet`} is given.`,
      ...sites.flatMap(describeBasis),
    ]),
    `export interface ${TYPE_NAMES[kind]} {`,
    "  /** `[vertex][axis]`; the cell may have either orientation. */",
    "  readonly vertices: readonly (readonly number[])[];",
    `  readonly params: ${members(Object.entries(params).map(([name, value]) => [name, typeof value]))};`,
    `  readonly values: ${members([...unknowns, ...data].map(({ name }) => [name, "readonly number[]"]))};`,
    ...(regions.length > 0
      ? [comment([`Those that hold it, of: ${regions.join(", ")}.`]).replace(/^/gm, "  ")]
      : []),
    "  readonly regions: readonly string[];",
    ...(kind === "cell"
      ? []
      : ["  /** Which of the cell's facets it is. */", "  readonly facet: number;"]),
    ...(kind === "interior"
      ? [
          "  /** The '-' side. */",
          '  readonly neighbour: Pick<InteriorFacet, "vertices" | "facet" | "regions">;',
        ]
      : []),
    "}",
  ].join("\n");
}

/** The terms as the author wrote them, without the equations of local operators. */
function describeTerms({ form }: Setting, { groups }: Share): string[] {
  const terms = groups.flatMap((group) => group.terms).filter(({ notation }) => notation);
  const places = new Set(terms.map(({ place }) => place));
  const locals = [...form.checked.definitions.values()].filter(
    (one) => one.kind !== "global" && one.terms.some(({ place }) => places.has(place)),
  );
  const defining = new Set(locals.flatMap((one) => one.terms.map(({ place }) => place)));
  const sources = locals.map(
    ({ field, place }) =>
      `${field.description.label} is the local operator of ${basename(place.file)}:${place.line}, applied as in the form.`,
  );
  return [
    "For each test function, the sum of these terms:",
    ...terms.filter(({ place }) => !defining.has(place)).map((term) => `  ${printTerm(term)}`),
    ...new Set(sources),
  ];
}

function routineSkeletons(setting: Setting, share: Share): string[] {
  const { kind, unknowns } = share;
  const argument = kind === "cell" ? "cell" : "facet";
  const size = unknowns.map(
    ({ name }) =>
      `${argument}.values${property(name) === name ? `.${name}` : `[${property(name)}]`}.length`,
  );
  return neededRoutines(share).map((name) => {
    const isVector = name === ROUTINE_NAMES[kind].residual;
    const purpose = isVector
      ? describeTerms(setting, share)
      : ["Entry [i][j] is the derivative of the residual's entry i by value j."];
    const zeros = "new Array<number>(size).fill(0)";
    const result = isVector ? "vector" : "matrix";
    return [
      comment(purpose),
      `export function ${name}(${argument}: ${TYPE_NAMES[kind]}): number[]${isVector ? "" : "[]"} {`,
      `  const size = ${size.join(" + ")};`,
      `  const ${result} = ${isVector ? zeros : `Array.from({ length: size }, () => ${zeros})`};`,
      "  // Your element routine goes here.",
      `  return ${result};`,
      "}",
    ].join("\n");
  });
}

export function scaffold(setting: Setting, solve: number | undefined): string {
  const { form } = setting;
  const summary = chosenSolve(form, solve);
  requireCellwiseLocals(summary);
  const sections = ENTITY_KINDS.map((kind) => shareOf(form, summary, kind))
    .filter(({ groups }) => groups.length > 0)
    .flatMap((share) => {
      const sites = groupBy(situationsOf(setting, share), ({ shapes }) => String(shapes)).map(
        ([situation]) => siteOf(setting, share, situation, "reference", 0),
      );
      return sites.length === 0
        ? []
        : [inputType(setting, sites), ...routineSkeletons(setting, share)];
    });
  const { file, line } = summary.problem.place;
  const header = comment([
    `Element routines for the equation at ${basename(file)}:${line}.`,
    "`weakform verify --against` compares them with the form's kernels.",
    "Delete those that you do not need. Conditions and multipliers have no part in them.",
    "Another order or sign of the basis functions is recognised.",
  ]);
  return `${[header, ...sections].join("\n\n")}\n`;
}
