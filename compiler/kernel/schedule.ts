/** Orders a kernel's work: values for the entity, values at the points, then accumulation. */
import type { CellShape } from "../../runtime/element/index.ts";
import type { OutputBlock, TableLayout } from "../../runtime/kernel.ts";
import { groupBy } from "../group-by.ts";
import { postorder, type Scalar, terminalsOf } from "../symbolic/graph.ts";
import { multiply } from "../symbolic/scalar.ts";
import { type BlockTerm, planBlocks, type Tile } from "./blocks.ts";
import { comment, entry, literal, loop, store, variable } from "./build.ts";
import { contract, outputEntry, type PointFactors } from "./contraction.ts";
import type { KernelIr, Statement } from "./ir.ts";
import type { KernelJob, Rule } from "./job.ts";
import type { PullBack } from "./pull-back/index.ts";
import type { Column } from "./pull-back/symbols.ts";
import { precompute } from "./reference-tensor.ts";
import { Scope, type Usage } from "./scope.ts";
import { RuleTable, tableLayout } from "./tables.ts";

export interface Schedule extends Pick<KernelIr, "body" | "scratch" | "references"> {
  readonly usage: Usage;
  readonly tables: TableLayout;
  readonly blocks: readonly OutputBlock[];
  readonly outputSize: number;
}

/** What is computed at each point of one rule. */
interface PointWork {
  readonly rule: Rule;
  readonly roots: readonly Scalar[];
  readonly columns: readonly Column[];
}

interface Scopes extends Pick<Schedule, "usage" | "tables"> {
  readonly entity: Scope;
  readonly points: readonly { readonly scope: Scope; readonly table: RuleTable }[];
}

/** The largest parts of the roots that are the same at every point. */
function invariantParts(roots: readonly Scalar[], varies: (node: Scalar) => boolean): Scalar[] {
  const varying = postorder(roots, (node) => !varies(node));
  const operands = varying.flatMap((node) => (node.kind === "operation" ? node.operands : []));
  return [...new Set([...roots, ...operands])].filter((node) => !varies(node));
}

function openScopes(
  pullBack: PullBack,
  shape: CellShape,
  work: readonly PointWork[],
  entityRoots: readonly Scalar[],
): Scopes {
  const { symbols } = pullBack;
  const usage: Usage = { inputs: new Set(), numbers: [] };
  const hoisted = invariantParts(
    work.flatMap(({ roots }) => roots),
    symbols.varies,
  );
  // Listed twice, each counts as shared and so gets a variable outside the loops.
  const entity = new Scope(symbols, usage, [...hoisted, ...hoisted, ...entityRoots]);
  for (const node of hoisted) entity.valueOf(node);
  const frameSize = pullBack.onFacet ? pullBack.sides[0].dimension ** 2 : 0;
  const tables: RuleTable[] = [];
  const points = work.map(({ rule, roots, columns }) => {
    const read = terminalsOf(roots)
      .map((terminal) => symbols.lookUp(terminal))
      .flatMap((symbol) => (symbol.kind === "combination" ? [symbol.column] : []));
    const table = new RuleTable(
      rule,
      shape,
      [...read, ...columns],
      tables.at(-1)?.end ?? frameSize,
    );
    tables.push(table);
    return { scope: new Scope(symbols, usage, roots, { scope: entity, table }), table };
  });
  return { usage, tables: tableLayout(tables, frameSize), entity, points };
}

function weighting(pullBack: PullBack): (factor: Scalar) => Scalar {
  const { symbols } = pullBack;
  const weight = symbols.hint(multiply(pullBack.measureRatio(), symbols.weight()), "weight");
  return (factor) => multiply(weight, factor);
}

function section(title: string, statements: readonly Statement[]): Statement[] {
  return statements.length > 0 ? [comment(title), ...statements] : [];
}

function describeRule({ layout, pointCount }: RuleTable): string {
  const rule = layout.rule === "vertex" ? "the vertex rule" : `the rule of degree ${layout.rule}`;
  return `${rule} (${pointCount} ${pointCount === 1 ? "point" : "points"})`;
}

const ENTITY_SECTION = "Values that are the same at every point.";

export function scheduleSample(job: KernelJob, pullBack: PullBack, shape: CellShape): Schedule {
  const roots = job.terms.map((term) => pullBack.lower(term.integrand));
  const scopes = openScopes(pullBack, shape, [{ rule: "sample", roots, columns: [] }], []);
  const [{ scope }] = scopes.points;
  for (const [index, root] of roots.entries()) {
    scope.statements.push(store(entry("output", index), scope.valueOf(root)));
  }
  const body = [...scopes.entity.statements, ...scope.statements];
  return { ...scopes, body, scratch: [], blocks: [], outputSize: roots.length };
}

export function scheduleNumber(job: KernelJob, pullBack: PullBack, shape: CellShape): Schedule {
  const weighted = weighting(pullBack);
  const work = job.terms.map(({ rule, integrand }) => {
    return { rule, roots: [weighted(pullBack.lower(integrand))], columns: [] };
  });
  const scopes = openScopes(pullBack, shape, work, []);
  const name = pullBack.symbols.names.claim("integral");
  const loops = scopes.points.flatMap(({ scope, table }, index) => {
    scope.statements.push({ kind: "accumulate", name, value: scope.valueOf(work[index].roots[0]) });
    const sum = loop("point", table.pointCount, scope.statements);
    return section(`The sum over ${describeRule(table)}.`, [sum]);
  });
  const body: Statement[] = [
    ...section(ENTITY_SECTION, scopes.entity.statements),
    { kind: "define", name, value: literal(0), mutable: true },
    ...loops,
    store(entry("output", 0), variable(name)),
  ];
  return { ...scopes, body, scratch: [], blocks: [], outputSize: 1 };
}

function describeTile({ terms: [{ test, trial }] }: Tile): string {
  const rows = `Rows of ${test.target.testLabel}`;
  return trial === undefined ? rows : `${rows}, columns of ${trial.target.label}`;
}

function cleared({ offset, rows, columns }: OutputBlock): Statement {
  const target = entry("output", offset, [{ counter: "entry", stride: 1 }]);
  return loop("entry", rows * columns, [store(target, literal(0))]);
}

export function scheduleBlocks(job: KernelJob, pullBack: PullBack, shape: CellShape): Schedule {
  const { names } = pullBack.symbols;
  const plan = planBlocks(job.terms, pullBack);
  const tiles = precompute(plan.tiles, pullBack);
  const weighted = weighting(pullBack);
  const quadratureTerms = tiles.flatMap((tile) => tile.terms);
  const work = groupBy(quadratureTerms, (term) => term.rule).map((terms) => ({
    rule: terms[0].rule,
    roots: [...new Set(terms.map((term) => weighted(term.factor)))],
    columns: terms.flatMap(({ test, trial }) =>
      trial ? [test.column, trial.column] : [test.column],
    ),
  }));
  const entries = tiles.flatMap((tile) => tile.precomputed ?? []);
  const { entity, points, ...layout } = openScopes(pullBack, shape, work, entries);

  for (const [index, tile] of tiles.entries()) {
    if (tile.precomputed === undefined) continue;
    const width = tile.columns?.count ?? 1;
    entity.statements.push(comment(`${describeTile(plan.tiles[index])}: reference tensors.`));
    for (const [position, node] of tile.precomputed.entries()) {
      const target = outputEntry(tile, Math.floor(position / width), position % width);
      entity.statements.push(store(target, entity.valueOf(node)));
    }
  }

  const scratch = work.map(({ roots }, index) => {
    return { name: names.claim("factors"), size: roots.length * points[index].table.pointCount };
  });
  const rules: PointFactors[] = [];
  const pointLoops = points.flatMap(({ scope, table }, index) => {
    const { roots } = work[index];
    const strides = [{ counter: "point", stride: roots.length }];
    const cell = (root: Scalar) => entry(scratch[index].name, roots.indexOf(root), strides);
    for (const root of roots) scope.statements.push(store(cell(root), scope.valueOf(root)));
    rules.push({ table, factorOf: (term: BlockTerm) => cell(weighted(term.factor)) });
    const title = `What multiplies the basis functions, for ${describeRule(table)}.`;
    return section(title, [loop("point", table.pointCount, scope.statements)]);
  });

  const sums = tiles
    .filter((tile) => tile.terms.length > 0)
    .flatMap((tile) => section(`${describeTile(tile)}: quadrature.`, contract(tile, rules, names)));
  const body = [
    ...plan.gappy.map(cleared),
    ...section(ENTITY_SECTION, entity.statements),
    ...pointLoops,
    ...sums,
  ];
  const references = new Map(
    tiles.flatMap(({ block, reference }) =>
      reference ? [[block.offset, reference] as const] : [],
    ),
  );
  return { ...layout, body, scratch, references, blocks: plan.blocks, outputSize: plan.outputSize };
}
