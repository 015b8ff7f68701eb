/** Decides which entities an integrand covers, and from which side each of its values is read. */
import type { Domain, Region, Side } from "../../../runtime/description.ts";
import { InputError } from "../../../runtime/errors.ts";
import { parityIn } from "../../symbolic/analysis/parity.ts";
import { livesOnFacets } from "../../symbolic/field.ts";
import type { Measure } from "../../symbolic/form.ts";
import { type Leaf, leavesOf, type Scalar } from "../../symbolic/graph.ts";
import type { Terminal } from "../../symbolic/terminal.ts";
import type { Checker } from "../checker.ts";
import { nameOfTerminal } from "../values/convert.ts";
import { isOriented } from "../values/regions.ts";
import { needsFacet, requiredFunctions, requiredLeaves } from "./support.ts";

export const OWN_CELL: Side = { carrier: "cells", cell: "+" };

export interface Placement {
  readonly domain: Domain;
  readonly sides: ReadonlyMap<Leaf, Side>;
}

interface Context {
  readonly measure: Measure;
  readonly domain: Domain;
  /** The measure names its facets, so a field that lives on one side of them keeps that side. */
  readonly pinned: boolean;
  readonly required: ReadonlySet<Leaf>;
}

function isPinned({ over, regions }: Measure, roots: readonly Scalar[]): boolean {
  if (over !== "interior") return over === "facets";
  const supports = requiredFunctions(roots).map(({ field }) => field.support);
  return (
    regions.some(({ of }) => of === "facets") ||
    supports.some(({ cells, facets }) => facets !== undefined && cells === undefined)
  );
}

/** A jump exists on interior facets only, which a norm without a region need not say. */
export function impliedRegions(
  checker: Checker,
  measure: Measure,
  roots: readonly Scalar[],
): Region[] {
  if (measure.over !== "facets" || measure.regions.length > 0) return [];
  const crosses = requiredLeaves(roots).some(({ terminal }) => sideNameOf(terminal) === "-");
  return crosses ? [checker.regions.intern({ kind: "interior", of: "facets" })] : [];
}

function domainOf(
  checker: Checker,
  measure: Measure,
  roots: readonly Scalar[],
  pinned: boolean,
): Domain {
  const { regions } = checker;
  const cells = measure.regions.filter(({ of }) => of === "cells");
  const facets = measure.regions.filter(({ of }) => of === "facets");
  for (const { field, side } of requiredFunctions(roots)) {
    const { support, description } = field;
    if (support.facets !== undefined) facets.push(support.facets);
    const sideless = livesOnFacets(field) && description.carrier !== "sides";
    if (support.cells === undefined || (sideless && (pinned || measure.over !== "interior")))
      continue;
    if (pinned) facets.push(regions.facetsOf(support.cells));
    else if (measure.over === "cellBoundaries" && side === "-")
      facets.push(regions.inside(support.cells));
    else cells.push(support.cells);
  }
  facets.push(...impliedRegions(checker, measure, roots));
  if (measure.over === "cells" && facets.length > 0) {
    throw new InputError("`dx` integrates over cells, but was given facets; use `ds` or `dS`");
  }
  return {
    kind: measure.over,
    cells: regions.intersection(cells),
    facets: regions.intersection(facets),
  };
}

function sideNameOf(terminal: Terminal): "+" | "-" | undefined {
  return "side" in terminal ? terminal.side : undefined;
}

function isTwoValued(terminal: Terminal): boolean {
  switch (terminal.kind) {
    case "function":
      if (livesOnFacets(terminal.field)) return !terminal.field.continuous;
      return !terminal.field.continuous || terminal.axes.length > 0;
    case "size":
      return terminal.size.startsWith("cell");
    case "vertex":
      return true;
    case "membership":
      return terminal.region.of === "cells";
    default:
      return false;
  }
}

function describeValue(terminal: Terminal): string {
  const name = `\`${nameOfTerminal(terminal)}\``;
  return terminal.kind === "function" && terminal.axes.length > 0
    ? `the derivative of ${name}`
    : name;
}

function unnamedSide(what: string): InputError {
  return new InputError(
    `${what} differs between the two sides of an interior facet; ` +
      "write `(…)('+')`, `(…)('-')`, `avg(…)` or `jump(…)`",
  );
}

function requireAvailable(terminal: Terminal, { over }: Measure, dimension: number): void {
  const name = `\`${nameOfTerminal(terminal)}\``;
  const side = sideNameOf(terminal);
  if (terminal.kind === "coordinate" && terminal.axis >= dimension) {
    throw new InputError(`there is no ${name} on a mesh in ${dimension}D`);
  }
  if (over === "cells" && needsFacet(terminal)) {
    const sided = side !== undefined && terminal.kind !== "normal";
    const cause = sided ? `\`jump\`, \`avg\` and the sides of ${name} exist` : `${name} exists`;
    throw new InputError(`${cause} only on facets, not inside cells; use \`ds\`, \`dS\` or \`dK\``);
  }
  if (over === "boundary" && side === "-") {
    throw new InputError(
      `${name} has one side only on the boundary; \`jump\` and \`avg\` need \`dS\``,
    );
  }
}

function sideFor(node: Leaf, { measure, domain, pinned, required }: Context): Side {
  const { terminal } = node;
  const field = terminal.kind === "function" ? terminal.field : undefined;
  const carrier = field?.description.carrier ?? "cells";
  const named = sideNameOf(terminal);
  const cell = named ?? "+";
  if (carrier !== "cells" && carrier !== "sides") {
    return { carrier, cell, within: field?.support.facets, orOther: true };
  }
  const ambiguous = named === undefined && isTwoValued(terminal);
  const twoValued = ambiguous ? { twoValued: describeValue(terminal) } : {};
  const home: Region | undefined = pinned && required.has(node) ? field?.support.cells : undefined;
  if (home !== undefined) return { carrier, cell, within: home, orOther: true, ...twoValued };
  if (ambiguous && measure.over === "interior") throw unnamedSide(describeValue(terminal));
  if (!ambiguous || measure.over !== "facets") return { carrier, cell };
  return { carrier, cell, within: domain.cells, orOther: true, ...twoValued };
}

function isBareNormal(node: Scalar): boolean {
  return node.kind === "terminal" && node.terminal.kind === "normal" && !node.terminal.side;
}

/** With `eitherSign` the roots are equated to zero, so reversing them all changes nothing. */
export function place(
  checker: Checker,
  roots: readonly Scalar[],
  measure: Measure,
  eitherSign = false,
): Placement {
  const leaves = leavesOf(roots);
  for (const { terminal } of leaves) requireAvailable(terminal, measure, checker.dimension);
  const pinned = isPinned(measure, roots);
  const domain = domainOf(checker, measure, roots, pinned);
  const context = { measure, domain, pinned, required: new Set(requiredLeaves(roots)) };
  const sides = new Map(leaves.map((node) => [node, sideFor(node, context)]));

  const twoCells = measure.over === "interior" || measure.over === "facets";
  const normal = leaves.find(isBareNormal);
  const evenInNormal = (): boolean =>
    roots.map(parityIn(isBareNormal)).every((one) => one === "even");
  if (twoCells && normal && !eitherSign && !isOriented(domain.facets) && !evenInNormal()) {
    if (measure.over === "interior") throw unnamedSide("`n`");
    sides.set(normal, { ...OWN_CELL, within: domain.cells, orOther: true, twoValued: "`n`" });
  }
  return { domain, sides };
}

export function hasDefiniteParity(root: Scalar): boolean {
  return parityIn(isBareNormal)(root) !== "neither";
}

/** Whether the roots are the same from both sides of a facet. */
export function isSingleValued(roots: readonly Scalar[]): boolean {
  const sided = ({ terminal }: Leaf): boolean =>
    isTwoValued(terminal) || sideNameOf(terminal) !== undefined;
  return (
    !leavesOf(roots).some(sided) && roots.map(parityIn(isBareNormal)).every((one) => one === "even")
  );
}
