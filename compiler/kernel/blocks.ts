/** Sorts a job's products into blocks of the element vector or matrix; zero blocks never arise. */
import type { OutputBlock } from "../../runtime/kernel.ts";
import { groupBy } from "../group-by.ts";
import { fingerprinting, opposite } from "../symbolic/analysis/fingerprint.ts";
import { type Leaf, ONE, type Scalar, ZERO } from "../symbolic/graph.ts";
import { add, multiply, negate } from "../symbolic/scalar.ts";
import type { JobTerm, Rule } from "./job.ts";
import type { PullBack } from "./pull-back/index.ts";
import { type BasisSymbol, columnKey, type Span } from "./pull-back/symbols.ts";

/** ∫ factor × test × trial, by one rule. The factor lacks the weight and the measure. */
export interface BlockTerm {
  readonly rule: Rule;
  readonly test: BasisSymbol;
  readonly trial: BasisSymbol | undefined;
  readonly factor: Scalar;
}

/** The entries of a block that one span of test functions and one of trial functions give. */
export interface Tile {
  readonly block: OutputBlock;
  readonly rows: Span;
  readonly columns: Span | undefined;
  readonly terms: readonly BlockTerm[];
}

export interface BlockPlan {
  readonly blocks: readonly OutputBlock[];
  readonly tiles: readonly Tile[];
  /** Blocks that their tiles do not cover. */
  readonly gappy: readonly OutputBlock[];
  readonly outputSize: number;
}

type Sums<Row, Column> = Map<Row, Map<Column, Scalar>>;

function addTo<Row, Column>(sums: Sums<Row, Column>, row: Row, column: Column, term: Scalar): void {
  const entries = sums.get(row) ?? new Map<Column, Scalar>();
  sums.set(row, entries.set(column, add(entries.get(column) ?? ZERO, term)));
}

/** Pulls back the trial side and then the test side, which costs far less than both at once. */
function referenceTerms({ rule, products }: JobTerm, pullBack: PullBack): BlockTerm[] {
  const half: Sums<Leaf, BasisSymbol | undefined> = new Map();
  for (const { test, trial, factor } of products) {
    const trials = trial ? pullBack.basisOf(trial) : [{ basis: undefined, coefficient: ONE }];
    for (const { basis, coefficient } of trials) {
      addTo(half, test, basis, multiply(pullBack.lower(factor), coefficient));
    }
  }
  const whole: Sums<BasisSymbol, BasisSymbol | undefined> = new Map();
  for (const [test, entries] of half) {
    for (const { basis, coefficient } of pullBack.basisOf(test)) {
      for (const [trial, factor] of entries) {
        addTo(whole, basis, trial, multiply(coefficient, factor));
      }
    }
  }
  return [...whole].flatMap(([test, entries]) =>
    [...entries].map(([trial, factor]) => ({ rule, test, trial, factor })),
  );
}

/** Makes equal and opposite factors one node, which is how symmetry saves work. */
function withSharedFactors(terms: readonly BlockTerm[]): BlockTerm[] {
  const fingerprint = fingerprinting();
  const known = new Map<bigint, Scalar>([[0n, ZERO]]);
  return terms
    .map((term) => {
      const print = fingerprint(term.factor);
      if (!known.has(print))
        known.set(print, term.factor).set(opposite(print), negate(term.factor));
      return { ...term, factor: known.get(print) ?? term.factor };
    })
    .filter((term) => term.factor !== ZERO);
}

function slotKey(basis: BasisSymbol | undefined): string {
  return JSON.stringify(basis?.target.slot);
}

/** Equal for blocks with equal entries, whichever fields they belong to. */
function contentKey(terms: readonly BlockTerm[], transposed: boolean): string {
  const keyOf = (basis: BasisSymbol | undefined): string =>
    basis ? `${columnKey(basis.column)} ${basis.column.span.first} ${basis.column.span.count}` : "";
  const keys = terms.map(({ rule, test, trial, factor }) => {
    const pair = [keyOf(test), keyOf(trial)];
    return [rule, factor.id, ...(transposed ? pair.reverse() : pair)].join(",");
  });
  return keys.sort().join(";");
}

function newBlock({ test, trial }: BlockTerm, offset: number): OutputBlock {
  const columns = trial?.column.span.element.size ?? 1;
  return {
    test: test.target.slot,
    ...(trial === undefined ? {} : { trial: trial.target.slot }),
    rows: test.column.span.element.size,
    columns,
    offset,
    rowStride: columns,
    columnStride: 1,
    ...(test.target.optional || trial?.target.optional ? { optional: true } : {}),
    ...(trial && test.target.isCompact ? { shortRows: true } : {}),
  };
}

function tilesOf(block: OutputBlock, terms: readonly BlockTerm[]): Tile[] {
  const corner = ({ test, trial }: BlockTerm): string =>
    `${test.column.span.first} ${trial?.column.span.first}`;
  return groupBy(terms, corner).map((group) => ({
    block,
    rows: group[0].test.column.span,
    columns: group[0].trial?.column.span,
    terms: group,
  }));
}

export function planBlocks(jobTerms: readonly JobTerm[], pullBack: PullBack): BlockPlan {
  const all = withSharedFactors(jobTerms.flatMap((term) => referenceTerms(term, pullBack)));
  const offsets = new Map<string, number>();
  const blocks: OutputBlock[] = [];
  const tiles: Tile[] = [];
  const gappy: OutputBlock[] = [];
  let outputSize = 0;
  for (const terms of groupBy(all, ({ test, trial }) => slotKey(test) + slotKey(trial))) {
    const block = newBlock(terms[0], outputSize);
    const same = offsets.get(contentKey(terms, false));
    const mirror = offsets.get(contentKey(terms, true));
    if (same !== undefined) {
      blocks.push({ ...block, offset: same });
    } else if (mirror !== undefined) {
      blocks.push({ ...block, offset: mirror, rowStride: 1, columnStride: block.rows });
    } else {
      const own = tilesOf(block, terms);
      const covered = own.reduce((n, tile) => n + tile.rows.count * (tile.columns?.count ?? 1), 0);
      if (covered < block.rows * block.columns) gappy.push(block);
      offsets.set(contentKey(terms, false), outputSize);
      outputSize += block.rows * block.columns;
      blocks.push(block);
      tiles.push(...own);
    }
  }
  return { blocks, tiles, gappy, outputSize };
}
