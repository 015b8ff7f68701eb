/** The whole residual and Jacobian on a site, from all its kernels, with locals eliminated. */
import type { Integral } from "../../../runtime/description.ts";
import { SmallLu } from "../../../runtime/linalg/small-lu.ts";
import type { CompiledForm } from "../../pipeline.ts";
import { dot, range } from "../basis/geometry.ts";
import { Blocks } from "../interpreter/blocks.ts";
import { type Functions, functionsKey, type State } from "../interpreter/entity.ts";
import { interpret } from "../interpreter/interpret.ts";
import { runKernel } from "../kernels/run.ts";
import type { Dense, Quantity } from "./routines.ts";
import { type Dof, type Site, whichOf } from "./site.ts";

const SMALLEST_PIVOT = 1e-13;

/** A matrix's entries for these rows and columns; without columns, a vector's. */
function dense(blocks: Blocks, rows: readonly Dof[], columns?: readonly Dof[]): Dense {
  const matrix = rows.map(() => new Array<number>(columns?.length ?? 1).fill(0));
  const placesOf = (dofs: readonly Dof[], functions: Functions | undefined): number[][] => {
    const key = functions && functionsKey(functions);
    return dofs.flatMap((dof, place) =>
      dof.present && dof.key === key ? [[place, dof.index]] : [],
    );
  };
  for (const { test, trial, columns: width, values } of blocks.all) {
    const across = columns === undefined ? [[0, 0]] : placesOf(columns, trial);
    for (const [row, a] of placesOf(rows, test)) {
      for (const [column, b] of across) matrix[row][column] = values[a * width + b];
    }
  }
  return matrix;
}

export function transposed(matrix: Dense): Dense {
  return range(matrix[0]?.length ?? 0).map((column) => matrix.map((row) => row[column]));
}

function product(left: Dense, right: Dense): Dense {
  const columns = transposed(right);
  return left.map((row) => columns.map((column) => dot(row, column)));
}

/** NaN if the matrix is singular. */
function solved(matrix: Dense, rightSides: Dense): Dense {
  const lu = new SmallLu(matrix.length);
  lu.entries.set(matrix.flat());
  const isRegular = lu.factor(matrix.length, SMALLEST_PIVOT) === matrix.length;
  const columns = transposed(rightSides).map((column) => {
    const vector = Float64Array.from(column);
    lu.solve(vector, 0);
    return Array.from(vector, (value) => (isRegular ? value : Number.NaN));
  });
  return transposed(columns);
}

/** The form's kernels on one site, in one state. */
export class ElementSystem {
  readonly site: Site;
  readonly state: State;
  readonly residual: Dense;
  readonly jacobian: Dense;
  private readonly form: CompiledForm;
  private sizes?: number[];
  private readonly coefficients = new Map<string, number[]>();
  /** The unknowns' and then the locals'. */
  private readonly rows: readonly Dof[];
  private readonly columns: readonly Dof[];
  /** With locals l, [I, −J_ul J_ll⁻¹] and [I; −J_ll⁻¹ J_lu], which make the Schur complement. */
  private readonly reduction?: { readonly left: Dense; readonly right: Dense };

  /** Whatever `coefficientOf` is not asked for, such as a multiplier, is 0. */
  constructor(
    form: CompiledForm,
    site: Site,
    number: State["number"],
    coefficientOf: (dof: Dof) => number,
  ) {
    const { share, situation } = site.plan;
    const present = (dofs: readonly Dof[]): Dof[] => dofs.filter((dof) => dof.present);
    this.form = form;
    this.site = site;
    this.state = {
      number,
      coefficients: (functions, { size }) =>
        this.coefficients.get(functionsKey(functions)) ?? range(size).map(() => 0),
      signs: (_, { size }) => range(size).map(() => 1),
      isIn: (region, view) => situation.isIn(form.model.regions[region], whichOf(view.key)),
    };
    for (const dof of present([...site.unknowns, ...site.data])) this.add(dof, coefficientOf(dof));
    this.rows = [...site.unknowns, ...present(site.dofsOf(share.locals.rows))];
    this.columns = [...site.unknowns, ...present(site.dofsOf(share.locals.columns))];
    if (this.rows.length > site.unknowns.length) this.reduction = this.eliminateLocals();
    const { residual, jacobian } = this.assemble();
    this.residual = this.reducedDense("residual", residual);
    this.jacobian = this.reducedDense("jacobian", jacobian);
  }

  coefficientOf({ functions, element, index }: Dof): number {
    return this.state.coefficients(functions, element)[index];
  }

  /** For each row of the residual, the size of what it is made from, however much has cancelled. */
  get termSizes(): readonly number[] {
    this.sizes ??= this.measureTerms();
    return this.sizes;
  }

  /** What some of the equation's terms add to the residual or the Jacobian. */
  reduced(quantity: Quantity, blocks: Blocks): Dense {
    const columns = quantity === "jacobian" ? this.columns : undefined;
    return this.reducedDense(quantity, dense(blocks, this.rows, columns));
  }

  private reducedDense(quantity: Quantity, whole: Dense): Dense {
    if (this.reduction === undefined) return whole;
    const { left, right } = this.reduction;
    return product(left, quantity === "jacobian" ? product(whole, right) : whole);
  }

  private measureTerms(): number[] {
    const { load, residual, jacobian } = this.site.plan.share;
    const integrals = [...load, ...(residual ?? jacobian)];
    const blocks = new Blocks();
    for (const job of this.form.checked.jobs.filter((one) => integrals.includes(one.integral))) {
      for (const entity of this.site.entities(job.integral)) {
        interpret({ ...job, kind: "vector", varies: () => false }, entity, this.state, blocks);
      }
    }
    return this.site.unknowns.map(({ functions, element }) => {
      const { size } = blocks.at({ test: functions, rows: element.size, columns: 1 });
      return Number.isFinite(size) ? size : 0;
    });
  }

  private add(dof: Dof, change: number): void {
    const values = [...this.state.coefficients(dof.functions, dof.element)];
    values[dof.index] += change;
    this.coefficients.set(dof.key, values);
  }

  private run(integrals: readonly Integral[]): Blocks {
    const { site, state } = this;
    const { model } = this.form;
    const total = new Blocks();
    for (const integral of integrals) {
      for (const entity of site.entities(integral)) {
        const kernel = model.kernels[integral.name].find(({ layout }) =>
          layout.sides.every((shape, side) => shape === entity.views[side].cell.shape),
        );
        if (kernel === undefined) throw new Error(`${integral.name} has no kernel for these cells`);
        const [result] = runKernel(model, kernel, [{ entity, state }], "wasm");
        for (const block of result.all) total.add(block, block.values);
      }
    }
    return total;
  }

  private assemble(): Record<Quantity, Dense> {
    const { share } = this.site.plan;
    const jacobian = dense(this.run(share.jacobian), this.rows, this.columns);
    const vector = dense(this.run([...share.load, ...(share.residual ?? [])]), this.rows);
    if (share.residual !== undefined) return { residual: vector, jacobian };
    const values = this.columns.map((dof) => this.coefficientOf(dof));
    return { residual: vector.map(([load], row) => [load + dot(jacobian[row], values)]), jacobian };
  }

  /** Each local is linear in itself, so Newton's method settles one level of nesting in a step. */
  private eliminateLocals(): NonNullable<ElementSystem["reduction"]> {
    const { share } = this.site.plan;
    const count = this.site.unknowns.length;
    const ofLocals = (matrix: Dense): Dense => matrix.map((row) => row.slice(count));
    const steps = share.residual === undefined ? 1 : share.locals.columns.length;
    for (let step = 0; step < steps; step++) {
      const { residual, jacobian } = this.assemble();
      const changes = solved(ofLocals(jacobian.slice(count)), residual.slice(count));
      for (const [index, [change]] of changes.entries())
        this.add(this.columns[count + index], -change);
    }
    const { jacobian } = this.assemble();
    const pivot = ofLocals(jacobian.slice(count));
    const identity = range(count).map((row) =>
      range(count).map((column) => Number(row === column)),
    );
    const extension = (matrix: Dense, coupling: Dense): Dense => [
      ...identity,
      ...solved(matrix, coupling).map((row) => row.map((value) => -value)),
    ];
    return {
      left: transposed(
        extension(transposed(pivot), transposed(ofLocals(jacobian.slice(0, count)))),
      ),
      right: extension(
        pivot,
        jacobian.slice(count).map((row) => row.slice(0, count)),
      ),
    };
  }
}
